"""A standing week is a Day whose rows recur. Each date gives a plain day."""

import datetime
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import free_id, gives_way, home_pause
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import Constraint, Pause, Recurring, Shift, Worker

NO_RECURRENCE: dict[str, Any] = {
    "weekdays": (),
    "repeats": "weekly",
    "first_date": None,
    "last_date": None,
    "except_dates": (),
}


def day_on(week: Day, date: datetime.date) -> Day:
    """The day that a standing week gives on a date. What an absence covers is there, inactive."""
    away = {
        absence.who
        for absence in week.absences
        if absence.first_date <= date <= (absence.last_date or date)
    }
    cares, pauses = rows_on(week.cares, date), rows_on(week.pauses, date)
    plain = NO_RECURRENCE | {"continues": ""}
    day_pauses = {id_: replace(pause, id=id_, **plain) for id_, pause in pauses.items()}
    workers, shifts = [], shifts_by_worker(week)
    for worker in week.workers:
        own = [shift for shift in shifts.get(worker.id, ()) if occurs(shift, date)]
        is_off = worker.id in away or (worker.id in shifts and not own)
        workers.append(replace(_working(worker, own), active=worker.active and not is_off))
        for pause in _times_at_home(worker, own, day_pauses):
            day_pauses = {id_: p for id_, p in day_pauses.items() if not gives_way(p, pause)}
            day_pauses[pause.id] = pause
    return replace(
        week,
        workers=tuple(workers),
        cares=tuple(
            replace(
                care,
                id=id_,
                active=care.active and care.patient not in away,
                times_a_week=None,
                min_days_apart=1,
                **plain,
            )
            for id_, care in cares.items()
        ),
        pauses=tuple(day_pauses.values()),
        constraints=tuple(filter(None, (constraint_on(rule, cares) for rule in week.constraints))),
        shifts=(),
        absences=(),
        settings=replace(week.settings, date=date),
    )


def require_one_day(day: Day) -> None:
    if day.recurs:
        raise InputError(Fault("This is a standing week. Choose a date of it first."))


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


def constraint_on(rule: Constraint, cares: Mapping[str, Any]) -> Constraint | None:
    """The rule between those of its cares that `rows_on` gave."""
    ids = (name if name in cares else _id_in_day(name, cares) for name in rule.cares)
    listed = tuple(dict.fromkeys(filter(None, ids)))
    return replace(rule, cares=listed) if len(listed) > 1 else None


def _id_in_day(id_in_week: str, cares: Mapping[str, Any]) -> str:
    return next((id_ for id_, care in cares.items() if care.id == id_in_week), "")


def shifts_by_worker(week: Day) -> dict[str, list[Shift]]:
    found: dict[str, list[Shift]] = {}
    for shift in sorted(week.shifts, key=lambda shift: shift.shift_start):
        found.setdefault(shift.worker, []).append(shift)
    return found


def _week_number(date: datetime.date) -> int:
    return (date.toordinal() - date.weekday()) // 7


def _working(worker: Worker, shifts: list[Shift]) -> Worker:
    if not shifts:
        return worker
    ends = max(shift.shift_end for shift in shifts)
    return replace(worker, shift_start=shifts[0].shift_start, shift_end=ends)


def _times_at_home(
    worker: Worker, shifts: list[Shift], taken: Mapping[str, Pause]
) -> Iterator[Pause]:
    """Two shifts on one date are a split shift."""
    for count, later in enumerate(shifts[1:], 1):
        if (ends := max(shift.shift_end for shift in shifts[:count])) + 1 <= later.shift_start:
            yield home_pause(free_id(f"{worker.id}-split", taken), worker, ends, later.shift_start)
