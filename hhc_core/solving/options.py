"""What a caller says about a solve, and what it is told along the way."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

from hhc_core.model.checker import Figures
from hhc_core.model.faults import Fault, InputError

Method = Literal["auto", "search", "paper", "prove"]
METHODS: tuple[Method, ...] = get_args(Method)


@dataclass(frozen=True, kw_only=True)
class PaperSwitches:
    """Parts of the paper's ILP that change its speed, and never its optimum."""

    arc_removal: bool = True
    window_cuts: bool = True
    team_cuts: bool = True
    symmetry: bool = True


@dataclass(frozen=True, kw_only=True)
class Options:
    """`iterations` ends the search after that many steps a thread, with the same plan each time."""

    time_limit: float = 10
    seed: int = 0
    method: Method = "auto"
    iterations: int | None = None
    paper: PaperSwitches = field(default_factory=PaperSwitches)

    def __post_init__(self) -> None:
        if not 0 < self.time_limit < math.inf:
            raise InputError(Fault("The time limit must be a number of seconds above 0."))
        if self.method not in METHODS:
            raise InputError(Fault(f"The method must be one of {', '.join(METHODS)}."))
        if self.seed < 0 or (self.iterations or 0) < 0:
            raise InputError(Fault("The seed and the iterations must be 0 or more."))


@dataclass(frozen=True, kw_only=True)
class Progress:
    """The best so far, `seconds` into the time limit."""

    seconds: float
    cost: float | None  # None while changes are priced too.
    left_out: int
    bound: float | None
    complete: Literal["found", "impossible", "unknown"]
    figures: Figures | None = None  # Of a recent plan, if it has visits. A repair has none.
