"""Fits the rests into routes that were changed by hand.

A *rest* is a stop that a route may or may not hold: the break, or an optional pause.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from hhc_core.advise.by_hand.giving_way import Retiming, Stops
from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.itinerary import EPSILON, Itinerary, itineraries
from hhc_core.model.plan import BreakStop, CareStop, PauseStop, Plan, Route, Stop, stop_key
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.travel import TravelTimes
from hhc_core.model.working_day import working_day

Period = tuple[float, float]


class Rests:
    def __init__(self, day: Day, travel: TravelTimes, before: Plan, retiming: Retiming) -> None:
        self._day, self._travel, self._retiming = day, travel, retiming
        self._before = replace(before, cost=None, bound=None, status="feasible")
        self._old = {route.worker: route.stops for route in before.routes}

    def without(self, stops: Sequence[Stop]) -> list[Stop]:
        """A rest that has begun stays."""
        return [stop for stop in stops if self._before.has_begun(stop) or not self._is_rest(stop)]

    def fitted(self, bare: tuple[Route, ...]) -> tuple[Route, ...]:
        """`bare` holds no rests. A route that is otherwise as it was gets its own back."""
        routes = {r.worker: self._old[r.worker] if self._is_as_before(r) else r.stops for r in bare}
        done: set[str] = set()
        # Making room for a rest may move a linked care, and so change one more route.
        while changed := [
            worker
            for worker, stops in routes.items()
            if worker not in done and not self._is_as_before(Route(worker, stops))
        ]:
            done.add(worker := changed[0])
            routes[worker] = tuple(self.without(routes[worker]))
            for rest in self._open_rests(worker, routes[worker]):
                rank = partial(self._rank, self._plan(routes).starts(), worker, rest)
                routes = min([routes, *self._ways(routes, worker, rest)], key=rank)
        return self._plan(routes).routes

    def _is_rest(self, stop: Stop) -> bool:
        if isinstance(stop, PauseStop):
            return self._day.pause[stop.pause].is_optional
        return isinstance(stop, BreakStop)

    def _is_as_before(self, route: Route) -> bool:
        old = self._old.get(route.worker)
        return old is not None and self.without(old) == self.without(route.stops)

    def _plan(self, routes: Stops) -> Plan:
        return replace(self._before, routes=tuple(Route(w, tuple(s)) for w, s in routes.items()))

    def _open_rests(self, worker: str, stops: Sequence[Stop]) -> list[Stop]:
        """The break comes last, since a pause may make it needless."""
        if not any(isinstance(stop, CareStop) for stop in stops):
            return []
        own = (pause for pause in self._day.pauses if pause.worker == worker and pause.is_optional)
        rests: list[Stop] = [*(PauseStop(pause.id, 0) for pause in own), BreakStop(0)]
        return [rest for rest in rests if _start_of(rest, worker, stops) is None]

    def _ways(
        self, routes: Stops, worker: str, rest: Stop
    ) -> Iterator[dict[str, tuple[Stop, ...]]]:
        stops, now = routes[worker], self._before.repair.now if self._before.repair else 0
        (route,) = itineraries(self._day, self._plan({worker: stops}), self._travel)
        if isinstance(rest, PauseStop):
            pause = self._day.pause[rest.pause]
            length, windows = pause.duration, [(pause.earliest_start, pause.latest_start)]
        else:
            length, windows = self._day.settings.break_minutes, self._break_windows(route)
        old_start = _start_of(rest, worker, self._old.get(worker, ()))
        for opens, closes in windows:
            for place, start in _places(route, length, (max(now, opens), closes), old_start):
                longer = (*stops[:place], replace(rest, start=start), *stops[place:])
                timed = self._retiming.in_order({**routes, worker: longer})
                yield {route.worker: route.stops for route in timed}

    def _break_windows(self, route: Itinerary) -> list[Period]:
        """For each stretch that is too long, the starts that would leave neither part so."""
        worked, settings = working_day(self._day, route, self._travel), self._day.settings
        if worked is None or (most := settings.break_after) is None:
            return []
        return [
            (max(s.begins, s.ends - most - settings.break_minutes), s.begins + most)
            for s in worked.stretches
            if s.minutes > most + EPSILON
        ]

    def _rank(
        self, starts: dict[str, float], worker: str, rest: Stop, routes: Stops
    ) -> tuple[int, bool, float, float]:
        """Rules broken come first, then a pause given up, minutes of visits moved, and cost."""
        plan = self._plan(routes)
        verdict = judge(self._day, plan, self._travel)
        had_it = _start_of(rest, worker, self._old.get(worker, ())) is not None
        is_lost = had_it and _start_of(rest, worker, routes[worker]) is None
        moved = sum(abs(start - starts[care]) for care, start in plan.starts().items())
        cost = verdict.figures.cost if verdict.figures else 0
        return len(verdict.violations), is_lost, moved, cost


def _places(
    route: Itinerary, length: float, window: Period, old_start: float | None
) -> list[tuple[int, float]]:
    """Places among the stops, each with a start: the old one first, and then beside each stop."""
    (opens, closes), steps = window, [step for step in route.steps if step.kind != "drive"]
    if opens > closes:
        return []

    def within(start: float) -> float:
        return round(min(max(start, opens), closes), DECIMALS)

    aim = within((opens + closes) // 2 if old_start is None else old_start)
    found = [(sum(step.start + step.end <= 2 * aim for step in steps), aim)]
    for place, step in enumerate(steps):
        found += [(place, step.start - length), (place + 1, step.end)]
    near = {
        (place, within(start)) for place, start in found if abs(within(start) - start) <= length
    }
    return sorted(near, key=lambda way: (abs(way[1] - aim), way))


def _start_of(rest: Stop, worker: str, stops: Sequence[Stop]) -> float | None:
    key = stop_key(rest, worker)
    return next((stop.start for stop in stops if stop_key(stop, worker) == key), None)
