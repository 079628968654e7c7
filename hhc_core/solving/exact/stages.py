"""Solves a model in the order of the objective: first what is left out, then the cost."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol

import mip

from hhc_core.solving.exact.highs import Values, lower_bound, require
from hhc_core.solving.exact.paper import PaperModel
from hhc_core.solving.findings import CostBound, Finding, MustMiss
from hhc_core.solving.narrowing import below_cost, within_reach
from hhc_core.solving.options import PaperSwitches
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import ClashError, Schedule, earliest_schedule

Post = Callable[[Finding], None]

# In steps of the objective, which is a whole number.
_TOLERANCE = 0.05
_TIE_BREAK = 0.5


class Formulation(Protocol):
    model: mip.Model
    missing: mip.LinExpr
    cost: mip.LinExpr
    tie_break: mip.LinExpr | None  # From 0 to 1.

    def read(self, values: Values) -> tuple[list[list[int]], dict[int, float]]:
        """The routes of a solution, and its start times."""


class Prover:
    """Holds the best schedule that it knows, and posts only what is new."""

    def __init__(self, problem: Problem, best: Schedule, seconds: float, post: Post) -> None:
        self.problem = problem
        self.best = best
        self.must_miss = problem.hopeless_weight
        self._deadline = time.monotonic() + seconds
        self._post = post

    @property
    def remaining(self) -> float:
        return self._deadline - time.monotonic()

    def raise_must_miss(self, weight: int) -> None:
        if weight > self.must_miss:
            self.must_miss = weight
            self._post(MustMiss(weight))

    def least_missing(self, formulation: Formulation) -> int:
        """What the formulation's plans leave out at least, or else what the best one does."""
        formulation.model.objective = formulation.missing
        limit = self.best.missing
        return _whole(min(limit, self._minimise(formulation, limit, 1, 0)))

    def least_cost(self, formulation: Formulation, missing: int) -> float:
        """The same for the cost of plans that leave out at most `missing`. Infinite with none."""
        model, step = formulation.model, 1 / self.problem.ticks_per_minute
        if formulation.missing.expr:
            require(model, formulation.missing <= missing + 0.5)
        limit = self.best.cost if self.best.missing <= missing else math.inf
        if formulation.tie_break is None:
            model.objective, blur = formulation.cost, 0.0
        else:
            blur = _TIE_BREAK
            model.objective = formulation.cost + blur * step * formulation.tie_break
        bound = min(limit, self._minimise(formulation, limit, step, blur))
        return bound if bound == math.inf else _whole(bound)

    def _minimise(self, formulation: Formulation, limit: float, step: float, blur: float) -> float:
        def on_solution(values: Values) -> None:
            with suppress(
                ClashError
            ):  # The solver's tolerances let through what exact times do not.
                found = earliest_schedule(self.problem, *formulation.read(values))
                if found.score < self.best.score:
                    self.best = found
                    self._post(found)

        model = formulation.model
        model.max_mip_gap_abs = (1 - blur - 2 * _TOLERANCE) * step
        if limit < math.inf:
            model.cutoff = (limit - 1 + blur + 2 * _TOLERANCE) * step
        return lower_bound(model, self.remaining, on_solution) / step - blur


def _whole(bound: float) -> int:
    return math.ceil(max(0, bound - _TOLERANCE))


def solve_paper_ilp(
    post: Post, problem: Problem, best: Schedule, seconds: float, switches: PaperSwitches
) -> None:
    prover, narrowed = Prover(problem, best, seconds, post), within_reach(problem)
    prover.raise_must_miss(narrowed.hopeless_weight)

    def bound_cost(missing: int) -> float:
        known = prover.best.missing <= missing
        source = below_cost(narrowed, prover.best.cost) if known else narrowed
        model = PaperModel(source, switches, serves_all=missing == narrowed.hopeless_weight)
        bound = prover.least_cost(model, missing)
        if bound < math.inf:
            post(CostBound(missing, int(bound)))
        return bound

    if bound_cost(prover.must_miss) < math.inf:
        return
    prover.raise_must_miss(prover.must_miss + 1)
    prover.raise_must_miss(prover.least_missing(PaperModel(narrowed, switches, serves_all=False)))
    if prover.remaining > 0:
        bound_cost(prover.best.missing)
