"""Builds the labelling graph for one kind of worker, and reads routes back from it.

Pricing solves a relaxation, so that a bound from it also holds for real plans. It ignores the links
to other routes, the gaps between windows, the costs of the worst lateness and of an uneven
workload, and all but the longest of the pauses that have no place. It also ignores preferred
starts, idle time, and most of the limits on a working day.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.exact.pricing import labelling
from hhc_core.solving.exact.pricing.labelling import BITS
from hhc_core.solving.exact.pricing.state import (
    FORBIDDING,
    NODE,
    NONE,
    OBLIGATION,
    TERMS,
    Graph,
    Labels,
)
from hhc_core.solving.exact.pricing.working_time import WorkingArcs, free_waiting, labelled_pause
from hhc_core.solving.numba_tools.records import Array, table
from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Pair, Problem
from hhc_core.solving.problem.reach import Reach

Floats = NDArray[np.float64]
Paths = NDArray[np.int64]  # A row of tasks for each route, filled up with NONE.
Listing = dict[tuple[int, ...], int]  # Routes, each with the least cost of its working time.

_BUCKETS, _MOST_BUCKETS = 100, 2000


@dataclass(frozen=True)
class Priced:
    """The routes found. `is_whole` is False if labels ran out, so that some may be missing."""

    paths: Paths  # The cheapest first.
    prices: Floats
    waiting: NDArray[np.int64]  # The least of each route, where it has a price.
    is_whole: bool

    def where(self, kept: NDArray[np.bool_]) -> "Priced":
        return Priced(self.paths[kept], self.prices[kept], self.waiting[kept], self.is_whole)


class Pricer:
    """Prices the routes of `worker`.

    `pairs` lists services that need the same worker. No service may be in two of the pairs.
    """

    def __init__(self, problem: Problem, reach: Reach, worker: int, pairs: list[Pair]) -> None:
        self._problem, self._duty = problem, problem.duties[worker]
        duty, allowed = self._duty, np.flatnonzero(problem.fees[:, worker] != FORBIDDEN).tolist()
        self.stops = [task for task in allowed if problem.tasks[task].site != NOWHERE]
        self._node = {task: node for node, task in enumerate(self.stops)}
        sites = [problem.tasks[task].site for task in self.stops]
        drives = problem.drives[duty.table][
            np.ix_([*sites, duty.origin], [*sites, duty.destination])
        ]
        self._costs = (
            duty.travel_rate * drives.astype(float) + np.r_[problem.fees[self.stops, worker], 0]
        )
        self._working = WorkingArcs(problem, worker, self.stops)
        self._costs += self._working.surcharges
        self._lonely = [
            (i, j)
            for pair in pairs
            for i, j in (pair, pair[::-1])
            if i in self._node and j not in self._node
        ]
        self._owed: list[Pair] = [(NONE, pause) for pause in duty.pauses if pause in self._node][
            :BITS
        ]
        shared = [pair for pair in pairs if pair[0] in self._node and pair[1] in self._node]
        self._owed += [
            way for pair in shared[: (BITS - len(self._owed)) // 2] for way in (pair, pair[::-1])
        ]
        nodes = self._nodes(reach, worker)
        quickest = [reach.quickest(site, inward=False)[duty.table, sites] for site in sites]
        gaps = nodes.duration[:-1, None] + np.array(quickest, np.int64).reshape(
            len(sites), len(sites)
        )
        terms = self._terms(nodes, worker)
        bars = self._bars(gaps) | self._too_far_apart(nodes[:-1])
        self._costs[:-1, :-1][bars] = FORBIDDING
        self._graph = Graph(
            terms=terms,
            nodes=nodes,
            drives=np.ascontiguousarray(drives, np.int64),
            prices=self._costs.copy(),
            last_starts=np.ascontiguousarray(nodes.closes[:-1] - gaps),
            bars=_packed(bars, terms.words[0]),
            obligations=table(OBLIGATION, [{"node": self._node[task]} for _, task in self._owed]),
            completion=np.zeros((len(sites), terms.buckets[0])),
        )

    def set_prices(
        self, prizes: Floats, splits: Mapping[Pair, float], *, counts_cost: bool
    ) -> None:
        """`splits` gives the price of doing the first of a pair without the second."""
        graph, gains = self._graph, np.r_[prizes[self.stops], 0]
        for pair in self._lonely:
            gains[self._node[pair[0]]] -= splits[pair]
        graph.prices[:] = (
            np.where(counts_cost | (self._costs >= FORBIDDING), self._costs, 0) - gains
        )
        graph.obligations.penalty = [splits.get(pair, FORBIDDING) for pair in self._owed]
        graph.nodes.late_rate[:-1] = [
            self._problem.tasks[t].late_rate * counts_cost for t in self.stops
        ]
        graph.terms.overtime_rate = self._problem.overtime_rate * counts_cost
        graph.terms.wait_rate = self._duty.wait_rate * counts_cost

    def split_by(self, route: list[int]) -> list[Pair]:
        """The pairs that are priced here, and of which the route has only the first."""
        return [(i, j) for i, j in (*self._lonely, *self._owed) if i in route and j not in route]

    def routes(self, work: Labels, mode: int, limit: float, capacity: int, most: int) -> Priced:
        is_whole = labelling.find_routes(self._graph, work, mode, float(limit), capacity)
        found = work.found[: work.tally[0].found]
        order = np.argsort(found.cost, kind="stable")[:most]
        labels, prices = found.label[order], found.cost[order]
        node, parent, task_of = work.labels.node, work.labels.parent, np.array([*self.stops, NONE])
        backward = []
        while labels.any():
            backward.append(task_of[node[labels]])
            labels = parent[labels].clip(min=0)
        paths = np.array(backward[::-1], np.int64).T.reshape(len(order), len(backward))
        paths = np.take_along_axis(paths, np.argsort(paths == NONE, kind="stable"), axis=1)
        return Priced(paths, prices, work.labels.waited[found.label[order]], is_whole)

    def lawful(self, priced: Priced) -> Listing:
        """The routes, without those that are sure to break the worker's limits."""
        duty, home = self._duty, len(self.stops)
        node_of = np.full(len(self._problem.tasks) + 1, home)  # NONE is the last entry.
        node_of[self.stops] = range(home)
        nodes = np.pad(node_of[priced.paths], ((0, 0), (1, 1)), constant_values=home)
        arcs = nodes[:, :-1], nodes[:, 1:]
        is_driven = (arcs[0] != home) | (arcs[1] != home)
        work = (self._working.busy[arcs] * is_driven).sum(axis=1) + priced.waiting
        costs = (self._working.surcharges[arcs] * is_driven).sum(axis=1)
        costs += duty.wait_rate * priced.waiting
        visits = self._graph.nodes.is_care[nodes].sum(axis=1)
        kept = (work <= min(duty.max_work, duty.max_span)) & (visits <= duty.max_visits)
        least: Listing = {}
        for path, cost in zip(priced.paths[kept].tolist(), costs[kept].tolist(), strict=True):
            route = tuple(task for task in path if task != NONE)
            least[route] = round(min(cost, least.get(route, cost)))
        return least

    def _nodes(self, reach: Reach, worker: int) -> Array:
        bit = {pair: 1 << number for number, pair in enumerate(self._owed)}
        rows = []
        for index in self.stops:
            task, (earliest, latest) = self._problem.tasks[index], reach.limits(index)
            rows.append(
                {
                    "opens": max(task.opens, earliest[worker]),
                    "closes": min(task.closes, latest[worker]),
                }
                | {"duration": task.duration, "due": task.due, "is_care": not task.is_pause}
                | {"owes": sum(b for (i, _), b in bit.items() if i == index)}
                | {"clears": sum(b for (_, j), b in bit.items() if j == index)}
            )
        return table(NODE, [*rows, {"opens": self._duty.starts, "closes": self._duty.deadline}])

    def _terms(self, nodes: Array, worker: int) -> Array:
        duty = self._duty
        span = max(0, nodes.closes[:-1].max(initial=0) - duty.starts)
        bucket = max(1, min(span // _BUCKETS, nodes.duration[:-1].min(initial=span)))
        terms = {
            "home": len(self.stops),
            "ends": duty.ends,
            "free_waiting": free_waiting(self._problem, worker),
            "owed_at_first": (1 << sum(first == NONE for first, _ in self._owed)) - 1,
            "obligations": len(self._owed),
            "words": 1 + len(self.stops) // BITS,
            "bucket": bucket,
            "buckets": span // bucket + 1 if span // bucket < _MOST_BUCKETS else 0,
        }
        if pause := labelled_pause(self._problem, worker):
            terms |= {
                "pause_opens": pause.opens,
                "pause_closes": pause.closes,
                "pause_duration": pause.duration,
            }
        return table(TERMS, [terms])

    def _bars(self, gaps: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Where one node can never follow another on a route, at once or later."""
        node, bars = self._node, np.eye(len(self.stops), dtype=bool)
        for one, other in self._problem.different_worker:
            if one in node and other in node:
                bars[node[one], node[other]] = bars[node[other], node[one]] = True
        for (later, first), least in self._problem.lags.items():
            if first in node and later in node and gaps[node[first], node[later]] > -least:
                bars[node[first], node[later]] = True
        return bars

    def _too_far_apart(self, nodes: Array) -> NDArray[np.bool_]:
        """Where a working day that has one care and later another would last too long."""
        spans = nodes.opens + nodes.duration - nodes.closes[:, None]
        both_cares = np.outer(nodes.is_care, nodes.is_care) > 0
        too_long: NDArray[np.bool_] = both_cares & (spans > self._duty.max_span)
        return too_long


def _packed(sets: NDArray[np.bool_], words: int) -> NDArray[np.int64]:
    padded = np.pad(sets, ((0, 0), (0, words * BITS - len(sets)))).reshape(len(sets), words, BITS)
    packed: NDArray[np.int64] = (padded.astype(np.int64) << np.arange(BITS)).sum(axis=2)
    return packed
