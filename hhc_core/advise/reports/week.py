"""A week's plans, summed up."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from hhc_core.geo.legs import travel_of
from hhc_core.model.day import Day
from hhc_core.model.itinerary import itineraries
from hhc_core.model.plan import Plan
from hhc_core.model.text.sentences import care_label


@dataclass
class WeekFigures:
    """People are known by id and name together, and listed as they first appear."""

    minutes: dict[tuple[str, str], dict[datetime.date, float]] = field(default_factory=dict)
    faces: dict[tuple[str, str], list[tuple[str, ...]]] = field(default_factory=dict)  # By visit.
    left_out: list[tuple[datetime.date, str, str]] = field(default_factory=list)


def week_figures(plans: Mapping[datetime.date, tuple[Day, Plan]]) -> WeekFigures:
    """A worker's minutes are those of care and of travel."""
    figures = WeekFigures()
    for date, (day, plan) in plans.items():
        for route in itineraries(day, plan, travel_of(day, plan)):
            own = figures.minutes.setdefault((route.worker.id, route.worker.label), {})
            own[date] = route.minutes("care") + route.minutes("drive")
        for care, team in plan.teams().items():
            if patient := day.patient.get(day.care[care].patient):  # A place sees no faces.
                names = tuple(day.worker[worker].label for worker in team)
                figures.faces.setdefault((patient.id, patient.label), []).append(names)
        figures.left_out += [(date, care_label(day, e.care), e.reason) for e in plan.unassigned]
    return figures
