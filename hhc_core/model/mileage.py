"""The kilometres of a plan, from the legs that it keeps."""

from functools import cached_property
from itertools import pairwise

from hhc_core.model.day import Day
from hhc_core.model.itinerary import Itinerary
from hhc_core.model.plan import Plan
from hhc_core.model.travel import Position


class Mileage:
    """None stands for kilometres that are not known."""

    def __init__(self, day: Day, plan: Plan) -> None:
        self._day, self._plan = day, plan

    def of_drives(self, route: Itinerary) -> list[float | None]:
        positions = [self._day.site[site].position for site in route.sites]
        return [
            0 if a and a == b and self._km else self._km.get((route.worker.transport, a, b))
            for a, b in pairwise(positions)
        ]

    def of(self, *routes: Itinerary) -> float | None:
        drives = [km for route in routes for km in self.of_drives(route)]
        return None if None in drives or not self._km else sum(filter(None, drives))

    @cached_property
    def _km(self) -> dict[tuple[str, Position | None, Position | None], float]:
        return {(leg.transport, leg.origin, leg.goal): leg.km for leg in self._plan.legs}
