"""The lines along which routes are drawn."""

from contextlib import suppress

from hhc_core.geo.legs import map_of
from hhc_core.geo.sources import router_of
from hhc_core.model.day import Day
from hhc_core.model.faults import InputError
from hhc_core.model.itinerary import Itinerary
from hhc_core.model.plan import Plan
from hhc_core.model.travel import Position


def path_of(day: Day, plan: Plan, route: Itinerary) -> list[Position]:
    """Along the streets while the plan's source is at hand, and otherwise in straight lines."""
    points = [position for site in route.sites if (position := day.site[site].position)]
    if plan.legs and len(points) > 1:
        with suppress(InputError):
            if (router := router_of(day)).basis.startswith(f"{map_of(plan)} "):
                return router.path(route.worker.transport, points)
    return points
