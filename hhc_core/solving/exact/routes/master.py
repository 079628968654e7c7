"""The master problem: a linear programme over routes, and the lower bound that its prices give."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import mip
import numpy as np

from hhc_core.solving.exact.highs import new_model
from hhc_core.solving.exact.pricing.pricer import Floats
from hhc_core.solving.exact.pricing.state import FORBIDDING
from hhc_core.solving.problem import NOWHERE, Pair, Problem, Unit


@dataclass(frozen=True)
class ProofGoal:
    """Asks whether a plan exists that leaves out at most `missing` and scores below `limit`.

    The score is the plan's cost if `counts_cost`, and otherwise the weight that it leaves out.
    """

    missing: int
    limit: float
    counts_cost: bool


@dataclass(frozen=True)
class Prices:
    """The dual values of the master's constraints, which pricing uses to value a route."""

    prizes: Floats  # By task, for doing it.
    rents: Floats  # By kind of worker, for using one. At most 0.
    splits: Floats  # By `Master.splittable`, for doing the first without the second. At least 0.
    scarcity: float  # For each unit of weight left out. At least 0.

    def toward(self, other: "Prices", share: float) -> "Prices":
        names = ("prizes", "rents", "splits", "scarcity")
        return Prices(*((1 - share) * getattr(self, n) + share * getattr(other, n) for n in names))


class Master:
    def __init__(
        self,
        problem: Problem,
        goal: ProofGoal,
        counts: list[int],
        pairs: list[Pair],
        dear: float,
    ) -> None:
        """Builds the programme with no routes in it yet.

        Each task has an artificial variable that covers it at the high cost `dear`, so that the
        programme is always feasible. `counts` gives the number of workers of each kind, and `pairs`
        the services that need the same worker.
        """
        self._problem, self._goal, self._counts = problem, goal, counts
        self._model = model = new_model()
        self._allowance = goal.missing - problem.hopeless_weight
        units = [unit for unit in problem.units if not problem.is_hopeless(unit)]
        out = {u: model.add_var(obj=self._loss(u)) for u in units if u.weight <= self._allowance}
        self._optional = list(out)
        tasks = [service for unit in units for service in unit.services]
        tasks += [
            p for duty in problem.duties for p in duty.pauses if problem.tasks[p].site != NOWHERE
        ]
        unit_of = problem.unit_of
        stands_out = {s: variable for unit, variable in out.items() for s in unit.services}
        self._covers = {
            t: model.add_constr(model.add_var(obj=dear) + stands_out.get(t, 0) == 1) for t in tasks
        }
        self._uses = [model.add_constr(model.add_var() <= count) for count in counts]
        self._ways = [way for pair in pairs for way in (pair, pair[::-1])]
        self.splittable = [
            (i, j) for i, j in self._ways if unit_of[j] in out and unit_of[i] != unit_of[j]
        ]
        self._splits = {
            (i, j): model.add_constr(-1 * out[unit_of[j]] <= 0) for i, j in self.splittable
        }
        left_out = (
            mip.xsum(unit.weight * variable for unit, variable in out.items()) + model.add_var()
        )
        self._scarcity = model.add_constr(left_out <= self._allowance) if goal.counts_cost else None
        self._known: set[tuple[int, tuple[int, ...], int]] = set()
        self.value = np.inf

    def add(self, kind: int, route: Sequence[int], cost: float, split: Sequence[Pair]) -> bool:
        """Adds a route as a column. Returns False if the programme has that column already."""
        key = (kind, tuple(sorted(route)), round(cost))
        if key in self._known:
            return False
        self._known.add(key)
        rows = [
            self._uses[kind],
            *(self._covers[task] for task in route),
            *(self._splits[pair] for pair in split),
        ]
        self._model.add_var(obj=round(cost), column=mip.Column(rows, [1] * len(rows)))
        return True

    def solve(self) -> Prices | None:
        if self._model.optimize() != mip.OptimizationStatus.OPTIMAL:
            return None
        self._model.lp_method = mip.LP_Method.PRIMAL  # New columns leave the last basis feasible.
        self.value = self._model.objective_value + self._constant
        prizes = np.zeros(len(self._problem.tasks))
        prizes[list(self._covers)] = [row.pi for row in self._covers.values()]
        return Prices(
            prizes=prizes,
            rents=np.array([min(0, row.pi) for row in self._uses], float),
            splits=np.array([max(0, -row.pi) for row in self._splits.values()], float),
            scarcity=0 if self._scarcity is None else max(0, -self._scarcity.pi),
        )

    def split_prices(self, prices: Prices) -> dict[Pair, float]:
        return dict.fromkeys(self._ways, FORBIDDING) | dict(
            zip(self.splittable, prices.splits, strict=True)
        )

    def bound(self, prices: Prices, cheapest: Sequence[float]) -> float:
        """The Lagrangian lower bound on the score of any plan, at the given prices.

        The constraints that tie routes together are dropped, and charged for at `prices` instead.
        Each worker then takes the cheapest route of their kind, and a care is left out wherever
        that pays. No real plan can score less.

        This holds for any prices of the right signs, so an inexact answer from the LP solver can
        weaken the bound but not make it wrong. It requires only that no route of a kind, the empty
        one included, is priced below that kind's entry in `cheapest`.
        """
        total = self._constant + prices.prizes.sum() - prices.scarcity * self._allowance
        for unit in self._optional:
            price = unit.weight * prices.scarcity + self._loss(unit)
            price -= prices.prizes[list(unit.services)].sum()
            price -= sum(
                s
                for (_, j), s in zip(self.splittable, prices.splits, strict=True)
                if j in unit.services
            )
            total += min(0, price)
        return float(total + np.dot(self._counts, cheapest))

    def _loss(self, unit: Unit) -> int:
        """What leaving it out adds to the score."""
        return unit.skip_cost if self._goal.counts_cost else unit.weight

    @cached_property
    def _constant(self) -> int:
        return sum(map(self._loss, filter(self._problem.is_hopeless, self._problem.units)))
