"""Connects a MIP to the running solve: its best schedule, its time limit, and what is proven."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol

import mip

from hhc_core.solving.exact.highs import Values, lower_bound, require
from hhc_core.solving.findings import CostBound, Finding, MustMiss
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import ClashError, Schedule
from hhc_core.solving.schedule.timing import cheapest_times, timed_schedule

# In steps of the objective, which is a whole number.
_TOLERANCE = 0.05
_TIE_BREAK = 0.5


class Formulation(Protocol):
    @property
    def model(self) -> mip.Model: ...
    @property
    def missing(self) -> mip.LinExpr: ...
    @property
    def cost(self) -> mip.LinExpr: ...
    @property
    def tie_break(self) -> mip.LinExpr | None:
        """An expression from 0 to 1 that chooses among solutions of equal cost, if there is one."""

    def read(self, values: Values) -> tuple[list[list[int]], dict[int, float]]:
        """The routes of a solution, and its start times."""


class Prover:
    def __init__(
        self, problem: Problem, best: Schedule, seconds: float, post: Callable[[Finding], None]
    ) -> None:
        self.problem = problem
        self.must_miss = problem.hopeless_weight
        self._known = [best]  # Another thread adds to it.
        self._deadline = time.monotonic() + seconds
        self._post = post

    @property
    def best(self) -> Schedule:
        return min(self._known, key=lambda schedule: schedule.score)

    @property
    def remaining(self) -> float:
        return self._deadline - time.monotonic()

    def learn(self, schedule: Schedule) -> None:
        self._known.append(schedule)

    def prove_missing(self, weight: int) -> None:
        if weight > self.must_miss:
            self.must_miss = weight
            self._post(MustMiss(weight))

    def prove_cost(self, missing: int, cost: int) -> None:
        self._post(CostBound(missing, cost))

    def minimise(
        self, formulation: Formulation, missing: int, limit: float, *, counts_cost: bool
    ) -> float:
        """Minimises over the plans that leave out a weight of at most `missing`.

        The objective is the cost if `counts_cost`, and otherwise the weight left out. Returns a
        lower bound on it, capped at `limit`. Better schedules are posted as they are found.
        """
        model, step, blur = formulation.model, 1.0, 0.0
        if formulation.missing.expr:
            require(model, formulation.missing <= missing + 0.5)
        if counts_cost:
            step = 1 / self.problem.ticks_per_minute
            if formulation.tie_break is None:
                model.objective = formulation.cost
            else:
                blur = _TIE_BREAK
                model.objective = formulation.cost + blur * step * formulation.tie_break
        else:
            model.objective = formulation.missing

        def on_solution(values: Values) -> None:
            with suppress(ClashError):  # A relaxation, or the solver's tolerances, let it through.
                found = timed_schedule(self.problem, *formulation.read(values))
                found = cheapest_times(self.problem, found)
                if found.score < self.best.score:
                    self.learn(found)
                    self._post(found)

        model.max_mip_gap_abs = (1 - blur - 2 * _TOLERANCE) * step
        if limit < math.inf:
            model.cutoff = (limit - 1 + blur + 2 * _TOLERANCE) * step
        return min(limit, lower_bound(model, self.remaining, on_solution) / step - blur)


def whole(bound: float) -> int:
    """Rounds a bound up to a whole number, after allowing for the solver's rounding errors."""
    return math.ceil(max(0, bound - _TOLERANCE))
