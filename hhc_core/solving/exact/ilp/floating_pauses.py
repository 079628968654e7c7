"""Adds floating pauses, which are breaks with no fixed place, to the paper's ILP.

The paper treats a pause as a service. A service with no place would be no distance from anywhere,
so the drive between the stops around it would vanish. Here each stop has an arrival and a departure
instead, and the pause is taken between the arrival and the start of the service, or between its end
and the departure. It may also be taken at home, before or after the route.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import mip

from hhc_core.solving.exact.highs import require
from hhc_core.solving.exact.start_variables import StartVariables
from hhc_core.solving.problem import NOWHERE, Problem

HOME = -1


@dataclass(frozen=True)
class BoundedTime:
    time: Any  # A number, a variable or an expression.
    earliest: float
    latest: float


class Stays:
    def __init__(
        self,
        model: mip.Model,
        problem: Problem,
        times: StartVariables,
        y: list[dict[int, mip.LinExpr]],
    ) -> None:
        self._model = model
        self._times = times
        self.arrives = {task: self._start(task) for task in times.start}
        self.leaves = {task: self._end(task) for task in times.start}
        self.sets_off: list[BoundedTime] = []
        self.is_back: list[BoundedTime] = []
        floating = [
            [p for p in s.pauses if problem.tasks[p].site == NOWHERE] for s in problem.duties
        ]
        for stop in sorted({stop for k, own in enumerate(floating) if own for stop in y[k]}):
            self._make_room(
                stop, [p for k, own in enumerate(floating) if stop in y[k] for p in own]
            )
        for k, duty in enumerate(problem.duties):
            starts, deadline = times.minutes(duty.starts), times.minutes(duty.deadline)
            is_flexible = bool(floating[k]) or duty.deadline > duty.ends
            self.sets_off.append(self._time_between(starts, deadline if floating[k] else starts))
            self.is_back.append(self._time_between(starts if is_flexible else deadline, deadline))
            for pause in floating[k]:
                self._take(pause, k, y[k])
            for one, other in combinations(floating[k], 2):
                times.either_order(one, other)

    def _start(self, task: int) -> BoundedTime:
        return BoundedTime(
            self._times.start[task], self._times.opens[task], self._times.closes[task]
        )

    def _end(self, task: int) -> BoundedTime:
        start, length = self._start(task), self._times.duration[task]
        return BoundedTime(start.time + length, start.earliest + length, start.latest + length)

    def _time_between(self, earliest: float, latest: float) -> BoundedTime:
        time = self._model.add_var(lb=earliest, ub=latest) if earliest < latest else earliest
        return BoundedTime(time, earliest, latest)

    def _make_room(self, stop: int, pauses: list[int]) -> None:
        start, end = self._start(stop), self._end(stop)
        earliest = min(start.earliest, *(self._start(pause).earliest for pause in pauses))
        latest = max(end.latest, *(self._end(pause).latest for pause in pauses))
        self.arrives[stop] = self._time_between(earliest, start.latest)
        self.leaves[stop] = self._time_between(end.earliest, latest)
        require(
            self._model, self.arrives[stop].time <= start.time, self.leaves[stop].time >= end.time
        )

    def _take(self, pause: int, k: int, y: dict[int, mip.LinExpr]) -> None:
        chosen = [
            *self._during(pause, None, self.sets_off[k]),
            *self._during(pause, self.is_back[k], None),
        ]
        for stop, visited in y.items():
            here = [
                *self._during(pause, self.arrives[stop], self._start(stop)),
                *self._during(pause, self._end(stop), self.leaves[stop]),
            ]
            if here:
                require(self._model, mip.xsum(here) <= visited)
            chosen += here
        require(self._model, mip.xsum(chosen) == 1)

    def _during(
        self, pause: int, since: BoundedTime | None, until: BoundedTime | None
    ) -> list[mip.Var]:
        """A binary variable that puts the pause between two moments, in a list of one.

        The list is empty if the pause cannot fit there.
        """
        orders = [(since, self._start(pause)), (self._end(pause), until)]
        binding = [(first, second) for first, second in orders if first and second]
        if any(first.earliest > second.latest + 1e-6 for first, second in binding):
            return []
        chosen = self._model.add_var(var_type=mip.BINARY)
        for first, second in binding:
            slack = max(0, first.latest - second.earliest)
            require(self._model, second.time >= first.time - slack * (1 - chosen))
        return [chosen]
