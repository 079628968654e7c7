"""The costs and limits of one worker's working day, in the paper's ILP.

The day's beginning and end are variables that need only enclose its work. Likewise the model is
free not to count a pause, or to set off sooner than it must. None of that ever lowers a cost or
meets a limit.
"""

from collections.abc import Callable
from typing import Any

import mip

from hhc_core.solving.exact.highs import require
from hhc_core.solving.exact.ilp.bounded_time import BoundedTime, fixed_time, in_order, time_between
from hhc_core.solving.exact.ilp.floating_pauses import HOME, Stays
from hhc_core.solving.exact.ilp.rests import Rest, Rests
from hhc_core.solving.exact.ilp.route_at_work import RouteAtWork
from hhc_core.solving.exact.ilp.stretches import limit_stretches, unpaid_break
from hhc_core.solving.exact.start_variables import StartVariables
from hhc_core.solving.problem import UNLIMITED, Pair, Problem


class WorkingTime:
    """`sites` gives the two sites of an arc."""

    def __init__(
        self,
        model: mip.Model,
        problem: Problem,
        times: StartVariables,
        stays: Stays,
        worker: int,
        route: RouteAtWork,
        sites: Callable[[int, int], Pair],
    ) -> None:
        self._model, self._problem, self._times, self._stays = model, problem, times, stays
        self._duty = duty = problem.duties[worker]
        self._route, minutes = route, times.minutes
        self._drives = {arc: minutes(problem.drive(worker, *sites(*arc))) for arc in route.arcs}
        self._ends = time_between(model, minutes(duty.starts), minutes(duty.deadline))
        if duty.worked:
            self._begins = fixed_time(minutes(duty.worked.began))
        else:
            self._begins = time_between(model, minutes(duty.starts), minutes(duty.deadline))
        self._pauses = Rests(model, problem, times, stays, worker, route).pauses
        self._enclose_the_work()
        busy = mip.xsum(self._drives[arc] * used for arc, used in route.arcs.items())
        busy += mip.xsum(times.duration[care] * y for care, y in route.cares.items())
        steps = (problem.distance(worker, *sites(*arc)) * x for arc, x in route.arcs.items())
        self.cost = duty.pay_rate * busy + duty.wait_rate * self._waiting(busy)
        self.cost += minutes(duty.day_cost) * route.works
        if duty.distance_rate:
            self.cost += minutes(duty.distance_rate) * mip.xsum(steps)
        if duty.max_visits < len(route.cares):
            require(model, mip.xsum(route.cares.values()) <= max(0, duty.max_visits) * route.works)

    def _enclose_the_work(self) -> None:
        model, stays, route = self._model, self._stays, self._route
        for care, visited in route.cares.items():
            self._enclose(stays.start(care), stays.end(care), visited)
        for rest in self._pauses.values():
            self._enclose(rest.start, rest.end, rest.inside)
        for (i, j), used in route.arcs.items() if self._duty.commutes else ():
            if i not in route.cares and j != HOME and not self._duty.worked:
                in_order(model, self._begins + self._drives[i, j], stays.arrives[j], 1 - used)
            if j not in route.cares and i != HOME:
                in_order(model, stays.leaves[i] + self._drives[i, j], self._ends, 1 - used)

    def _enclose(self, start: BoundedTime, end: BoundedTime, inside: Any) -> None:
        in_order(self._model, self._begins, start, 1 - inside)
        in_order(self._model, end, self._ends, 1 - inside)

    def _waiting(self, busy: mip.LinExpr) -> mip.Var:
        """Also limits the work and the span."""
        model, duty, works = self._model, self._duty, self._route.works
        minutes, worked = self._times.minutes, duty.worked
        span = counted = self._ends.time - self._begins.time
        paused = mip.xsum(rest.minutes for rest in self._pauses.values())
        unpaid, in_break = self._break()
        work, over_already = span - paused - unpaid, 0.0
        if worked:  # Nothing is asked or paid of someone who does no more.
            over_already = self._ends.earliest - self._begins.earliest
            counted = span - over_already + minutes(duty.starts - worked.until) * works
            work -= minutes(worked.unpaid)
        waiting = model.add_var()
        require(model, waiting >= counted - paused - unpaid - busy)
        require(model, counted >= busy + paused + in_break)
        require(model, counted >= busy + self._waiting_for_windows())
        for length, most in ((span, duty.max_span), (work, duty.max_work)):
            if most < UNLIMITED:
                require(model, length <= minutes(most) * works + over_already * (1 - works))
        return waiting

    def _waiting_for_windows(self) -> mip.LinExpr:
        """A cut: the time that each arc must leave unused, because the next window opens later."""
        times = self._times
        gaps = (
            (times.opens[j] - times.closes[i] - times.duration[i] - self._drives[i, j], used)
            for (i, j), used in self._route.arcs.items()
            if i in self._route.cares and j in self._route.cares
        )
        return mip.xsum(gap * used for gap, used in gaps if gap > 0)

    def _break(self) -> tuple[Any, Any]:
        """Limits the stretches. Returns the break's unpaid minutes, and all those still ahead."""
        model, problem, duty = self._model, self._problem, self._duty
        if problem.break_after == UNLIMITED or not (duty.break_task is not None or duty.worked):
            return 0, 0
        minutes, worked, works = self._times.minutes, duty.worked, self._route.works
        longest, length = minutes(problem.break_after), minutes(problem.break_length)
        long_pauses = [
            rest
            for pause, rest in self._pauses.items()
            if problem.tasks[pause].duration >= problem.break_length
        ]
        begins = rested = fixed_time(minutes(worked.stretch_began)) if worked else self._begins
        is_due, ahead = model.add_var(var_type=mip.BINARY), []
        if worked and worked.break_start is not None:
            start = fixed_time(minutes(worked.break_start))
            the_break, rested = Rest(start, start + length, is_due, length * is_due), start + length
        elif (task := duty.break_task) is not None:
            require(model, is_due <= self._times.served[task])
            if not problem.worst_idle_rate:  # Only then has a break that is not due any effect.
                require(model, is_due >= self._times.served[task])
            start = self._stays.start(task)
            ahead = [the_break := Rest(start, start + length, is_due, length * is_due)]
        else:
            the_break = None
        limit_stretches(model, rested, self._ends, works, [*long_pauses, *ahead], longest)
        if the_break is None:
            return 0, 0
        unpaid = unpaid_break(model, begins, self._ends, the_break, long_pauses, longest)
        return unpaid, mip.xsum(rest.minutes for rest in ahead)
