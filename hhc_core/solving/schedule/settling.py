"""Settles a schedule's times at no cost: little idle time, and starts near the windows' middles."""

from collections.abc import Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

import mip

from hhc_core.solving.exact.highs import new_model, require
from hhc_core.solving.problem import Pair, Problem, Task
from hhc_core.solving.schedule import ClashError, Schedule, binding_lags
from hhc_core.solving.schedule.linear import StartsProgramme
from hhc_core.solving.schedule.timing import schedule_at

# What a tick weighs: idle, away from the middle of a window, and away from a promised start.
_IDLE, _OFF_CENTRE, _OFF_PROMISE = 3, 1, 1000
_MOST_SECONDS = 2


def settled_starts(problem: Problem, schedule: Schedule, aims: Mapping[int, int]) -> dict[int, int]:
    """Every row bounds a difference of two starts by whole ticks, so the LP's answer is whole.

    `aims` are starts that people were told. They come before the rest.
    """
    if not problem.early_is_best:
        return _settled_at_cost(problem, schedule, aims)
    model = new_model()
    start: dict[int, mip.Var] = {}
    terms: list[Any] = []
    for index, earliest in schedule.starts.items():
        task = problem.tasks[index]
        opens, closes = _free_range(task, earliest)
        start[index], distance = model.add_var(lb=earliest, ub=closes), model.add_var()
        aim = aims.get(index, _middle(problem, (opens, closes)))
        require(model, distance >= start[index] - aim, distance >= aim - start[index])
        terms.append((_OFF_PROMISE if index in aims else _OFF_CENTRE) * distance)
    for (first, second), least in binding_lags(problem, schedule.starts):
        require(model, start[second] >= start[first] + least)
    for duty, route, drives in zip(problem.duties, schedule.routes, schedule.drives, strict=True):
        if not route:
            continue
        for (first, second), drive in zip(pairwise(route), drives[1:], strict=False):
            require(model, start[second] >= start[first] + problem.tasks[first].duration + drive)
        rest = problem.tasks[route[-1]].duration + drives[-1]
        require(model, start[route[-1]] <= max(schedule.starts[route[-1]], duty.ends - rest))
        if services := [task for task in route if task in problem.services]:
            terms.append(_IDLE * (start[services[-1]] - start[services[0]]))
    model.objective = mip.xsum(terms)
    if not start or model.optimize(max_seconds=_MOST_SECONDS) != mip.OptimizationStatus.OPTIMAL:
        return schedule.starts
    return {index: round(variable.x) for index, variable in start.items()}


def _settled_at_cost(
    problem: Problem, schedule: Schedule, aims: Mapping[int, int]
) -> dict[int, int]:
    """Where times have a price, a row holds the whole cost to what it is."""
    routes = dict(enumerate(schedule.routes))
    programme = StartsProgramme(problem, routes, schedule.starts, routes)
    terms = []
    for index, start in schedule.starts.items():
        aim = aims.get(index, _middle(problem, _free_range(problem.tasks[index], start)))
        terms.append(
            (_OFF_PROMISE if index in aims else _OFF_CENTRE) * programme.distance(index, aim)
        )
    for route in schedule.routes:
        if services := [programme.start[task] for task in route if task in problem.services]:
            terms.append(_IDLE * (services[-1] - services[0]))
    require(programme.model, programme.cost <= programme.reference_cost)
    with suppress(ClashError):
        starts = programme.minimise(mip.xsum(terms))
        if starts and schedule_at(problem, schedule.routes, starts).cost <= schedule.cost:
            return starts
    return schedule.starts


def _middle(problem: Problem, window: Pair) -> int:
    return sum(window) // (2 * problem.ticks_per_minute) * problem.ticks_per_minute


def _free_range(task: Task, earliest: int) -> Pair:
    """The window that holds `earliest`, up to where a start would cost more than that one."""
    opens, closes = next(window for window in task.windows if earliest <= window[1])
    return opens, min(closes, max(earliest, task.due_at(earliest)))
