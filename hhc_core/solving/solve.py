"""`solve`: from a day to a plan that the checker has passed."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.methods import METHODS
from hhc_core.solving.options import Options, Progress
from hhc_core.solving.problem import Problem
from hhc_core.solving.replanning.pin_conflict import pin_conflict
from hhc_core.solving.replanning.pinning import pinned_cares
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.scoreboard import Scoreboard
from hhc_core.solving.warm_up import get_ready

OnProgress = Callable[[Progress], None] | None

_FINISH_SECONDS_A_TASK = 0.0003  # Timing and checking come out of the time limit too.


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
    board = open_board(compiled.problem, compiled.first, options, on_progress, stop)
    if on_draft:
        board.on_better = lambda best: on_draft(compiled.draft(best))
    if compiled.problem.has_choices or options.method == "paper":
        METHODS[options.method](board, options)
    board.report()
    check_pins(compiled, board.best)
    return compiled.proven_plan(board, keep_times=compiled.is_bound)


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
    reserve = min(options.time_limit / 2, _FINISH_SECONDS_A_TASK * len(problem.tasks))
    return Scoreboard(problem, first, options.time_limit - reserve, stop, on_progress)


def check_pins(compiled: CompiledDay, schedule: Schedule) -> None:
    problem, cares = compiled.problem, pinned_cares(compiled.base)
    if any(problem.tasks[s].id in cares and s not in schedule.starts for s in problem.services):
        raise pin_conflict(compiled)
