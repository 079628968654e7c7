"""Breaks for a plan that has none, such as an agency's own list. No other stop is moved."""

from dataclasses import replace
from itertools import pairwise

from hhc_core.model.day import Day
from hhc_core.model.itinerary import EPSILON, Itinerary, itineraries
from hhc_core.model.plan import BreakStop, Plan, Route
from hhc_core.model.travel import TravelTimes
from hhc_core.model.working_day import working_day


def with_breaks(day: Day, plan: Plan, travel: TravelTimes) -> Plan:
    """A worker who is due a break gets one, if there is room for it between two stops."""
    starts = {r.worker.id: _break_start(day, r, travel) for r in itineraries(day, plan, travel)}

    def rested(route: Route) -> Route:
        if (start := starts.get(route.worker)) is None:
            return route
        stops = sorted((*route.stops, BreakStop(start)), key=lambda stop: stop.start)
        return Route(route.worker, tuple(stops))

    return replace(plan, routes=tuple(map(rested, plan.routes)))


def _break_start(day: Day, route: Itinerary, travel: TravelTimes) -> float | None:
    """The nearest to the middle of the longest stretch, which is lawful if any start is."""
    most, length = day.settings.break_after, day.settings.break_minutes
    if most is None or (worked := working_day(day, route, travel)) is None:
        return None
    stretch = max(worked.stretches, key=lambda stretch: stretch.minutes)
    if stretch.minutes <= most + EPSILON:
        return None
    middle = round((stretch.begins + stretch.ends - length) / 2, 3)
    starts = (
        min(max(middle, first), last)
        for first, last in _room(route, length)
        if stretch.begins <= first <= last <= stretch.ends
    )
    return min(starts, key=lambda start: abs(start - middle), default=None)


def _room(route: Itinerary, length: float) -> list[tuple[float, float]]:
    """The first and last start of a break between each two stops: before the drive, and after."""
    stops = [index for index, step in enumerate(route.steps) if step.kind != "drive"]
    found = []
    for one, other in pairwise(stops):
        drive = sum(step.minutes for step in route.steps[one + 1 : other])
        free, last = route.steps[one].end, route.steps[other].start - length
        found += [(free, last - drive), (free + drive, last)]
    return [(round(first, 3), round(last, 3)) for first, last in found]
