"""The pauses inside a working day, whose time is not work."""

from dataclasses import dataclass
from typing import Any

import mip

from hhc_core.solving.exact.highs import require
from hhc_core.solving.exact.ilp.bounded_time import BoundedTime, in_order
from hhc_core.solving.exact.ilp.floating_pauses import Stays
from hhc_core.solving.exact.ilp.route_at_work import RouteAtWork
from hhc_core.solving.exact.start_variables import StartVariables
from hhc_core.solving.problem import Duty, Problem


@dataclass(frozen=True)
class Rest:
    """A pause or the break. It counts where `inside` is 1, and then takes `minutes`."""

    start: BoundedTime
    end: BoundedTime
    inside: Any
    minutes: Any


class Rests:
    """`pauses` has a Rest for each of a worker's pauses. The break is not among them."""

    def __init__(
        self,
        model: mip.Model,
        problem: Problem,
        times: StartVariables,
        stays: Stays,
        worker: int,
        route: RouteAtWork,
    ) -> None:
        self._model, self._times, self._stays, self._route = model, times, stays, route
        self._floating = stays.floating[worker]
        self.pauses = {p: self._rest(p, y) for p, y in route.stops.items() if p not in route.cares}
        for pause in self._floating:
            if problem.tasks[pause].is_optional:
                self._keep_to_work(pause)
                has_begun = problem.duties[worker].worked is not None
                rest = self._rest(pause, times.served[pause])
                self.pauses[pause] = rest if has_begun else self._drawn_out(pause, rest)
            elif problem.tasks[pause].is_break:
                require(model, times.served[pause] <= route.works)
            else:
                inside = model.add_var(var_type=mip.BINARY)
                require(model, inside <= route.works)
                self.pauses[pause] = self._rest(pause, inside)
        duty = problem.duties[worker]
        if duty.break_task is not None and duty.worked is None:
            for pause in set(duty.pauses).intersection(self._floating):
                if problem.tasks[pause].duration < problem.break_length:
                    self._count_only_inside(pause, duty)

    def _count_only_inside(self, pause: int, duty: Duty) -> None:
        """Just outside the day, it would lengthen a stretch, and leave more of the break unpaid."""
        model, stays, stops = self._model, self._stays, self._route.stops
        rest, taken_at = self.pauses[pause], stays.taken_at[pause]
        require(model, rest.inside <= mip.xsum(taken_at.values()))
        require(model, *(rest.inside + here <= 1 + stops[stop] for stop, here in taken_at.items()))
        if duty.commutes:
            return
        anchors = stops | {
            p: self._times.served[p] for p in duty.optional_pauses if p in self._floating
        }
        for is_earlier in (True, False):  # The day has begun before it, and goes on after it.
            witnesses = []
            for anchor, is_taken in anchors.items():
                first, second = (anchor, pause) if is_earlier else (pause, anchor)
                witnesses.append(witness := model.add_var(var_type=mip.BINARY))
                require(model, witness <= is_taken)
                in_order(model, stays.end(first), stays.start(second), 1 - witness)
            require(model, rest.inside <= mip.xsum(witnesses))

    def _rest(self, pause: int, inside: Any) -> Rest:
        minutes = self._times.duration[pause] * inside
        return Rest(self._stays.start(pause), self._stays.end(pause), inside, minutes)

    def _keep_to_work(self, pause: int) -> None:
        """An optional pause is never taken at a stop that lies outside the working day."""
        require(self._model, self._times.served[pause] <= self._route.works)
        for stop, here in self._stays.taken_at[pause].items():
            if stop not in self._route.cares:
                require(self._model, here <= self._route.stops[stop])

    def _drawn_out(self, pause: int, rest: Rest) -> Rest:
        """An optional pause that directly precedes the first care lasts until that care starts."""
        model, stays, cares = self._model, self._stays, self._route.cares
        places = {care: at for care, at in stays.taken_before[pause].items() if care in cares}
        latest = max((stays.start(care).latest for care in places), default=0)
        if latest <= rest.end.earliest:
            return rest
        is_first, extra = model.add_var(var_type=mip.BINARY), model.add_var()
        end = BoundedTime(rest.end.time + extra, rest.end.earliest, max(latest, rest.end.latest))
        require(model, is_first <= mip.xsum(places.values()), end.time <= end.latest)
        require(model, extra <= (latest - rest.end.earliest) * is_first)
        for care, visited in cares.items():
            in_order(model, end, stays.start(care), 2 - is_first - visited)
        for care, here in places.items():
            in_order(model, stays.start(care), end, 2 - is_first - here)
        for other in (other for other in self._floating if other != pause):
            is_later, free = model.add_var(var_type=mip.BINARY), 2 - is_first
            free -= self._times.served[other]
            in_order(model, stays.end(other), rest.start, free + is_later)
            in_order(model, end, stays.start(other), free + 1 - is_later)
        return Rest(rest.start, end, rest.inside, rest.minutes + extra)
