"""A standing week is a Day whose rows recur. Each date gives a plain day."""

import datetime
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import free_id, gives_way, home_pause
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import Pause, Worker
from hhc_core.model.week.occurrences import Occurrences, bound_by, parts_in_day
from hhc_core.model.week.recurrence import NO_RECURRENCE, away_on, hours_on, rows_on
from hhc_core.model.week.skipped_hour import without_skipped_hour


def day_on(week: Day, date: datetime.date, chosen: Collection[str] | None = None) -> Day:
    """The day that a standing week gives on a date. What an absence covers is there, inactive.

    Of the cares with a `times_a_week`, it has those in `chosen`, which a plan of the week put on
    this date. Without that, each is spread evenly over its weekdays.
    """
    occurrences = Occurrences(week)
    day = day_of(week, date, occurrences, occurrences.unchosen(date, chosen))
    return without_skipped_hour(day, date)


def calendar_day(week: Day, date: datetime.date) -> Day:
    """The rows of one date as they are written, with no regard to night shifts or summer time."""
    occurrences = Occurrences(week, with_nights=False)
    return day_of(week, date, occurrences, occurrences.unchosen(date))


def day_of(
    week: Day, date: datetime.date, occurrences: Occurrences, unchosen: Collection[str] = ()
) -> Day:
    away, hours, workers = away_on(week, date), hours_on(week, date), []
    pauses = {
        id_: replace(pause, id=id_, continues="", **NO_RECURRENCE)
        for id_, pause in rows_on(week.pauses, date).items()
    }
    for worker in week.workers:
        own = hours.get(worker.id, [])
        is_on = worker.active and bool(own) and worker.id not in away
        workers.append(replace(_working(worker, own), active=is_on))
        for pause in _times_at_home(worker, own, pauses):
            pauses = {id_: p for id_, p in pauses.items() if not gives_way(p, pause)}
            pauses[pause.id] = pause
    around = occurrences.around(date, unchosen)
    rules = bound_by(week.constraints, around)
    return replace(
        week,
        workers=tuple(workers),
        cares=tuple(occurrence.care for occurrence in around if occurrence.date == date),
        pauses=tuple(pauses.values()),
        constraints=tuple(part for bound in rules for part in parts_in_day(*bound, date)),
        shifts=(),
        absences=(),
        settings=replace(week.settings, date=date),
    )


def require_one_day(day: Day) -> None:
    if day.recurs:
        raise InputError(Fault("This is a standing week. Choose a date of it first."))


def _working(worker: Worker, shifts: Sequence[tuple[float, float]]) -> Worker:
    if not shifts:
        return worker
    return replace(worker, shift_start=shifts[0][0], shift_end=max(end for _, end in shifts))


def _times_at_home(
    worker: Worker, shifts: Sequence[tuple[float, float]], taken: Mapping[str, Pause]
) -> Iterator[Pause]:
    """Two shifts on one date are a split shift."""
    for count, (starts, _) in enumerate(shifts[1:], 1):
        if (ends := max(end for _, end in shifts[:count])) + 1 <= starts:
            yield home_pause(free_id(f"{worker.id}-split", taken), worker, ends, starts)
