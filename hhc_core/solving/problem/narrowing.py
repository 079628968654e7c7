"""Removes from a Problem only what no plan can use: starts, workers, and whole units."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

import numpy as np

from hhc_core.solving.problem import FORBIDDEN, Duty, Problem, Task, Unit
from hhc_core.solving.problem.reach import Reach, longest_stretch


def without_hopeless(problem: Problem) -> Problem:
    """Forbids the units that cannot be planned even by themselves. Quick at any size."""
    reach, tasks, hopeless = Reach(problem), list(problem.tasks), list[int]()
    for unit in problem.units:
        staffed = is_staffed(problem, reach, unit, direct=True) or is_staffed(problem, reach, unit)
        if staffed and (narrowed := agree_on_times(problem, unit)):
            for service, task in narrowed.items():
                tasks[service] = task
        else:
            hopeless += unit.services
    fees = problem.fees.copy() if hopeless else problem.fees  # They are large on a large day.
    fees[hopeless] = FORBIDDEN
    return replace(problem, tasks=tuple(tasks), fees=fees)


def within_reach(problem: Problem) -> Problem:
    """Also keeps each service to the workers and the starts that shortest paths allow.

    A worker whose break cannot become due loses it.
    """
    reach, tasks, fees = Reach(problem), list(problem.tasks), problem.fees.copy()
    for service in problem.services:
        able, (earliest, latest) = reach.able(service), reach.limits(service)
        fees[service, ~able] = FORBIDDEN
        if able.any():
            tasks[service] = clipped(tasks[service], earliest[able].min(), latest[able].max())
    duties = tuple(_without_idle_break(problem, duty) for duty in problem.duties)
    return without_hopeless(replace(problem, tasks=tuple(tasks), duties=duties, fees=fees))


def _without_idle_break(problem: Problem, duty: Duty) -> Duty:
    """A break that cannot become due has no effect, except on the idle time."""
    has_effect = problem.worst_idle_rate or longest_stretch(problem, duty) > problem.break_after
    return duty if has_effect else replace(duty, break_task=None)


def below_cost(problem: Problem, cost: int) -> Problem:
    """Drops the starts so late that they alone cost more than `cost`."""
    tasks = []
    for task in problem.tasks:
        rate = task.late_rate + problem.worst_late_rate * task.counts_as_late
        limit = max(task.opens, task.due + cost // rate) if rate else None
        tasks.append(task if limit is None else clipped(task, task.opens, limit))
    return replace(problem, tasks=tuple(tasks))


def clipped(task: Task, earliest: int, latest: int) -> Task:
    cut = ((max(opens, int(earliest)), min(closes, int(latest))) for opens, closes in task.windows)
    return replace(task, windows=tuple(window for window in cut if window[0] <= window[1]))


def agree_on_times(problem: Problem, unit: Unit) -> dict[int, Task]:
    """A unit's services, each kept to the starts that the others allow. Empty if there are none."""
    tasks = {service: problem.tasks[service] for service in unit.services}
    lags = [(*p, problem.lags[p]) for p in permutations(unit.services, 2) if p in problem.lags]
    for _ in range(2 * len(tasks) if lags else 0):
        before = dict(tasks)
        for first, second, least in lags:
            early, late = tasks[first], tasks[second]
            tasks[first] = clipped(early, early.opens, late.closes - least)
            tasks[second] = clipped(late, early.opens + least, late.closes)
            if not (tasks[first].windows and tasks[second].windows):
                return {}
        if tasks == before:
            break
    return tasks


def is_staffed(problem: Problem, reach: Reach, unit: Unit, *, direct: bool = False) -> bool:
    teams: dict[str, list[list[int]]] = {}
    for service in unit.services:
        able = np.flatnonzero(reach.able(service, direct=direct)).tolist()
        teams.setdefault(problem.tasks[service].id, []).append(able)
    return all(has_distinct_picks(team) for team in teams.values())


def has_distinct_picks(choices: Sequence[Sequence[object]]) -> bool:
    """Whether each list can give a different one of its entries, by augmenting paths."""
    holder: dict[object, int] = {}

    def pick(chooser: int, tried: set[object]) -> bool:
        for choice in choices[chooser]:
            if choice not in tried:
                tried.add(choice)
                if choice not in holder or pick(holder[choice], tried):
                    holder[choice] = chooser
                    return True
        return False

    return all(pick(chooser, set()) for chooser in range(len(choices)))
