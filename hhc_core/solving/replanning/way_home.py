"""The end of a working day whose last care had begun when its plan was repaired.

To the engines, a route with no care is no working day, so they give it no break and no optional
pause. Yet the drive home is still work, and may need one.
"""

from dataclasses import replace

from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.plan import BreakStop, CareStop, Plan, Route
from hhc_core.model.travel import TravelTimes

_RULES_OF_LENGTH = ("break", "max_work", "max_span", "shift")  # The past may break these anyway.


def with_way_home(day: Day, travel: TravelTimes, base: Plan, route: Route) -> Route:
    """The best of `route`, of what `base` still had for the worker, and of a break at once."""
    assert base.repair
    worker, cares = route.worker, [stop for stop in route.stops if isinstance(stop, CareStop)]
    if not cares or not all(map(base.has_begun, cares)) or worker in base.repair.absent:
        return route
    past = tuple(filter(base.has_begun, route.stops))
    old = (s for r in base.routes if r.worker == worker for s in r.stops if not base.has_begun(s))
    ways = [route.stops, (*past, *(stop for stop in old if not isinstance(stop, CareStop)))]
    for waypoint in [w for w in base.repair.waypoints if w.worker == worker][-1:]:
        if day.settings.break_after is not None and waypoint.site != day.worker[worker].destination:
            ways.append((*past, BreakStop(waypoint.free_from), *route.stops[len(past) :]))

    routes = [replace(route, stops=way) for way in dict.fromkeys(ways)]
    if len(routes) == 1:
        return route
    verdicts = {way: judge(day, Plan(routes=(way,), repair=base.repair), travel) for way in routes}

    def rank(way: Route) -> tuple[bool, int, float]:
        violations, figures = verdicts[way].violations, verdicts[way].figures
        added = set(violations) - set(verdicts[route].violations)
        is_impossible = any(violation.rule not in _RULES_OF_LENGTH for violation in added)
        return is_impossible, len(violations), figures.cost if figures else 0

    return min(routes, key=rank)
