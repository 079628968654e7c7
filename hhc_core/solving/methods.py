"""The methods. Each works on a scoreboard until that is over, or it has nothing to add."""

from collections.abc import Callable

from hhc_core.solving.exact.process import SolverProcess
from hhc_core.solving.options import Options
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import idle_schedule
from hhc_core.solving.scoreboard import Scoreboard

_SERVICES_PROVEN_AT_ONCE = 60
_FIRST_SEARCH_SHARE = 0.1
_POLL_SECONDS = 0.005


def paper(board: Scoreboard, options: Options) -> None:
    with SolverProcess(board) as solver:
        solver.start("paper", options.paper)
        _wait(board, solver)


def search(board: Scoreboard, options: Options) -> None:
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    SearchRun(board, options).run(board.seconds)


def prove(board: Scoreboard, options: Options) -> None:
    """The solver has one core for as long as it can use it."""
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    run = SearchRun(board, options)
    with SolverProcess(board) as solver:

        def free_cores() -> int:
            solver.share_best()
            return 1 if solver.is_busy else 2

        run.glance(_FIRST_SEARCH_SHARE * board.seconds)
        if not board.is_over:
            solver.start("prove")
            run.run(board.seconds, free_cores)
            _wait(board, solver)


def auto(board: Scoreboard, options: Options) -> None:
    if len(board.problem.services) <= _SERVICES_PROVEN_AT_ONCE:
        prove(board, options)
    else:
        search(board, options)


def is_incomplete_for_sure(problem: Problem, seconds: float) -> bool:
    """Whether it can be proven, in that time, that no plan holds every unit."""
    if problem.hopeless_weight or len(problem.services) > _SERVICES_PROVEN_AT_ONCE:
        return problem.hopeless_weight > 0
    board = Scoreboard(problem, idle_schedule(problem), seconds)
    board.enough = 0
    with SolverProcess(board) as solver:
        solver.start("prove")
        _wait(board, solver, until=lambda: board.must_miss > 0)
    return board.must_miss > 0


def _wait(board: Scoreboard, solver: SolverProcess, until: Callable[[], bool] = bool) -> None:
    while solver.is_busy and not (board.is_over or until()):
        solver.share_best()
        solver.wait(_POLL_SECONDS)
        if board.wants_report:
            board.report()


METHODS = {"auto": auto, "search": search, "paper": paper, "prove": prove}
