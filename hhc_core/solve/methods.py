"""The three methods. Each works on a scoreboard until that is over, or it has nothing to add."""

from hhc_core.solve.exact.process import SolverProcess
from hhc_core.solve.options import Options, PaperSwitches
from hhc_core.solve.scoreboard import Scoreboard

_MOST_SERVICES_TO_PROVE = 45
_FIRST_SEARCH_SHARE = 0.15
_SOLVER_MARGIN = 0.3  # Seconds in which the solver can still hand over its bound.
_POLL_SECONDS = 0.01


def paper(board: Scoreboard, options: Options) -> None:
    with SolverProcess(board.post) as solver:
        solver.start("paper", board.problem, board.best, _solver_seconds(board), options.paper)
        _wait(board, solver)


def search(board: Scoreboard, options: Options) -> None:
    from hhc_core.solve.search.run import SearchRun  # Slow to import.

    SearchRun(board, options).run(board.seconds)


def auto(board: Scoreboard, options: Options) -> None:
    from hhc_core.solve.search.run import SearchRun  # Slow to import.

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


def _solver_seconds(board: Scoreboard) -> float:
    return max(board.remaining / 2, board.remaining - _SOLVER_MARGIN)


def _wait(board: Scoreboard, solver: SolverProcess) -> None:
    while solver.is_busy and not board.is_over:
        solver.wait(_POLL_SECONDS)
        if board.wants_report:
            board.report()
    solver.wait(_POLL_SECONDS)  # After a proof it is about to finish, and can then be used again.


METHODS = {"auto": auto, "search": search, "paper": paper}
