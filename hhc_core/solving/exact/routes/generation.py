"""Column generation: a bound from routes, and then every route that a better plan could use."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from hhc_core.solving.exact.pricing.pricer import Listing, Priced, Pricer
from hhc_core.solving.exact.pricing.state import EVERY, EXACT, HASTY, NONE, empty_labels
from hhc_core.solving.exact.routes.master import Master, Prices, ProofGoal
from hhc_core.solving.problem import NOWHERE, Pair, Problem
from hhc_core.solving.problem.reach import Reach
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.schedule.cost import route_cost

_LABELS = {HASTY: 100_000, EXACT: 400_000, EVERY: 2_000_000}
_COLUMNS_A_ROUND = 150
_SMOOTHING = 0.7  # The share of the last prices in the next, which damps their swings.
_ROUNDS_BETWEEN_BOUNDS = 15
_DEARNESS = 3
_GAP_SHARES = (1, 0.5, 0.25, 0.1)  # Tried in turn, until the labels suffice.


@dataclass(frozen=True)
class Certificate:
    """A lower bound, with the prices that prove it.

    `cheapest` holds, for each kind of worker, a price that none of its routes is below. A plan
    scores at least `bound` plus the amounts by which its routes are priced above that. So a route
    with a large excess cannot be part of a good plan.
    """

    bound: float
    prices: Prices
    cheapest: list[float]


class Generation:
    def __init__(self, problem: Problem, goal: ProofGoal, best: Schedule) -> None:
        self._problem, self._goal = problem, goal
        self.kinds = identical_workers(problem)
        reach, pairs = Reach(problem), _disjoint_pairs(problem)
        self._pricers = [Pricer(problem, reach, workers[0], pairs) for workers in self.kinds]
        self._work = empty_labels(max(_LABELS.values()), len(problem.tasks))
        dear = _DEARNESS * (1 + (best.cost if goal.counts_cost else best.missing))
        self._master = Master(problem, goal, [len(kind) for kind in self.kinds], pairs, dear)
        self._tolerance = 1e-7 * dear
        self.certificate: Certificate | None = None
        for kind, workers in enumerate(self.kinds):
            for worker in workers:
                route = best.routes[worker]
                cost = route_cost(problem, worker, route, best.starts, best.drives[worker])
                stops = [task for task in route if problem.tasks[task].site != NOWHERE]
                split = self._pricers[kind].split_by(stops)
                if stops and set(split) <= set(self._master.splittable):
                    self._master.add(kind, stops, cost * goal.counts_cost, split)

    def run(self, on_bound: Callable[[float], None], is_over: Callable[[], bool]) -> None:
        """Alternates between the master and pricing, and passes each better bound to `on_bound`."""
        smooth: Prices | None = None
        for round_ in count(1):
            if is_over() or (prices := self._master.solve()) is None:
                return
            smooth = prices.toward(smooth, _SMOOTHING) if smooth else prices
            attempts = [(smooth, HASTY), (prices, HASTY), (prices, EXACT)]
            if round_ % _ROUNDS_BETWEEN_BOUNDS == 0:
                attempts.insert(0, (smooth, EXACT))
            if not any(self._price(point, mode, on_bound) for point, mode in attempts):
                return
            if self.certificate and self._master.value - self.certificate.bound < 0.01:
                return

    def cheapest_routes(self, limit: float, most: int) -> tuple[float, list[Listing]] | None:
        """Returns a ceiling and, for each kind, every route that a plan below it could use.

        The ceiling is at most `limit`, and as high as a list of `most` routes allows. Returns None
        if there is no bound yet, or if pricing runs out of room for labels at every ceiling tried.
        """
        if (proof := self.certificate) is None:
            return None
        margin = 100 * self._tolerance
        for share in _GAP_SHARES:
            gap = math.floor(proof.bound + share * (limit - 1 - proof.bound) + margin) - proof.bound
            if (found := self._routes_within(proof, gap + margin, most + 1)) is None:
                continue
            excess = np.sort(np.concatenate([priced.prices for priced in found]))
            if len(excess) > most:
                gap = math.floor(proof.bound + excess[most] - 2 * margin) - proof.bound
            return round(proof.bound + gap) + 1, [
                pricer.lawful(priced.where(priced.prices <= gap + margin))
                for pricer, priced in zip(self._pricers, found, strict=True)
            ]
        return None

    def _routes_within(self, proof: Certificate, gap: float, most: int) -> list[Priced] | None:
        """For each kind, up to `most` routes that are priced within `gap` of its cheapest.

        The prices returned are the excess over that cheapest. None means that labels ran out.
        """
        found = []
        for pricer, cheapest in zip(self._pricers, proof.cheapest, strict=True):
            self._set_prices(pricer, proof.prices)
            priced = pricer.routes(self._work, EVERY, cheapest + gap, _LABELS[EVERY], most)
            if not priced.is_whole:
                return None
            found.append(replace(priced, prices=priced.prices - cheapest))
        return found

    def _set_prices(self, pricer: Pricer, prices: Prices) -> None:
        splits = self._master.split_prices(prices)
        pricer.set_prices(prices.prizes, splits, counts_cost=self._goal.counts_cost)

    def _price(self, prices: Prices, mode: int, on_bound: Callable[[float], None]) -> bool:
        """Prices every kind once, records any better bound, and says whether it added a column."""
        most, splits = (
            max(10, _COLUMNS_A_ROUND // len(self.kinds)),
            self._master.split_prices(prices),
        )
        cheapest, added, is_exact = [], 0, mode == EXACT
        for kind, pricer in enumerate(self._pricers):
            self._set_prices(pricer, prices)
            limit = prices.rents[kind] - self._tolerance
            priced = pricer.routes(self._work, mode, limit, _LABELS[mode], most)
            is_exact &= priced.is_whole
            cheapest.append(priced.prices.min(initial=limit))
            for path, price in zip(priced.paths.tolist(), priced.prices.tolist(), strict=True):
                route = [task for task in path if task != NONE]
                split = pricer.split_by(route)
                cost = price + prices.prizes[route].sum() - sum(splits[pair] for pair in split)
                added += self._master.add(kind, route, cost, split)
        bound = self._master.bound(prices, cheapest) if is_exact else -math.inf
        if bound > (self.certificate.bound if self.certificate else -math.inf):
            self.certificate = Certificate(bound, prices, cheapest)
            on_bound(bound - self._tolerance)
        return added > 0


def identical_workers(problem: Problem) -> list[list[int]]:
    """Groups the workers who could swap routes. A worker with a pause is a group of one."""
    kinds: dict[object, list[int]] = {}
    visited = sorted({task.site for task in problem.tasks} - {NOWHERE})
    tables = [problem.drives, *([] if problem.distances is None else [problem.distances])]
    for worker, duty in enumerate(problem.duties):
        origin, destination = problem.true_site(duty.origin), problem.true_site(duty.destination)
        ways = [
            way for t in tables for way in (t[duty.table, origin], t[duty.table, :, destination])
        ]
        terms = replace(duty, id="", origin=0, destination=0, break_task=duty.break_task and 0)
        key = (terms, problem.fees[:, worker].tobytes(), *(way[visited].tobytes() for way in ways))
        kinds.setdefault(key, []).append(worker)
    return list(kinds.values())


def _disjoint_pairs(problem: Problem) -> list[Pair]:
    taken = {
        service for unit in problem.units if problem.is_hopeless(unit) for service in unit.services
    }
    pairs = []
    for pair in sorted(problem.same_worker):
        if taken.isdisjoint(pair):
            taken.update(pair)
            pairs.append(pair)
    return pairs
