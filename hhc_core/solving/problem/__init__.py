"""What the engines see of a day: tasks, duties and a few kinds of link, all in whole numbers.

Times are ticks. Rates are cost units a tick. Tasks and workers are known by their index.
"""

from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

NOWHERE = -1  # The site of a pause that is taken wherever the worker is.
NOBODY = -1
FORBIDDEN = -1  # The fee of a worker who may not do a task.

Pair = tuple[int, int]


@dataclass(frozen=True, kw_only=True)
class Task:
    """A pause, or a service: one person's part in one care."""

    id: str
    position: int = 0
    owner: int = NOBODY  # Only a pause has one.
    site: int
    duration: int
    windows: tuple[Pair, ...]  # Every allowed start, late ones included: sorted and disjoint.
    due: int
    late_rate: int = 0
    counts_as_late: bool = False  # A team is late once, not once a person.
    promised: int = 0  # The start that people were told, in a plan that is being changed.
    delay_rate: int = 0

    @property
    def is_pause(self) -> bool:
        return self.owner != NOBODY

    @property
    def opens(self) -> int:
        return self.windows[0][0]

    @property
    def closes(self) -> int:
        return self.windows[-1][1]

    def first_start(self, time: int) -> int:
        """The first start from `time` that is in a window, or else `time`, which is too late."""
        return next((max(opens, time) for opens, closes in self.windows if time <= closes), time)

    def time_cost(self, start: int) -> int:
        late, delayed = max(0, start - self.due), max(0, start - self.promised)
        return self.late_rate * late + self.delay_rate * delayed


@dataclass(frozen=True, kw_only=True)
class Duty:
    """A worker as the engines see them: where and when they are available, and at what cost."""

    id: str
    origin: int
    destination: int
    starts: int
    ends: int
    deadline: int  # The end, plus the overtime allowed.
    table: int  # Which of the problem's travel tables applies.
    travel_rate: int
    fair_share: int
    pauses: tuple[int, ...]  # In an order in which they can be taken.
    is_out: bool = False  # Has left already, and so drives back even with nothing more to do.


@dataclass(frozen=True)
class Unit:
    """Services that are all planned, or none. Leaving them out costs `weight`."""

    services: tuple[int, ...]
    weight: int


@dataclass(frozen=True)
class Wait:
    """The care `second` starts at least `least` after `first` starts, or after it ends."""

    first: str
    second: str
    least: int
    from_end: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Links bind only where both of their services are planned."""

    tasks: tuple[Task, ...]  # Services first, then pauses.
    duties: tuple[Duty, ...]
    units: tuple[Unit, ...]
    drives: NDArray[np.int32]  # By table, origin and destination.
    fees: NDArray[np.int64]  # By task and worker.
    # The second starts at least this long after the first. It may be negative.
    lags: dict[Pair, int] = field(default_factory=dict)
    exclusive: frozenset[Pair] = frozenset()  # The lower index comes first in these three.
    same_worker: frozenset[Pair] = frozenset()
    different_worker: frozenset[Pair] = frozenset()
    # Engines need neither of these, which `lags` and `exclusive` imply. They add what matters once
    # a plan is disturbed: who waits for a care that overruns, and who goes first in a tie.
    waits: tuple[Wait, ...] = ()
    turns: tuple[tuple[str, ...], ...] = ()  # Lists of cares that never overlap.
    worst_late_rate: int = 0
    overtime_rate: int = 0
    balance_rate: int = 0
    ticks_per_minute: int = 1
    units_per_cost: int = 1

    def __getstate__(self) -> dict[str, object]:
        """Without the cached properties, which another thread may add to while this is pickled."""
        return {part.name: getattr(self, part.name) for part in fields(self)}

    @cached_property
    def services(self) -> range:
        return range(sum(not task.is_pause for task in self.tasks))

    @cached_property
    def unit_of(self) -> dict[int, Unit]:
        return {service: unit for unit in self.units for service in unit.services}

    @cached_property
    def service_index(self) -> dict[tuple[str, int], int]:
        return {(self.tasks[i].id, self.tasks[i].position): i for i in self.services}

    def workers_for(self, task: int) -> list[int]:
        return [int(worker) for worker in np.flatnonzero(self.fees[task] != FORBIDDEN)]

    def is_hopeless(self, unit: Unit) -> bool:
        return any((self.fees[service] == FORBIDDEN).all() for service in unit.services)

    @cached_property
    def hopeless_weight(self) -> int:
        return sum(unit.weight for unit in self.units if self.is_hopeless(unit))

    @property
    def has_choices(self) -> bool:
        return not all(map(self.is_hopeless, self.units))

    def ticks(self, minutes: float) -> int:
        return round(minutes * self.ticks_per_minute)

    def drive(self, worker: int, origin: int, destination: int) -> int:
        return int(self.drives[self.duties[worker].table, origin, destination])
