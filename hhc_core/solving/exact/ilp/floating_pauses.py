"""Adds floating pauses, which are breaks with no fixed place, to the paper's ILP.

The paper treats a pause as a service. A service with no place would be no distance from anywhere,
so the drive between the stops around it would vanish. Here each stop has an arrival and a departure
instead, and the pause is taken between the arrival and the start of the service, or between its end
and the departure. Unless it is optional, it may also be taken at home, before or after the route.
"""

from itertools import combinations

import mip

from hhc_core.solving.exact.highs import require
from hhc_core.solving.exact.ilp.bounded_time import BoundedTime, fixed_time, time_between
from hhc_core.solving.exact.start_variables import StartVariables
from hhc_core.solving.problem import NOWHERE, Problem

HOME = -1


class Stays:
    def __init__(
        self,
        model: mip.Model,
        problem: Problem,
        times: StartVariables,
        y: list[dict[int, mip.LinExpr]],
    ) -> None:
        self._model = model
        self._problem = problem
        self._times = times
        self.arrives = {task: self.start(task) for task in times.start}
        self.leaves = {task: self.end(task) for task in times.start}
        self.sets_off: list[BoundedTime] = []
        self.is_back: list[BoundedTime] = []
        # By pause and stop, whether it is taken there, and whether it is taken there on arriving.
        self.taken_at: dict[int, dict[int, mip.LinExpr]] = {}
        self.taken_before: dict[int, dict[int, mip.Var]] = {}
        self.floating = floating = [
            [p for p in duty.all_pauses if p in times.start and problem.tasks[p].site == NOWHERE]
            for duty in problem.duties
        ]
        for stop in sorted({stop for k, own in enumerate(floating) if own for stop in y[k]}):
            self._make_room(
                stop, [p for k, own in enumerate(floating) if stop in y[k] for p in own]
            )
        for k, duty in enumerate(problem.duties):
            starts, deadline = times.minutes(duty.starts), times.minutes(duty.deadline)
            is_flexible = bool(floating[k]) or duty.deadline > duty.ends
            self.sets_off.append(time_between(model, starts, deadline if floating[k] else starts))
            self.is_back.append(time_between(model, starts if is_flexible else deadline, deadline))
            for pause in floating[k]:
                self._take(pause, k, y[k])
            for one, other in combinations(floating[k], 2):
                times.either_order(one, other)

    def start(self, task: int) -> BoundedTime:
        return BoundedTime(
            self._times.start[task], self._times.opens[task], self._times.closes[task]
        )

    def end(self, task: int) -> BoundedTime:
        return self.start(task) + self._times.duration[task]

    def _make_room(self, stop: int, pauses: list[int]) -> None:
        start, end = self.start(stop), self.end(stop)
        earliest = min(start.earliest, *(self.start(pause).earliest for pause in pauses))
        latest = max(end.latest, *(self.end(pause).latest for pause in pauses))
        self.arrives[stop] = time_between(self._model, earliest, start.latest)
        self.leaves[stop] = time_between(self._model, end.earliest, latest)
        require(
            self._model, self.arrives[stop].time <= start.time, self.leaves[stop].time >= end.time
        )

    def _take(self, pause: int, k: int, y: dict[int, mip.LinExpr]) -> None:
        chosen = self._at_home(pause, k)
        self.taken_at[pause], self.taken_before[pause] = {}, {}
        for stop, visited in y.items():
            before = self._during(pause, self.arrives[stop], self.start(stop))
            here = [*before, *self._during(pause, self.end(stop), self.leaves[stop])]
            if here:
                self.taken_at[pause][stop] = mip.xsum(here)
                require(self._model, self.taken_at[pause][stop] <= visited)
            if before:
                self.taken_before[pause][stop] = before[0]
            chosen += here
        require(self._model, (mip.xsum(chosen) if chosen else 0) == self._times.served[pause])

    def _at_home(self, pause: int, k: int) -> list[mip.Var]:
        """A break at home is outside the working day, and can only shorten the idle time."""
        task, duty = self._problem.tasks[pause], self._problem.duties[k]
        first, last = (None, self.sets_off[k]), (self.is_back[k], None)
        if pause in duty.pauses:
            return [*self._during(pause, *first), *self._during(pause, *last)]
        if task.is_break and self._problem.worst_idle_rate:
            ends = fixed_time(self._times.minutes(duty.ends))
            return [*self._during(pause, *first), *self._during(pause, self.is_back[k], ends)]
        return self._during(pause, *first) if duty.worked else []  # They start from work, not home.

    def _during(
        self, pause: int, since: BoundedTime | None, until: BoundedTime | None
    ) -> list[mip.Var]:
        """A binary variable that puts the pause between two moments, in a list of one.

        The list is empty if the pause cannot fit there.
        """
        orders = [(since, self.start(pause)), (self.end(pause), until)]
        binding = [(first, second) for first, second in orders if first and second]
        if not all(first.can_precede(second) for first, second in binding):
            return []
        chosen = self._model.add_var(var_type=mip.BINARY)
        for first, second in binding:
            slack = max(0, first.latest - second.earliest)
            require(self._model, second.time >= first.time - slack * (1 - chosen))
        return [chosen]
