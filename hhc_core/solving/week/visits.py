"""Between each date's routes and the search's *visits*: rows of task, duty and start."""

from collections.abc import Sequence

import numpy as np

from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem.week import Part, WeekProblem
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.schedule.timing import without_idle_extras
from hhc_core.solving.search.annealer import visits_of


def week_visits(problem: WeekProblem, schedules: Sequence[Schedule]) -> Array:
    """From a schedule for each date."""
    blocks = []
    for part, schedule in zip(problem.parts, schedules, strict=True):
        task, duty, start = visits_of(schedule).T
        numbers = np.array(part.tasks, np.int64)
        blocks.append(np.column_stack([numbers[task], part.duties.start + duty, start]))
    return np.concatenate(blocks)


def timed_routes(part: Part, visits: Array) -> tuple[list[list[int]], dict[int, int]]:
    """One date's routes and starts, in its own numbers."""
    own_number = {number: task for task, number in enumerate(part.tasks)}
    routes: list[list[int]] = [[] for _ in part.duties]
    starts = {}
    for number, duty, start in visits[np.isin(visits[:, 1], part.duties)].tolist():
        routes[duty - part.duties.start].append(own_number[number])
        starts[own_number[number]] = start
    routes = [without_idle_extras(part.problem, w, route) for w, route in enumerate(routes)]
    return routes, {task: starts[task] for route in routes for task in route}
