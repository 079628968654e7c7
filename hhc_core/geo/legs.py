"""A plan keeps the minutes and kilometres of its drives, so that it outlives their source."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, permutations

import numpy as np

from hhc_core.geo.estimate import Estimate
from hhc_core.geo.router import Matrix, Router
from hhc_core.geo.servers import osrm_urls
from hhc_core.geo.sources import router_of
from hhc_core.geo.streets import library
from hhc_core.geo.travel_times import GIVEN, travel_times
from hhc_core.model.day import Day
from hhc_core.model.itinerary import itineraries
from hhc_core.model.plan import Leg, Plan
from hhc_core.model.travel import Position, TravelTimes, kilometres_between

_TOP_KMH = {"car": 130, "bike": 30, "walk": 8}


def with_legs(day: Day, plan: Plan, travel: TravelTimes) -> Plan:
    plan = replace(plan, travel_source=travel.source, travel_basis="", legs=())
    if day.is_planar or travel.source == GIVEN:
        return plan
    router, legs = router_of(day), []
    site_at = {day.site[site].position: number for site, number in travel.index.items()}
    for transport, drives in _drives(day, plan, travel).items():
        rows = {point: row for row, point in enumerate({end for drive in drives for end in drive})}
        table = router.minutes(transport, list(rows))
        for origin, goal in sorted(drives):
            if not math.isnan(minutes := float(table[rows[origin], rows[goal]])):
                # What mileage was priced by is kept, so that the plan's cost outlives the source.
                priced = travel.kilometres.get(transport)
                km = math.nan if priced is None else float(priced[site_at[origin], site_at[goal]])
                if math.isnan(km):
                    km = round(router.kilometres(transport, origin, goal), 2)
                legs.append(Leg(transport, origin, goal, minutes, km))
    return replace(plan, travel_basis=router.basis, legs=tuple(legs))


def travel_of(day: Day, plan: Plan) -> TravelTimes:
    """The times to judge and to show a plan by."""
    if (
        not plan.travel_basis
        and plan.travel_source.endswith(Estimate.source)
        and not day.settings.street_map
    ):
        return travel_times(day, Estimate(1))
    return travel_times(day, _Kept(plan) if rests_on_legs(day, plan) else None)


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
        self._legs = {
            (leg.transport, leg.origin, leg.goal): leg for leg in plan.legs if _is_possible(leg)
        }

    def minutes(self, transport: str, points: Sequence[Position]) -> Matrix:
        index = {point: row for row, point in enumerate(dict.fromkeys(points))}
        table = np.full((len(index), len(index)), np.nan)
        np.fill_diagonal(table, 0)
        for (by, origin, goal), leg in self._legs.items():
            if by == transport and origin in index and goal in index:
                table[index[origin], index[goal]] = leg.minutes
        rows = np.array([index[point] for point in points], dtype=int)
        minutes: Matrix = table[np.ix_(rows, rows)]
        return minutes

    def kilometres(self, transport: str, origin: Position, goal: Position) -> float:
        return self._legs[transport, origin, goal].km
