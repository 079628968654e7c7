"""Which rows of a standing week hold on a date."""

import datetime
from collections.abc import Iterable
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.tables import Recurring, Shift

ONE_DAY = datetime.timedelta(1)
NO_RECURRENCE: dict[str, Any] = {
    "weekdays": (),
    "repeats": "weekly",
    "first_date": None,
    "last_date": None,
    "except_dates": (),
}


def occurs(row: Recurring, date: datetime.date) -> bool:
    if not (row.first_date or date) <= date <= (row.last_date or date):
        return False
    weekdays = row.weekdays or tuple(range(7))
    if row.repeats == "fortnightly" and row.first_date:
        wait = min((day - row.first_date.weekday()) % 7 for day in weekdays)
        if (_week_number(date) - _week_number(row.first_date + datetime.timedelta(wait))) % 2:
            return False
    return date.weekday() in weekdays and date not in row.except_dates


def rows_on(rows: Iterable[Any], date: datetime.date) -> dict[str, Any]:
    """The cares or pauses that occur, by the id that they have in the day."""
    occurring = [row for row in rows if occurs(row, date)]
    taken = {row.id for row in occurring}
    found = {}
    for row in occurring:
        id_ = row.continues if row.continues and row.continues not in taken else row.id
        taken.add(id_)
        found[id_] = row
    return found


def away_on(week: Day, date: datetime.date) -> set[str]:
    """The patients and workers whom an absence covers."""
    return {
        absence.who
        for absence in week.absences
        if absence.first_date <= date <= (absence.last_date or date)
    }


def shifts_by_worker(week: Day) -> dict[str, list[Shift]]:
    found: dict[str, list[Shift]] = {}
    for shift in sorted(week.shifts, key=lambda shift: shift.shift_start):
        found.setdefault(shift.worker, []).append(shift)
    return found


def hours_on(week: Day, date: datetime.date) -> dict[str, list[tuple[float, float]]]:
    """The start and end of each shift, in order, for those who work on a date unless away."""
    shifts = shifts_by_worker(week)
    hours = {
        worker.id: [(s.shift_start, s.shift_end) for s in shifts[worker.id] if occurs(s, date)]
        if worker.id in shifts
        else [(worker.shift_start, worker.shift_end)]
        for worker in week.workers
    }
    return {worker: own for worker, own in hours.items() if own}


def _week_number(date: datetime.date) -> int:
    return (date.toordinal() - date.weekday()) // 7
