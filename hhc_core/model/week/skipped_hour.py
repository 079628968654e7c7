"""Keeps a day's work out of the hour that does not exist when the clocks go forward."""

import datetime
import math
from dataclasses import replace
from typing import TypeVar

from hhc_core.model.day import Day
from hhc_core.model.tables import Care, Pause, Worker
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.week.clock_change import ClockChange, clock_change

_Timed = TypeVar("_Timed", Care, Pause)


def without_skipped_hour(day: Day, date: datetime.date) -> Day:
    """That hour becomes a pause for all who work across it, so it is neither used nor paid."""
    change = clock_change(day.settings, date)
    if change is None or change.skipped <= 0:
        return day
    workers = tuple(_shift_clear_of(change, worker) for worker in day.workers)
    pauses = [_window_clear_of(change, pause) for pause in day.pauses]
    pauses += [
        Pause(
            id=skipped_hour_id(worker),
            worker=worker.id,
            duration=change.skipped,
            earliest_start=change.leaves,
            latest_start=change.leaves,
        )
        for worker in workers
        if worker.shift_start < change.leaves < worker.shift_end < math.inf
        and skipped_hour_id(worker) not in day.pause
    ]
    cares = tuple(_care_clear_of(change, care) for care in day.cares)
    return replace(day, workers=workers, cares=cares, pauses=tuple(pauses))


def skipped_hour_id(worker: Worker) -> str:
    return f"{worker.id}-clocks-go-forward"


def _shift_clear_of(change: ClockChange, worker: Worker) -> Worker:
    starts, ends = worker.shift_start, worker.shift_end
    starts = change.lands if change.leaves <= starts < change.lands else starts
    ends = change.leaves if change.leaves < ends <= change.lands else ends
    return replace(worker, shift_start=starts, shift_end=max(starts, ends))


def _window_clear_of(change: ClockChange, row: _Timed) -> _Timed:
    opens, closes = _cleared(change, row, row.earliest_start, row.latest_start)
    return replace(row, earliest_start=opens, latest_start=closes)


def _care_clear_of(change: ClockChange, care: Care) -> Care:
    others = tuple(_cleared(change, care, *window) for window in care.other_windows)
    return replace(_window_clear_of(change, care), other_windows=others)


def _cleared(
    change: ClockChange, row: Care | Pause, opens: float, closes: float
) -> tuple[float, float]:
    """02:30 becomes 03:30, the same moment as on any other night.

    What could only run into the skipped hour may start as soon as that is over.
    """
    to_end = row.duration if isinstance(row, Care) and row.ends_in_window else 0
    last_start = closes - to_end
    if change.leaves <= opens < change.lands:
        opens, last_start = opens + change.skipped, last_start + change.skipped
    elif opens < change.leaves <= last_start < change.lands:
        last_start += change.skipped
    elif opens < change.leaves < opens + row.duration:
        last_start = max(last_start, change.lands)
    return round(opens, DECIMALS), round(last_start + to_end, DECIMALS)
