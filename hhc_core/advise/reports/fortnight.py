"""How many different workers come to each patient in 14 days."""

import datetime
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from statistics import fmean

from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.week.whole import DayAndPlan

FORTNIGHT_DAYS = 14
# Sweden's measure of continuity is of daytime visits, to those who have two or more every day.
_DAYTIME = (7 * 60, 22 * 60)
_DAILY_VISITS = 2


@dataclass(frozen=True)
class Fortnight:
    days: int  # How many of the 14 have a plan. The figures are of those.
    faces: dict[str, set[str]]  # By patient, at any hour.
    swedish_mean: float | None  # None where no patient has so many visits.


def fortnight_until(last: datetime.date, plans: Mapping[datetime.date, DayAndPlan]) -> Fortnight:
    known = {date: own for date, own in plans.items() if 0 <= (last - date).days < FORTNIGHT_DAYS}
    faces: dict[str, set[str]] = {}
    by_day: dict[str, set[str]] = {}
    visits = Counter[tuple[str, datetime.date]]()
    for date, planned in known.items():
        for patient, start, team in _visits(planned):
            faces.setdefault(patient, set()).update(team)
            if _DAYTIME[0] <= start % DAY_MINUTES <= _DAYTIME[1]:
                by_day.setdefault(patient, set()).update(team)
                visits[patient, date] += 1
    counts = [
        len(seen)
        for patient, seen in by_day.items()
        if all(visits[patient, date] >= _DAILY_VISITS for date in known)
    ]
    return Fortnight(len(known), faces, fmean(counts) if counts else None)


def _visits(planned: DayAndPlan) -> Iterator[tuple[str, float, tuple[str, ...]]]:
    day, plan = planned
    starts = plan.starts()
    for care, team in plan.teams().items():
        if care in day.care and day.care[care].patient in day.patient:  # A place sees no faces.
            yield day.care[care].patient, starts[care], team
