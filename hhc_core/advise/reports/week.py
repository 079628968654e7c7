"""A week's plans, summed up."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from hhc_core.geo.legs import travel_of
from hhc_core.model.checker import Figures, judge
from hhc_core.model.day import Day
from hhc_core.model.left_out import optional_left_out, required_left_out
from hhc_core.model.plan import Plan
from hhc_core.model.text.sentences import care_label
from hhc_core.model.working_day import working_days


@dataclass
class WeekFigures:
    """People are known by id and name together, and listed as they first appear."""

    days: dict[datetime.date, Figures] = field(default_factory=dict)
    money: dict[tuple[str, str], float] = field(default_factory=dict)
    minutes: dict[tuple[str, str], dict[datetime.date, float]] = field(default_factory=dict)
    faces: dict[tuple[str, str], list[tuple[str, ...]]] = field(default_factory=dict)  # By visit.
    left_out: list[tuple[datetime.date, str, str]] = field(default_factory=list)
    optional_left_out: list[tuple[datetime.date, str, str]] = field(default_factory=list)


def week_figures(plans: Mapping[datetime.date, tuple[Day, Plan]]) -> WeekFigures:
    """A worker's minutes are those of work."""
    figures = WeekFigures()
    for date, (day, plan) in plans.items():
        travel = travel_of(day, plan)
        if measured := judge(day, plan, travel).figures:
            figures.days[date] = measured
        for own in working_days(day, plan, travel).values():
            who = own.worker.id, own.worker.label
            figures.minutes.setdefault(who, {})[date] = own.work
            figures.money[who] = figures.money.get(who, 0) + own.money
        for care, team in plan.teams().items():
            if patient := day.patient.get(day.care[care].patient):  # A place sees no faces.
                names = tuple(day.worker[worker].label for worker in team)
                figures.faces.setdefault((patient.id, patient.label), []).append(names)
        for told, entries in (
            (figures.left_out, required_left_out(day, plan)),
            (figures.optional_left_out, optional_left_out(day, plan)),
        ):
            told.extend((date, care_label(day, entry.care), entry.reason) for entry in entries)
    return figures
