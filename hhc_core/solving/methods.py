"""The three methods. Each works on a scoreboard until that is over, or it has nothing to add."""

from hhc_core.solving.exact.process import SolverProcess
from hhc_core.solving.options import Options, PaperSwitches
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import idle_schedule
from hhc_core.solving.scoreboard import Scoreboard

_MOST_SERVICES_TO_PROVE = 45
_FIRST_SEARCH_SHARE = 0.15
_SOLVER_MARGIN = 0.3  # Seconds in which the solver can still hand over its bound.
_POLL_SECONDS = 0.01


def paper(board: Scoreboard, options: Options) -> None:
    with SolverProcess(board.post) as solver:
        solver.start("paper", board.problem, board.best, _solver_seconds(board), options.paper)
        _wait(board, solver)


def search(board: Scoreboard, options: Options) -> None:
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    SearchRun(board, options).run(board.seconds)


def auto(board: Scoreboard, options: Options) -> None:
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    run = SearchRun(board, options)
    if len(board.problem.services) > _MOST_SERVICES_TO_PROVE:
        run.run(board.seconds)
        return
    with SolverProcess(board.post) as solver:
        run.cool_once(_FIRST_SEARCH_SHARE * board.seconds)
        if not board.is_over:
            switches = PaperSwitches(symmetry=False)
            solver.start("paper", board.problem, board.best, _solver_seconds(board), switches)
            run.run(board.seconds, threads=lambda: 1 if solver.is_busy else 2)
            _wait(board, solver)


def is_incomplete_for_sure(problem: Problem, seconds: float) -> bool:
    """Whether it can be proven, in that time, that no plan holds every unit."""
    if problem.hopeless_weight or len(problem.services) > _MOST_SERVICES_TO_PROVE:
        return problem.hopeless_weight > 0
    board = Scoreboard(problem, idle_schedule(problem), seconds)
    board.enough = 0
    with SolverProcess(board.post) as solver:
        solver.start("paper", problem, board.best, seconds, PaperSwitches(symmetry=False))
        while solver.is_busy and not (board.is_over or board.must_miss):
            solver.wait(_POLL_SECONDS)
    return board.must_miss > 0


def _solver_seconds(board: Scoreboard) -> float:
    return max(board.remaining / 2, board.remaining - _SOLVER_MARGIN)


def _wait(board: Scoreboard, solver: SolverProcess) -> None:
    while solver.is_busy and not board.is_over:
        solver.wait(_POLL_SECONDS)
        if board.wants_report:
            board.report()
    solver.wait(_POLL_SECONDS)  # After a proof it is about to finish, and can then be used again.


METHODS = {"auto": auto, "search": search, "paper": paper}
