"""Short searches that answer a question, the same way each time."""

from hhc_core.solving.options import Options
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.scoreboard import Scoreboard
from hhc_core.solving.warm_up import load_kernels

_MOST_SECONDS = 30


def try_to_complete(
    problem: Problem, first: Schedule, steps: int = 600, enough: int = 0
) -> Schedule:
    """Stops as soon as no more than the weight `enough` is left out."""
    return _trial(problem, first, steps, max(enough, problem.hopeless_weight), None)


def polish(problem: Problem, first: Schedule, steps: int) -> Schedule:
    """Accepts next to nothing that costs more, so it stays close to `first`."""
    warmth = max(1, first.cost / max(1, len(problem.services))) / 20
    return _trial(problem, first, steps, -1, (warmth, warmth / 10))


def _trial(
    problem: Problem, first: Schedule, steps: int, enough: int, heat: tuple[float, float] | None
) -> Schedule:
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    load_kernels("search")
    board = Scoreboard(problem, first, _MOST_SECONDS)
    board.enough = enough
    if problem.has_choices and not board.is_over:
        SearchRun(board, Options(iterations=steps), heat).run(board.seconds)
    return board.best
