"""What routes cost at given times, and whether their working days are lawful."""

from collections.abc import Mapping, Sequence

from hhc_core.solving.problem import NOWHERE, Problem
from hhc_core.solving.schedule import ClashError, Routes, Schedule, blame
from hhc_core.solving.schedule.working_day import legs, unbroken_parts, working_day

Starts = Mapping[int, int]


def priced(
    problem: Problem, routes: Routes, starts: dict[int, int], drives: Sequence[tuple[int, ...]]
) -> Schedule:
    """For starts that keep their windows and links. Raises ClashError for an unlawful day."""
    workers, tasks = range(len(routes)), problem.tasks
    cost = sum(route_cost(problem, w, routes[w], starts, drives[w]) for w in workers)
    late = (tasks[task].lateness(starts[task]) for task in starts if tasks[task].counts_as_late)
    cost += problem.worst_late_rate * max(late, default=0)
    if problem.worst_idle_rate:
        idle = (
            unfilled(problem, w, routes[w]) + overtime(problem, w, routes[w], starts, drives[w])
            for w in workers
        )
        cost += problem.worst_idle_rate * max(0, max(idle, default=0))
    left_out = [unit for unit in problem.units if unit.services[0] not in starts]
    cost += sum(unit.skip_cost for unit in left_out)
    missing = sum(unit.weight for unit in left_out)
    return Schedule(tuple(map(tuple, routes)), starts, tuple(drives), missing, cost)


def route_cost(
    problem: Problem, worker: int, route: Sequence[int], starts: Starts, drives: Sequence[int]
) -> int:
    """Raises ClashError for an unlawful day."""
    duty, tasks = problem.duties[worker], problem.tasks
    work = sum(tasks[task].duration for task in route if not tasks[task].is_pause)
    return (
        duty.travel_rate * route_travel(problem, worker, route)
        + sum(
            int(problem.fees[task, worker]) + tasks[task].time_cost(starts[task]) for task in route
        )
        + problem.overtime_rate * overtime(problem, worker, route, starts, drives)
        + problem.balance_rate * max(0, work - duty.fair_share)
        + sum(tasks[pause].skip_cost for pause in duty.optional_pauses if pause not in route)
        + (working_day_cost(problem, worker, route, starts) if duty.has_working_time else 0)
    )


def route_travel(problem: Problem, worker: int, route: Sequence[int]) -> int:
    return sum(problem.travel(worker, leg.origin, leg.goal) for leg in legs(problem, worker, route))


def total_travel(problem: Problem, schedule: Schedule) -> int:
    return sum(route_travel(problem, w, route) for w, route in enumerate(schedule.routes))


def overtime(
    problem: Problem, worker: int, route: Sequence[int], starts: Starts, drives: Sequence[int]
) -> int:
    duty = problem.duties[worker]
    free = starts[route[-1]] + problem.tasks[route[-1]].duration if route else duty.starts
    return max(0, free + drives[-1] - duty.ends)


def unfilled(problem: Problem, worker: int, route: Sequence[int]) -> int:
    """The shift less its cares, pauses and drives. With the overtime, that is the idle time."""
    duty, tasks = problem.duties[worker], [problem.tasks[task] for task in route]
    if all(task.site == NOWHERE for task in tasks) and not duty.is_out:
        return duty.available
    drives = sum(leg.drive for leg in legs(problem, worker, route))
    return duty.available - drives - sum(task.duration for task in tasks)


def drive_gaps(problem: Problem, worker: int, route: Sequence[int], starts: Starts) -> list[int]:
    """For each leg, the gap in which its drive is made. Raises ClashError where none holds it."""
    duty = problem.duties[worker]
    free = [duty.starts, *(starts[task] + problem.tasks[task].duration for task in route)]
    needed = [*(starts[task] for task in route), duty.deadline]
    chosen = []
    for leg in legs(problem, worker, route):
        if not (holding := [gap for gap in leg.gaps if free[gap] + leg.drive <= needed[gap]]):
            raise ClashError(worker, blame(problem, route, leg.gaps[-1]))
        chosen.append(holding[-1 if leg.leads_to_work else 0])
    return chosen


def drives_in(
    problem: Problem, worker: int, route: Sequence[int], gaps: Sequence[int]
) -> tuple[int, ...]:
    """The ticks driven in each gap of the route."""
    ticks = {gap: leg.drive for gap, leg in zip(gaps, legs(problem, worker, route), strict=True)}
    return tuple(ticks.get(gap, 0) for gap in range(len(route) + 1))


def working_day_cost(problem: Problem, worker: int, route: Sequence[int], starts: Starts) -> int:
    """Raises ClashError for an unlawful day."""
    day = working_day(problem, worker, route, starts, drive_gaps(problem, worker, route, starts))
    if day is None:
        return 0
    duty = problem.duties[worker]
    unpaid_break = sum(
        min(problem.break_length, max(0, stretch.ends - stretch.begins - problem.break_after))
        for stretch in day.stretches
        if stretch.break_start is not None
    )
    if (
        day.span > duty.max_span
        or day.span - day.unpaid - unpaid_break > duty.max_work
        or sum(task in problem.services for task in route) > duty.max_visits
        or max(unbroken_parts(problem, day)) > problem.break_after
    ):
        raise ClashError(worker, blame(problem, route, len(route)))
    return int(day.busy_cost + duty.wait_rate * max(0, day.unused - unpaid_break))
