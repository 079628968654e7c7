"""Visits after midnight that only the night shift of the date before can make."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.tables import Care, Worker
from hhc_core.model.text.clock import DAY_MINUTES, DECIMALS, LAST_MINUTE
from hhc_core.model.week.recurrence import ONE_DAY, hours_on

_Periods = Sequence[tuple[float, float]]


class Handover:
    """The shifts on either side of the midnight with which a date begins.

    Absences are not looked at. Otherwise a sick call could move a visit to a date that is already
    planned or over, where nobody would see it.
    """

    def __init__(self, week: Day, date: datetime.date) -> None:
        self._week, self._own = week, hours_on(week, date)
        self._nights = {
            worker: nights
            for worker, hours in hours_on(week, date - ONE_DAY).items()
            if (nights := [(a - DAY_MINUTES, b - DAY_MINUTES) for a, b in hours if _is_night(b)])
        }

    def falls_to_the_night(self, care: Care) -> bool:
        """A shift that can be on time is preferred to one that would be late."""
        if not self._nights or not self._can_staff(care, care.allowed_starts, self._nights):
            return False
        if care.earliest_start >= DAY_MINUTES or max(times_of(care)) + DAY_MINUTES >= LAST_MINUTE:
            return False
        is_on_time = self._can_staff(care, care.windows, self._nights)
        return not self._can_staff(
            care, care.windows if is_on_time else care.allowed_starts, self._own
        )

    def _can_staff(self, care: Care, starts: _Periods, hours: Mapping[str, _Periods]) -> bool:
        week = self._week
        banned = week.visited[care.patient].banned_workers
        present = [
            worker
            for worker in (week.worker[id_] for id_ in hours if id_ not in banned)
            if worker.active and _has_time(worker, hours[worker.id], starts, care.duration)
        ]
        able = [
            {
                worker.id
                for worker in present
                if week.is_qualified(worker, skills) and care.assigned_to(place) in ("", worker.id)
            }
            for place, skills in enumerate(care.skills, 1)
        ]
        return all(able) and len(set().union(*able)) >= len(able)


def on_another_clock(care: Care, minutes: float) -> Care:
    """The care with `minutes` added to each of its times."""

    def moved(time: float) -> float:
        return round(time + minutes, DECIMALS)

    return replace(
        care,
        earliest_start=moved(care.earliest_start),
        latest_start=moved(care.latest_start),
        other_windows=tuple((moved(opens), moved(closes)) for opens, closes in care.other_windows),
        preferred_start=None if care.preferred_start is None else moved(care.preferred_start),
        current_start=None if care.current_start is None else moved(care.current_start),
    )


def times_of(care: Care) -> list[float]:
    edges = (edge for window in care.other_windows for edge in window)
    times = (care.earliest_start, care.latest_start, care.preferred_start, care.current_start)
    return [time for time in (*times, *edges) if time is not None]


def _is_night(shift_end: float) -> bool:
    return DAY_MINUTES < shift_end < math.inf


def _has_time(worker: Worker, shifts: _Periods, starts: _Periods, duration: float) -> bool:
    """Travel times are not known here, so a commute that is work is taken to last a minute."""
    drive = 1 if worker.commute_is_work else 0
    return any(
        max(opens, begins + drive) <= min(closes, ends + worker.max_overtime - drive - duration)
        for begins, ends in shifts
        for opens, closes in starts
    )
