"""What the MIPs share: which services are done, when they start, and the links between routes.

To keep the solver's numbers small, times are in minutes instead of ticks (the problem's whole unit
of time), and costs are divided by the number of ticks in a minute. A number in brackets, such as
(7), names an equation of the paper.
"""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import mip

from hhc_core.solving.exact.highs import Values, require
from hhc_core.solving.problem import Problem


class StartVariables:
    """`served[task]` is 1, 0 or a binary variable. Only `timed` tasks get a `start`.

    `serves_all` requires every unit that is neither optional nor hopeless. `cost` is that of the
    starts, and of the units left out.
    """

    def __init__(
        self, model: mip.Model, problem: Problem, timed: Iterable[int], *, serves_all: bool
    ) -> None:
        self._model = model
        self._problem = problem
        self.served: list[Any] = [1] * len(problem.tasks)
        for unit in problem.units:
            is_required = serves_all and unit.weight
            served = 0 if problem.is_hopeless(unit) else 1 if is_required else self._binary()
            for service in unit.services:
                self.served[service] = served
        timed = [i for i in timed if problem.tasks[i].opens <= problem.tasks[i].closes]
        for index, task in enumerate(problem.tasks):
            if task.is_optional or task.is_break:
                self.served[index] = self._binary() if index in timed else 0
        left_out = [(unit, 1 - self.served[unit.services[0]]) for unit in problem.units]
        self.missing = mip.xsum(unit.weight * out for unit, out in left_out if unit.weight)
        self.opens = [self.minutes(task.opens) for task in problem.tasks]
        self.closes = [self.minutes(task.closes) for task in problem.tasks]
        self.duration = [self.minutes(task.duration) for task in problem.tasks]
        self.start = {i: model.add_var(f"t_{i}", self.opens[i], self.closes[i]) for i in timed}
        self._due = {task: self._skip_gaps(task) for task in self.start}
        self._keep_lags()
        self._keep_apart()
        skipped = mip.xsum(self.minutes(u.skip_cost) * out for u, out in left_out if u.skip_cost)
        self.cost = self._lateness_cost() + self._preference_cost() + skipped

    def read(self, values: Values) -> dict[int, float]:
        """The starts of a solution, in ticks."""
        ticks = self._problem.ticks_per_minute
        return {task: values[start.idx] * ticks for task, start in self.start.items()}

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

    def _skip_gaps(self, index: int) -> Any:
        """Keeps a start within its windows. Returns its due, which may depend on the window."""
        task, start, opens = self._problem.tasks[index], self.start[index], self.opens[index]
        due: Any = self.minutes(task.due_at(task.opens))
        for (_, closes), (reopens, _) in pairwise(task.windows):
            later = self._binary()
            require(
                self._model,
                start >= opens + (self.minutes(reopens) - opens) * later,
                start <= self.minutes(closes) + (self.closes[index] - self.minutes(closes)) * later,
            )
            if step := task.due_at(reopens) - task.due_at(closes):
                due = due + self.minutes(step) * later
        return due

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
            if task.counts_as_late and any(task.lateness(closes) for _, closes in task.windows):
                late, due = model.add_var(), self._due[index]
                excused = self.minutes(task.lateness(task.opens)) * (1 - self.served[index])
                require(model, late >= start - due - excused, worst >= late)
                terms.append(task.late_rate * late)
        return mip.xsum(terms)

    def _preference_cost(self) -> mip.LinExpr:
        """A service that is left out can start as its window opens, and is excused for that."""
        terms = []
        for index, start in self.start.items():
            if (task := self._problem.tasks[index]).preferred_rate:
                away, preferred = self._model.add_var(), self.minutes(task.preferred)
                excused = abs(self.opens[index] - preferred) * (1 - self.served[index])
                require(self._model, away >= start - preferred - excused)
                require(self._model, away >= preferred - start - excused)
                terms.append(task.preferred_rate * away)
        return mip.xsum(terms)
