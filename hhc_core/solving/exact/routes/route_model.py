"""A set-partitioning MIP: it chooses among given routes so that each service is done once.

A service whose start matters beyond its own route is called timed. It gets a start variable, so
that the links between routes are kept exactly.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import mip

from hhc_core.solving.exact.highs import Values, new_model, require
from hhc_core.solving.exact.start_variables import StartVariables
from hhc_core.solving.problem import NOWHERE, Pair, Problem


@dataclass(frozen=True)
class Timed:
    """A timed stop on a route, with the range of starts that the rest of the route leaves it."""

    task: int
    earliest: int
    latest: int
    offset: int  # From the route's first start, with no waiting.


@dataclass(frozen=True)
class RouteColumn:
    """A route that the model may choose.

    Its cost leaves out what the starts of its timed stops cost, because the model decides those.
    """

    kind: int
    tasks: tuple[int, ...]
    starts: tuple[int, ...]  # Possible ones, as far as the route itself goes.
    cost: int
    timed: tuple[Timed, ...]


def column(
    problem: Problem,
    kind: int,
    worker: int,
    tasks: Sequence[int],
    drives: Sequence[int],
    timed: set[int],
    limits: Mapping[int, Pair] | None = None,
    deadline: int | None = None,
) -> RouteColumn | None:
    """Works out a route's cost and times. Returns None if the route cannot be done in time.

    `limits` narrows the range of starts of some tasks, and `deadline` replaces the worker's own.
    """
    duty, facts, limits = problem.duties[worker], problem.tasks, limits or {}
    time, offset, cost, work = duty.starts, 0, duty.travel_rate * sum(drives), 0
    starts, offsets = [], []
    for index, drive in zip(tasks, drives, strict=False):
        task = facts[index]
        start = task.first_start(max(time + drive, limits[index][0] if index in limits else 0))
        starts.append(start)
        offsets.append(offset + drive)
        time, offset = start + task.duration, offset + drive + task.duration
        cost += int(problem.fees[index, worker]) + (0 if index in timed else task.time_cost(start))
        work += 0 if task.is_pause else task.duration
    cost += problem.overtime_rate * max(0, time + drives[-1] - duty.ends)
    cost += problem.balance_rate * max(0, work - duty.fair_share)
    latest, stops = duty.deadline if deadline is None else deadline, []
    for place in reversed(range(len(tasks))):
        index = tasks[place]
        closes = limits[index][1] if index in limits else facts[index].closes
        latest = min(closes, latest - drives[place + 1] - facts[index].duration)
        if starts[place] > latest:
            return None
        if index in timed:
            stops.append(Timed(index, starts[place], latest, offsets[place]))
    return RouteColumn(kind, tuple(tasks), tuple(starts), cost, tuple(reversed(stops)))


def linked_services(problem: Problem) -> set[int]:
    return {service for pair in (*problem.lags, *problem.exclusive) for service in pair}


class RouteModel:
    """The MIP. Each of `kinds` lists workers, any of whom could do the columns of that kind."""

    def __init__(
        self,
        problem: Problem,
        kinds: list[list[int]],
        columns: Iterable[RouteColumn],
        timed: set[int],
        *,
        serves_all: bool,
    ) -> None:
        self._problem, self._kinds = problem, kinds
        self.model = model = new_model()
        self._times = StartVariables(model, problem, sorted(timed), serves_all=serves_all)
        kept = (c for c in columns if not _has_both(problem.different_worker, c.tasks))
        self._chosen = [(column, model.add_var(var_type=mip.BINARY)) for column in kept]
        self._visits: dict[int, list[mip.Var]] = defaultdict(list)
        uses: dict[int, list[mip.Var]] = defaultdict(list)
        for column, chosen in self._chosen:
            uses[column.kind].append(chosen)
            for task in column.tasks:
                self._visits[task].append(chosen)
        for kind, variables in uses.items():
            require(model, _total(variables) <= len(kinds[kind]))
        for index, served in enumerate(self._times.served):
            if problem.tasks[index].site != NOWHERE:
                require(
                    model, (_total(self._visits[index]) if self._visits[index] else 0) == served
                )
        self._same_workers()
        self._keep_times()
        self.missing, self.tie_break = self._times.missing, None
        costs = [self._times.minutes(column.cost) for column, _ in self._chosen]
        self.cost = _total([chosen for _, chosen in self._chosen], costs) + self._times.cost

    def read(self, values: Values) -> tuple[list[list[int]], dict[int, float]]:
        problem, starts = self._problem, self._times.read(values)
        free = [list(workers) for workers in self._kinds]
        routes = [list(duty.pauses) for duty in problem.duties]
        hints: dict[int, float] = {}
        for column, chosen in self._chosen:
            if values[chosen.idx] > 0.5:
                worker, route = free[column.kind].pop(0), list(column.tasks)
                for pause in (pause for pause in routes[worker] if pause not in column.tasks):
                    middle = (problem.tasks[pause].opens + problem.tasks[pause].closes) / 2
                    later = [
                        t
                        for t, start in zip(column.tasks, column.starts, strict=True)
                        if start > middle
                    ]
                    route.insert(route.index(later[0]) if later else len(route), pause)
                routes[worker] = route
                hints.update(zip(column.tasks, column.starts, strict=True))
                hints.update({stop.task: starts[stop.task] for stop in column.timed})
        return routes, hints

    def _same_workers(self) -> None:
        for pair in sorted(self._problem.same_worker):
            for one, other in (pair, pair[::-1]):
                with_other = {chosen.idx for chosen in self._visits[other]}
                if alone := [
                    chosen for chosen in self._visits[one] if chosen.idx not in with_other
                ]:
                    require(self.model, _total(alone) + self._times.served[other] <= 1)

    def _keep_times(self) -> None:
        times, minutes = self._times, self._times.minutes
        stops: dict[int, list[tuple[Timed, mip.Var]]] = defaultdict(list)
        legs: dict[Pair, list[tuple[float, mip.Var]]] = defaultdict(list)
        for column, chosen in self._chosen:
            for stop in column.timed:
                stops[stop.task].append((stop, chosen))
            for first, second in pairwise(column.timed):
                if first.latest + second.offset - first.offset > second.earliest:
                    legs[first.task, second.task].append(
                        (minutes(second.offset - first.offset), chosen)
                    )
        for task, own in stops.items():
            variables, opens, closes = (
                [chosen for _, chosen in own],
                times.opens[task],
                times.closes[task],
            )
            later = _total(variables, [minutes(stop.earliest) - opens for stop, _ in own])
            sooner = _total(variables, [closes - minutes(stop.latest) for stop, _ in own])
            require(
                self.model, times.start[task] >= opens + later, times.start[task] <= closes - sooner
            )
        for (one, other), own_legs in legs.items():
            lengths, variables = map(list, zip(*own_legs, strict=True))
            times.follows(one, other, _total(variables, lengths), 1 - _total(variables), base=0)


def _total(variables: list[mip.Var], factors: list[float] | None = None) -> mip.LinExpr:
    return mip.LinExpr(variables, factors or [1] * len(variables))


def _has_both(pairs: frozenset[Pair], tasks: tuple[int, ...]) -> bool:
    return any((one, other) in pairs for one in tasks for other in tasks if one < other)
