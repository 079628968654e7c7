"""The cheapest start times of a week's routes, all at once, which no step of the search finds."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import mip

from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.solving.exact.highs import new_model, require
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import UNLIMITED, Pair
from hhc_core.solving.problem.week import DatedDuty, Person, WeekProblem
from hhc_core.solving.schedule import whole_ticks
from hhc_core.solving.schedule.linear import Hours, StartsProgramme
from hhc_core.solving.week.visits import timed_routes


def retimed(
    problem: WeekProblem, visits: Array, overnight: Mapping[Pair, int], seconds: float
) -> Array:
    """The same rows of task, duty and start. Rounding may break a limit on hours by a tick."""
    model, costs = new_model(), []
    start: dict[int, mip.Var] = {}
    worked: dict[int, list[tuple[DatedDuty, Hours]]] = defaultdict(list)
    for part in problem.parts:
        routes, starts = timed_routes(part, visits)
        own = dict(enumerate(routes))
        programme = StartsProgramme(part.problem, own, starts, own, model=model)
        costs.append(programme.cost)
        start |= {part.tasks[task]: variable for task, variable in programme.variables.items()}
        for worker, hours in programme.hours.items():
            duty = problem.dated_duties[part.duties[worker]]
            worked[duty.person].append((duty, hours))
    for (first, second), least in overnight.items():
        if first in start and second in start:
            require(model, start[second] - start[first] >= least)
    day_length = problem.ticks(DAY_MINUTES)
    costs += [_shortfall(model, problem.persons[p], days, day_length) for p, days in worked.items()]
    for series in problem.series if problem.regularity_rate else ():
        planned = [start[task] for task in series.tasks.values() if task in start]
        if series.leads and planned:
            costs.append(problem.regularity_rate * _spread(model, planned, series.kept_starts))
    model.objective = mip.xsum(costs)
    if not start or model.optimize(max_seconds=seconds) != mip.OptimizationStatus.OPTIMAL:
        return visits
    better = visits.copy()
    better[:, 2] = [whole_ticks(start[t].x) if t in start else old for t, _, old in visits.tolist()]
    return better


def _shortfall(
    model: mip.Model, person: Person, days: Sequence[tuple[DatedDuty, Hours]], day_length: int
) -> Any:
    """What the contract pays beyond the days. It also holds them to the rest and the most hours."""
    for (earlier, one), (later, other) in pairwise(days):
        apart = (later.date - earlier.date) * day_length
        require(model, other.begins + apart - one.ends >= later.rest_before)
    if person.max_work < UNLIMITED:
        require(model, mip.xsum(hours.work for _, hours in days) <= person.max_work)
    paid = (hours.work - hours.waiting * (not duty.pays_waiting) for duty, hours in days)
    unused = model.add_var()
    require(model, unused + mip.xsum(paid) >= person.contract)
    return person.pay_rate * unused


def _spread(model: mip.Model, starts: Sequence[mip.Var], kept: Pair | None) -> Any:
    first = model.add_var(ub=kept[0] if kept else mip.INF)
    last = model.add_var(lb=kept[1] if kept else 0)
    for start in starts:
        require(model, first <= start, start <= last)
    return last - first
