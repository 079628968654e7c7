"""How much of each working day is used up at the moment of a repair."""

from dataclasses import replace
from itertools import zip_longest

from hhc_core.model.day import Day
from hhc_core.model.itinerary import Step, itineraries
from hhc_core.model.plan import CareStop, Plan, Route
from hhc_core.model.text.clock import LAST_MINUTE
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import UNLIMITED, Duty, Problem, Worked


def steps_worked(day: Day, past: Plan, travel: TravelTimes) -> dict[str, list[Step]]:
    """By worker, the steps of `past` that lie inside the working day, if more work follows."""
    if not (day.active_cares and past.repair):
        return {}
    more_work = CareStop(day.active_cares[0].id, 2 * LAST_MINUTE)
    routes = tuple(Route(route.worker, (*route.stops, more_work)) for route in past.routes)
    free_from = {w.worker: w.free_from for w in past.repair.waypoints}
    found = {}
    for route in itineraries(day, replace(past, routes=routes), travel):
        steps = (route.steps[index] for index in route.working)
        found[route.worker.id] = [
            step for step in steps if step.start < free_from.get(route.worker.id, 0)
        ]
    return found


def after_hours_worked(problem: Problem, duty: Duty, steps: list[Step]) -> Duty:
    """`duty` starts at the moment of the repair already."""
    if not steps:
        return duty
    visits = sum(step.kind == "care" for step in steps)
    max_visits = duty.max_visits - visits * (duty.max_visits < UNLIMITED)
    worked = _worked(problem, steps) if duty.has_working_time else None
    if worked:
        since = _rested_by(duty, worked.break_start) - problem.break_after
        if worked.until - problem.break_after <= worked.stretch_began < since:
            max_visits = 0  # Their day ended lawfully, and it is too late for a break to extend it.
        # An overrun can make the break late. The worker then takes it at once, and goes on.
        worked = replace(worked, stretch_began=max(worked.stretch_began, since))
    return replace(
        duty,
        worked=worked,
        break_task=None if any(step.kind == "break" for step in steps) else duty.break_task,
        day_cost=0 if visits else duty.day_cost,
        max_visits=max_visits,
        available=duty.available - sum(problem.ticks(step.minutes) for step in steps),
    )


def is_break_overdue(problem: Problem, duty: Duty) -> bool:
    """Whether the present stretch is at its limit, or was only made to seem so."""
    worked = duty.worked
    return worked is not None and _rested_by(duty, worked.break_start) == (
        worked.stretch_began + problem.break_after
    )


def _worked(problem: Problem, steps: list[Step]) -> Worked:
    began = since = problem.ticks(steps[0].start)
    unpaid, break_start = 0, None
    optional = {task.id for task in problem.tasks if task.is_optional}
    for step, following in zip_longest(steps, steps[1:]):
        start, end = problem.ticks(step.start), problem.ticks(step.end)
        if step.kind == "break":
            break_start = start
        elif step.kind == "pause":
            is_long = end - start >= problem.break_length
            if step.id in optional and following and following.number == 1:
                end = problem.ticks(following.start)
            unpaid += end - start
            if is_long:
                if break_start is not None:
                    unpaid += min(problem.break_length, max(0, start - since - problem.break_after))
                since, break_start = end, None
    until = problem.ticks(steps[-1].end)
    return Worked(
        began=began, until=until, unpaid=unpaid, stretch_began=since, break_start=break_start
    )


def _rested_by(duty: Duty, break_start: int | None) -> int:
    return duty.starts if break_start is None else break_start
