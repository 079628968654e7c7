"""The start times of given routes as a linear programme.

Every choice is made beforehand by reference times: each task's window, the gap of each drive, the
place of the break, and the order of exclusive services. What remains is convex.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import mip

from hhc_core.solving.exact.highs import new_model, require
from hhc_core.solving.problem import UNLIMITED, Problem
from hhc_core.solving.schedule import binding_lags, whole_ticks
from hhc_core.solving.schedule.cost import drive_gaps, drives_in, unfilled
from hhc_core.solving.schedule.working_day import unbroken_parts, working_day

_MOST_SECONDS = 5


@dataclass(frozen=True)
class Hours:
    """Of one working day, as expressions of its starts."""

    begins: Any
    ends: Any
    work: Any
    waiting: Any


class StartsProgramme:
    """Only the routes of the workers in `free` may move. `cost` is the part that times decide."""

    def __init__(
        self,
        problem: Problem,
        routes: Mapping[int, Sequence[int]],
        reference: Mapping[int, int],
        free: Collection[int],
        order: Mapping[int, float] | None = None,
        model: mip.Model | None = None,
    ) -> None:
        """Each route by itself must be possible at the reference times, its limits aside.

        Exclusive services go by their times in `order`, where that is given. The dates of a week
        share one `model`.
        """
        self._problem, self._reference = problem, reference
        self._at_reference: dict[int, float] = {}  # The value of each variable, by its index.
        self.model = new_model() if model is None else model
        self.hours: dict[int, Hours] = {}  # Of the free workers who have a care.
        self.variables = {task: self._variable(task) for w in free for task in routes[w]}
        self.start: dict[int, Any] = {**reference, **self.variables}
        self._worst_late, self._worst_idle = self._above(), self._above()
        terms = [problem.worst_late_rate * self._worst_late]
        terms += [problem.worst_idle_rate * self._worst_idle]
        terms += [self._time_cost(task) for task in self.variables]
        terms += [self._route_cost(worker, routes[worker]) for worker in free]
        self.cost = mip.xsum(terms)
        turns = {task: (order or reference)[task] for task in reference}
        for (first, second), least in binding_lags(problem, turns):
            if first in self.variables or second in self.variables:
                require(self.model, self.start[second] - self.start[first] >= least)

    @property
    def reference_cost(self) -> float:
        return self._value(self.cost)

    def distance(self, task: int, time: int) -> mip.Var:
        return self._above(self.start[task] - time, time - self.start[task])

    def minimise(self, objective: mip.LinExpr) -> dict[int, int] | None:
        self.model.objective = objective
        if self.model.optimize(max_seconds=_MOST_SECONDS) != mip.OptimizationStatus.OPTIMAL:
            return None
        return {**self._reference} | {t: whole_ticks(v.x) for t, v in self.variables.items()}

    def _variable(self, task: int) -> mip.Var:
        windows = self._problem.tasks[task].windows
        opens, closes = next(window for window in windows if self._reference[task] <= window[1])
        start = self.model.add_var(lb=opens, ub=closes)
        self._at_reference[start.idx] = self._reference[task]
        return start

    def _above(self, *floors: Any) -> mip.Var:
        """A new variable that is at least 0, and at least each of the floors."""
        variable = self.model.add_var()
        self._at_reference[variable.idx] = 0
        for floor in floors:
            self._raise(variable, floor)
        return variable

    def _raise(self, variable: mip.Var, floor: Any) -> None:
        require(self.model, variable >= floor)
        self._at_reference[variable.idx] = max(self._value(variable), self._value(floor))

    def _value(self, term: Any) -> float:
        if isinstance(term, mip.Var):
            return self._at_reference[term.idx]
        if isinstance(term, mip.LinExpr):
            parts = (factor * self._at_reference[part.idx] for part, factor in term.expr.items())
            return float(term.const + sum(parts))
        return float(term)

    def _time_cost(self, index: int) -> Any:
        task, start, terms = self._problem.tasks[index], self.start[index], []
        due = task.due_at(self._reference[index])
        if task.counts_as_late and task.closes > due:
            late = self._above(start - due)
            self._raise(self._worst_late, late)
            terms.append(task.late_rate * late)
        if task.preferred_rate:
            terms.append(task.preferred_rate * self.distance(index, task.preferred))
        if task.delay_rate:
            terms.append(task.delay_rate * self._above(start - task.promised))
        if task.advance_rate:
            terms.append(task.advance_rate * self._above(task.promised - start))
        return mip.xsum(terms)

    def _route_cost(self, worker: int, route: Sequence[int]) -> Any:
        problem, duty, start = self._problem, self._problem.duties[worker], self.start
        gaps = drive_gaps(problem, worker, route, self._reference)
        free, drives = duty.starts, drives_in(problem, worker, route, gaps)
        for task, drive in zip(route, drives, strict=False):
            require(self.model, start[task] >= free + drive)
            free = start[task] + problem.tasks[task].duration
        back = free + drives[-1]
        require(self.model, back <= duty.deadline)
        overtime = self._above(back - duty.ends) if duty.deadline > duty.ends else 0
        if problem.worst_idle_rate:
            self._raise(self._worst_idle, unfilled(problem, worker, route) + overtime)
        return problem.overtime_rate * overtime + self._waiting_cost(worker, route, gaps)

    def _waiting_cost(self, worker: int, route: Sequence[int], gaps: list[int]) -> Any:
        problem, duty = self._problem, self._problem.duties[worker]
        if (day := working_day(problem, worker, route, self.start, gaps)) is None:
            return 0
        unpaid = 0
        for stretch in day.stretches:
            excess = stretch.ends - stretch.begins - problem.break_after
            if stretch.break_start is not None and self._value(excess) >= 0:
                unpaid = problem.break_length - self._above(problem.break_length - excess)
        work, waiting = day.span - day.unpaid - unpaid, day.unused - unpaid
        self.hours[worker] = Hours(day.stretches[0].begins, day.stretches[-1].ends, work, waiting)
        limited = [(day.span, duty.max_span), (work, duty.max_work)]
        limited += [(part, problem.break_after) for part in unbroken_parts(problem, day)]
        require(self.model, *(length <= most for length, most in limited if most < UNLIMITED))
        return duty.wait_rate * waiting
