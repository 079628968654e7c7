"""From routes to a schedule."""

from collections.abc import Sequence

from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.schedule.earliest import earliest_schedule


def schedule_of(problem: Problem, visits: Sequence[Sequence[int]]) -> Schedule:
    """From rows of task, worker and start, with each route in its order."""
    routes: list[list[int]] = [[] for _ in problem.duties]
    for task, worker, _ in visits:
        routes[worker].append(task)
    return earliest_schedule(problem, routes, {task: start for task, _, start in visits})


def idle_schedule(problem: Problem) -> Schedule:
    return earliest_schedule(problem, [duty.pauses for duty in problem.duties], {})
