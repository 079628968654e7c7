"""What the MIPs share: which services are done, when they start, and the links between routes.

To keep the solver's numbers small, times are in minutes instead of ticks (the problem's whole unit
of time), and costs are divided by the number of ticks in a minute. A number in brackets, such as
(7), names an equation of the paper.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import mip

from hhc_core.solving.exact.highs import require
from hhc_core.solving.problem import Problem


class StartVariables:
    """`served[task]` is 1, 0 or a binary variable. Only `timed` tasks get a `start`."""

    def __init__(
        self, model: mip.Model, problem: Problem, timed: Iterable[int], *, serves_all: bool
    ) -> None:
        self._model = model
        self._problem = problem
        self.served: list[Any] = [1] * len(problem.tasks)
        for unit in problem.units:
            served = 0 if problem.is_hopeless(unit) else 1 if serves_all else self._binary()
            for service in unit.services:
                self.served[service] = served
        self.missing = mip.xsum(u.weight * (1 - self.served[u.services[0]]) for u in problem.units)
        self.opens = [self.minutes(task.opens) for task in problem.tasks]
        self.closes = [self.minutes(task.closes) for task in problem.tasks]
        self.duration = [self.minutes(task.duration) for task in problem.tasks]
        self.start = {i: model.add_var(f"t_{i}", self.opens[i], self.closes[i]) for i in timed}
        self._skip_gaps()
        self._keep_lags()
        self._keep_apart()
        self.lateness_cost = self._lateness_cost()

    def minutes(self, ticks: float) -> float:
        return ticks / self._problem.ticks_per_minute

    def follows(self, first: int, second: int, least: Any, unless: Any, *, base: float) -> None:
        """Makes `second` start at least `least` after `first`, except where `unless` is 1 or more.

        This is a big-M constraint. The paper writes M as HV, an infinite value. Here it is the
        smallest constant that switches the constraint off when `least` equals `base`.
        """
        slack = max(0, self.closes[first] + base - self.opens[second])
        require(self._model, self.start[second] >= self.start[first] + least - slack * unless)

    def either_order(self, one: int, other: int) -> None:
        """Equations (8) and (9): if both tasks are done, one ends before the other starts."""
        ends = {task: self.closes[task] + self.duration[task] for task in (one, other)}
        if ends[one] > self.opens[other] and ends[other] > self.opens[one]:
            one_first, absent = self._binary(), self._absent(one, other)
            for first, second, chosen in ((one, other, one_first), (other, one, 1 - one_first)):
                length = self.duration[first]
                self.follows(first, second, length, 1 - chosen + absent, base=length)

    def _binary(self) -> mip.Var:
        return self._model.add_var(var_type=mip.BINARY)

    def _absent(self, one: int, other: int) -> Any:
        return 2 - self.served[one] - self.served[other]

    def _skip_gaps(self) -> None:
        for task, start in self.start.items():
            for (_, closes), (reopens, _) in pairwise(self._problem.tasks[task].windows):
                later, opens = self._binary(), self.opens[task]
                require(
                    self._model,
                    start >= opens + (self.minutes(reopens) - opens) * later,
                    start
                    <= self.minutes(closes) + (self.closes[task] - self.minutes(closes)) * later,
                )

    def _keep_lags(self) -> None:
        """Equation (7). A delay is a least lag in each direction, so it may also be a range."""
        for (first, second), ticks in self._problem.lags.items():
            if first in self.start and second in self.start:
                least = self.minutes(ticks)
                self.follows(first, second, least, self._absent(first, second), base=least)

    def _keep_apart(self) -> None:
        for one, other in sorted(self._problem.exclusive):
            if one in self.start and other in self.start:
                self.either_order(one, other)

    def _lateness_cost(self) -> mip.LinExpr:
        model, problem = self._model, self._problem
        worst = model.add_var()
        terms = [problem.worst_late_rate * worst]
        for index, start in self.start.items():
            task = problem.tasks[index]
            if task.counts_as_late and task.closes > task.due:
                late, due = model.add_var(), self.minutes(task.due)
                excused = max(0, self.opens[index] - due) * (1 - self.served[index])
                require(model, late >= start - due - excused, worst >= late)
                terms.append(task.late_rate * late)
        return mip.xsum(terms)
