"""`solve`: from a day to a plan that the checker has passed."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, PauseStop, Plan, Route
from hhc_core.model.travel import TravelTimes
from hhc_core.solve.compile import compile_day
from hhc_core.solve.methods import METHODS
from hhc_core.solve.narrowing import without_hopeless
from hhc_core.solve.options import Options, Progress
from hhc_core.solve.problem import NOWHERE, Problem
from hhc_core.solve.reasons import explain_left_out
from hhc_core.solve.salvage import salvage
from hhc_core.solve.schedule import Schedule
from hhc_core.solve.scoreboard import Scoreboard
from hhc_core.solve.timing import settled_starts
from hhc_core.solve.warm_up import warm_up

_FINISH_SECONDS_A_TASK = 0.0003  # Timing and checking come out of the time limit too.


def solve(
    day: Day,
    options: Options | None = None,
    *,
    start_from: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Plan:
    """Plans a day. Setting `stop` ends the solve early, with the best plan so far.

    The result is never worse than what still holds of `start_from`. Raises InputError where
    travel times are missing.
    """
    options = options or Options()
    travel = travel_times(day)
    problem = compile_day(day, travel)
    board = run_engines(problem, options, start_from, on_progress, stop)
    return finished_plan(day, travel, problem, board)


def run_engines(
    problem: Problem,
    options: Options,
    start_from: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Scoreboard:
    if options.method != "paper":
        warm_up()
    narrowed = without_hopeless(problem)
    first = salvage(narrowed, start_from or Plan(routes=()))
    reserve = min(options.time_limit / 2, _FINISH_SECONDS_A_TASK * len(problem.tasks))
    board = Scoreboard(narrowed, first, options.time_limit - reserve, stop, on_progress)
    if not all(map(narrowed.is_hopeless, narrowed.units)) or options.method == "paper":
        METHODS[options.method](board, options)
    board.report()
    return board


def finished_plan(day: Day, travel: TravelTimes, problem: Problem, board: Scoreboard) -> Plan:
    best, unit = board.best, problem.units_per_cost
    bound = best.cost if board.is_proven else board.bound
    plan = Plan(
        routes=routes_of(problem, best, settled_starts(problem, best)),
        cost=best.cost / unit,
        status="optimal" if board.is_proven else "feasible",
        complete="impossible" if board.must_miss else "unknown" if best.missing else "found",
        bound=None if bound is None else bound / unit,
        travel_source=travel.source,
    )
    plan = replace(plan, unassigned=explain_left_out(day, travel, problem, plan))
    return vetted(day, plan, travel)


def vetted(day: Day, plan: Plan, travel: TravelTimes) -> Plan:
    if violations := judge(day, plan, travel).violations:
        rules = ", ".join(sorted({violation.rule for violation in violations}))
        raise RuntimeError(f"The planner made a plan that the checker refuses ({rules}).")
    return plan


def routes_of(problem: Problem, schedule: Schedule, starts: Mapping[int, int]) -> tuple[Route, ...]:
    routes = []
    for shift, route in zip(problem.shifts, schedule.routes, strict=True):
        tasks = [(problem.tasks[task], starts[task] / problem.ticks_per_minute) for task in route]
        sets_off = shift.is_out or any(task.site != NOWHERE for task, _ in tasks)
        stops = (
            PauseStop(task.id, start) if task.is_pause else CareStop(task.id, start, task.position)
            for task, start in tasks
        )
        routes.append(Route(shift.id, tuple(stops) if sets_off else ()))
    return tuple(routes)
