"""A patient's week. It goes by the calendar, so a visit at 02:00 is on that morning's date."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from hhc_core.export.patient_sheets import Cells, patient_visits
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.text.dates import with_weekdays
from hhc_core.model.week.occurrences import Occurrences
from hhc_core.model.week.recurrence import ONE_DAY
from hhc_core.model.week.whole import DayAndPlan, Week


@dataclass(frozen=True)
class PatientWeek:
    patient: str
    name: str
    address: str
    visits: Mapping[datetime.date, tuple[Cells, ...]]  # Sunday's night may add the next Monday.


class _Dated(NamedTuple):
    patient: str
    date: datetime.date
    start: float
    cells: Cells


def patient_weeks(
    week: Week, planned: Mapping[datetime.date, DayAndPlan]
) -> tuple[PatientWeek, ...]:
    """For those who have a visit."""
    visits: dict[str, dict[datetime.date, tuple[Cells, ...]]] = {}
    dated = chain(_from_last_sunday(week), *(_dated(date, *own) for date, own in planned.items()))
    for patient, date, _, cells in sorted(dated):
        own = visits.setdefault(patient, {})
        own[date] = (*own.get(date, ()), cells)
    days = (week.standing, *(day for day, _ in planned.values()))
    return tuple(
        PatientWeek(id_, patient.label, patient.address, visits[id_])
        for id_, patient in {
            patient.id: patient for day in days for patient in day.patients
        }.items()
        if id_ in visits
    )


def _dated(planned_on: datetime.date, day: Day, plan: Plan) -> Iterator[_Dated]:
    for patient, visits in patient_visits(day, plan).items():
        for visit in visits:
            days_later, start = divmod(round(visit.start), DAY_MINUTES)
            date, (when, what, who) = planned_on + days_later * ONE_DAY, visit.cells(days_later)
            yield _Dated(patient, date, start, (with_weekdays(when, date), what, who))


def _from_last_sunday(week: Week) -> Iterator[_Dated]:
    """Its night shift may make some of Monday's visits. Without its plan, they are only named."""
    if (eve := week.monday - ONE_DAY) in week.kept:
        yield from (visit for visit in _dated(eve, *week.kept[eve]) if visit.date > eve)
        return
    for visit in Occurrences(week.standing).of_date(week.monday):
        if visit.is_active and visit.date == eve:
            cells = "In the night", visit.row.name or "Visit", "See last week's sheet"
            yield _Dated(visit.row.patient, week.monday, visit.row.earliest_start, cells)
