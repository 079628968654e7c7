"""`solve`: from a day to a plan that the checker has passed."""

import logging
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.exact.solver_client import start_a_spare
from hhc_core.solving.methods import METHODS, paper
from hhc_core.solving.numba_tools.cache import is_compiled
from hhc_core.solving.options import Method, Options, Progress
from hhc_core.solving.problem import Problem
from hhc_core.solving.replanning.pin_conflict import pin_conflict
from hhc_core.solving.replanning.pinning import pinned_cares
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.scoreboard import Scoreboard
from hhc_core.solving.warm_up import load_kernels, start_compiling

OnProgress = Callable[[Progress], None] | None

# Timing and checking come out of the time limit too. Where delays can pay, they take longer.
_FINISH_SECONDS_A_TASK, _TIMED_FINISH_SECONDS_A_TASK = 0.0003, 0.0008
_MOST_SERVICES_WITHOUT_KERNELS, _SECONDS_WITHOUT_KERNELS = 40, 5
_log = logging.getLogger(__name__)


def solve(
    day: Day,
    options: Options | None = None,
    *,
    start_from: Plan | None = None,
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
) -> Plan:
    """Plans a day. Setting `stop` ends the solve early, with the best plan so far.

    The result is never worse than what still holds of `start_from`, and keeps its pins and, if it
    was repaired, its past. Raises InputError where travel times are missing or pins contradict.
    """
    return solve_with_drafts(
        day, options or Options(), start_from, on_progress=on_progress, stop=stop
    )


def solve_with_drafts(
    day: Day,
    options: Options,
    start_from: Plan | None,
    *,
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
    on_draft: Callable[[Plan], None] | None = None,
) -> Plan:
    """`on_draft` gets the best routes so far, unchecked, which `finished` can make a plan of."""
    compiled = CompiledDay(day, start_from)
    if on_progress and compiled.is_bound:
        on_progress = partial(_without_claims, on_progress)

    def run(
        method: Method, first: Schedule, engine: Callable[[Scoreboard, Options], None]
    ) -> Scoreboard:
        board = open_board(
            compiled.problem, first, replace(options, method=method), on_progress, stop
        )
        board.measure = partial(compiled.figures, compiled.problem)
        if on_draft:
            board.on_better = lambda best: on_draft(compiled.draft(best))
        if compiled.problem.has_choices or options.method == "paper":
            _run_while_memory_lasts(engine, board, options)
        return board

    board = None
    if options.method != "paper" and not (is_compiled() or needs_kernels(day, options)):
        start_compiling()
        board = run("paper", compiled.first, _plan_meanwhile)
    if board is None or not _is_good_enough(board, stop):
        board = run(
            options.method, board.best if board else compiled.first, METHODS[options.method]
        )
    board.report()
    check_pins(compiled, board.best)
    return compiled.proven_plan(board, keep_times=compiled.is_bound)


def _run_while_memory_lasts(
    engine: Callable[[Scoreboard, Options], None], board: Scoreboard, options: Options
) -> None:
    """What the engine held is freed as it ends, which leaves room to finish its best plan."""
    try:
        engine(board, options)
    except MemoryError:
        if not any(task in board.problem.services for task in board.best.starts):
            raise
        warn_of_memory()


def warn_of_memory() -> None:
    _log.warning("Memory ran out, so planning ended early. The best plan so far is kept.")


def needs_kernels(day: Day, options: Options) -> bool:
    """Otherwise the ILP plans the day for as long as the kernels are being compiled."""
    if options.method == "paper":
        return False
    is_small = sum(len(care.skills) for care in day.active_cares) <= _MOST_SERVICES_WITHOUT_KERNELS
    return options.method == "search" or options.iterations is not None or not is_small


def _plan_meanwhile(board: Scoreboard, options: Options) -> None:
    """The ILP can spend long on a proof, and a first plan should come soon."""

    def has_done_enough() -> bool:
        return is_compiled() or (board.elapsed > _SECONDS_WITHOUT_KERNELS and board.is_whole)

    paper(board, options, has_done_enough)


def _is_good_enough(board: Scoreboard, stop: threading.Event | None) -> bool:
    """No care is left out merely because the search was not ready."""
    is_stopped = stop is not None and stop.is_set()
    return is_stopped or (board.is_whole and (board.is_over or not is_compiled()))


def get_ready(method: Method) -> None:
    if method != "paper":
        start_compiling()
    if method in ("auto", "prove") and not is_compiled("pricing"):
        load_kernels("pricing")  # Or the solver's process would compile it on the clock.
    start_a_spare(method)
    if method != "paper":
        load_kernels("search")


def finished(day: Day, draft: Plan) -> Plan:
    compiled = CompiledDay(day, draft)
    return compiled.plan(compiled.first, keep_times=compiled.is_bound)


def _without_claims(on_progress: Callable[[Progress], None], progress: Progress) -> None:
    """What is proven under pins or a repair is not true of the day."""
    on_progress(replace(progress, bound=None, complete="unknown" if progress.left_out else "found"))


def open_board(
    problem: Problem,
    first: Schedule,
    options: Options,
    on_progress: OnProgress,
    stop: threading.Event | None,
) -> Scoreboard:
    """Starts the clock, once the search is compiled."""
    get_ready(options.method)
    reserve = min(
        options.time_limit / 2,
        len(problem.tasks)
        * (_FINISH_SECONDS_A_TASK if problem.early_is_best else _TIMED_FINISH_SECONDS_A_TASK),
    )
    return Scoreboard(problem, first, options.time_limit - reserve, stop, on_progress)


def check_pins(compiled: CompiledDay, schedule: Schedule) -> None:
    problem, cares = compiled.problem, pinned_cares(compiled.base)
    if any(problem.tasks[s].id in cares and s not in schedule.starts for s in problem.services):
        raise pin_conflict(compiled)
