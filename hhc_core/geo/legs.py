"""A plan keeps the minutes and kilometres of its drives, so that it outlives their source."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np

from hhc_core.geo.estimate import Estimate
from hhc_core.geo.router import Matrix, Points, Router
from hhc_core.geo.servers import osrm_urls
from hhc_core.geo.sources import router_of
from hhc_core.geo.streets import library
from hhc_core.geo.travel_times import GIVEN, travel_times
from hhc_core.model.day import Day
from hhc_core.model.itinerary import itineraries
from hhc_core.model.plan import Leg, Plan
from hhc_core.model.travel import Position, TravelTimes, kilometres_between

_TOP_KMH = {"car": 130, "bike": 30, "walk": 8}
_DRIVES_AT_ONCE = 40


def with_legs(day: Day, plan: Plan, travel: TravelTimes) -> Plan:
    plan = replace(plan, travel_source=travel.source, travel_basis="", legs=())
    if day.is_planar or travel.source == GIVEN:
        return plan
    router, legs = router_of(day), []
    site_at = {day.site[site].position: number for site, number in travel.index.items()}
    for transport, drives in _drives(day, plan, travel).items():
        for origin, goal, minutes in _timed(router, transport, sorted(drives)):
            if not math.isnan(minutes):
                # What mileage was priced by is kept, so that the plan's cost outlives the source.
                priced = travel.kilometres.get(transport)
                km = math.nan if priced is None else priced[site_at[origin], site_at[goal]]
                if math.isnan(km):
                    km = round(router.kilometres(transport, origin, goal), 2)
                legs.append(Leg(transport, origin, goal, minutes, km))
    return replace(plan, travel_basis=router.basis, legs=tuple(legs))


def _timed(
    router: Router, transport: str, drives: list[tuple[Position, Position]]
) -> Iterator[tuple[Position, Position, float]]:
    """One small table is quicker than many single drives, and than the table of all their ends."""
    for first in range(0, len(drives), _DRIVES_AT_ONCE):
        origins, goals = zip(*drives[first : first + _DRIVES_AT_ONCE], strict=True)
        minutes = router.minutes(transport, origins, goals).diagonal().tolist()
        yield from zip(origins, goals, minutes, strict=True)


def travel_of(day: Day, plan: Plan) -> TravelTimes:
    """The times to judge and to show a plan by."""
    if (
        not plan.travel_basis
        and plan.travel_source.endswith(Estimate.source)
        and not day.settings.street_map
    ):
        return travel_times(day, Estimate(1))
    return travel_times(day, _Kept(plan) if rests_on_legs(day, plan) else None, for_one_plan=True)


def rests_on_legs(day: Day, plan: Plan) -> bool:
    """A plan's own minutes count only where its source is not at hand as it was."""
    if not plan.travel_basis or day.is_planar:
        return False
    if library.has(key := day.settings.street_map):
        return plan.travel_basis in library.earlier_bases(key)
    return plan.travel_basis != Estimate().basis or bool(key or osrm_urls())


def map_of(plan: Plan) -> str:
    return plan.travel_basis.partition(" ")[0]


def _drives(day: Day, plan: Plan, travel: TravelTimes) -> dict[str, set[tuple[Position, Position]]]:
    pairs = [
        (r.worker, *pair) for r in itineraries(day, plan, travel) for pair in pairwise(r.sites)
    ]
    places: dict[str, set[str]] = {w.id: {w.origin, w.destination} for w in day.on_duty}
    for pause in day.pauses:  # The checker asks whether each could be taken on an empty day.
        if pause.place and pause.worker in places:
            places[pause.worker].add(pause.place)
    pairs += [(day.worker[w], *pair) for w, own in places.items() for pair in permutations(own, 2)]
    drives: dict[str, set[tuple[Position, Position]]] = {}
    for worker, *ends in pairs:
        origin, goal = (day.site[site].position for site in ends)
        if origin and goal and origin != goal:
            drives.setdefault(worker.transport, set()).add((origin, goal))
    return drives


def _is_possible(leg: Leg) -> bool:
    """A kept time cannot be worked out again, but one that no road allows is not believed."""
    least = 60 * kilometres_between(leg.origin, leg.goal) / _TOP_KMH[leg.transport]
    return leg.minutes >= max(1, least)


class _Kept(Router):
    def __init__(self, plan: Plan) -> None:
        self.source, self.basis = plan.travel_source, plan.travel_basis
        self._legs: dict[tuple[str, Position], dict[Position, Leg]] = {}
        for leg in filter(_is_possible, plan.legs):
            self._legs.setdefault((leg.transport, leg.origin), {})[leg.goal] = leg

    def minutes(self, transport: str, origins: Points, goals: Points | None = None) -> Matrix:
        goals = origins if goals is None else goals
        columns: dict[Position, list[int]] = {}
        for column, goal in enumerate(goals):
            columns.setdefault(goal, []).append(column)
        table = np.full((len(origins), len(goals)), np.nan)
        for row, origin in zip(table, origins, strict=True):
            for goal, leg in self._legs.get((transport, origin), {}).items():
                row[columns.get(goal, [])] = leg.minutes
            row[columns.get(origin, [])] = 0
        return table

    def kilometres(self, transport: str, origin: Position, goal: Position) -> float:
        return self._legs[transport, origin][goal].km
