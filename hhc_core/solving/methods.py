"""The methods. Each works on a scoreboard until that is over, or it has nothing to add."""

from collections.abc import Callable

from hhc_core.solving.exact.solver_client import SolverProcess
from hhc_core.solving.options import Options
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule.timing import idle_schedule
from hhc_core.solving.scoreboard import Scoreboard

_SERVICES_PROVEN_AT_ONCE = 60
_MOST_SERVICES_TO_BOUND = 180
# Where cares may be hours late, almost any route is possible, and a bound is slow and weak.
_LONGEST_LATENESS, _MOST_SOFT_SERVICES = 240, 40
_MOST_SERVICES_TO_RECOMBINE = 800
_SAMPLED_AT = [percent / 100 for percent in range(60, 92, 2)]
_FIRST_SEARCH_SHARE = 0.1
_POLL_SECONDS = 0.005


def paper(board: Scoreboard, options: Options, until: Callable[[], bool] = bool) -> None:
    with SolverProcess(board) as solver:
        solver.start("paper", options.paper)
        _wait(board, solver, until)


def search(board: Scoreboard, options: Options) -> None:
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    run = SearchRun(board, options)
    try:
        run.run(board.seconds)
    except MemoryError:
        run.post_best()
        raise


def prove(board: Scoreboard, options: Options) -> None:
    """The solver has one core for as long as it can use it."""
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    run = SearchRun(board, options)
    with SolverProcess(board) as solver:

        def free_cores() -> int:
            solver.share_best()
            return 1 if solver.is_busy else 2

        takes_turns = options.iterations is not None  # Then the two must not race.
        if takes_turns:
            run.run(board.seconds)
        else:
            run.glance(_FIRST_SEARCH_SHARE * board.seconds)
        if not board.is_over:
            solver.start("prove")
            if not takes_turns:
                run.run(board.seconds, free_cores)
            _wait(board, solver)


def search_and_recombine(board: Scoreboard, options: Options) -> None:
    """Late in the search, the solver gets one core to mix the routes that the search has met."""
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    run, moments = SearchRun(board, options), [share * board.seconds for share in _SAMPLED_AT]
    pool: list[list[list[int]]] = []
    with SolverProcess(board) as solver:

        def free_cores() -> int:
            if moments and board.elapsed >= moments[0]:
                pool.extend(run.current())
                moments[:] = [moment for moment in moments if moment > board.elapsed]
                if not moments:
                    run.post_best()
                    solver.start("recombine", pool)
            return 1 if solver.is_busy else 2

        run.run(board.seconds, free_cores)


def auto(board: Scoreboard, options: Options) -> None:
    problem = board.problem
    services, grace = len(problem.services), problem.ticks(_LONGEST_LATENESS)
    is_soft = any(task.closes > task.due + grace for task in problem.tasks)
    if options.iterations is not None:
        (prove if services <= _SERVICES_PROVEN_AT_ONCE else search)(board, options)
    elif services <= (_MOST_SOFT_SERVICES if is_soft else _MOST_SERVICES_TO_BOUND):
        prove(board, options)
    elif services <= _MOST_SERVICES_TO_RECOMBINE:
        search_and_recombine(board, options)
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


METHODS: dict[str, Callable[[Scoreboard, Options], None]] = {
    "auto": auto,
    "search": search,
    "paper": paper,
    "prove": prove,
}
