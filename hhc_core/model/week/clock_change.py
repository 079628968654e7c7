"""Summer time. A day's times are what the clock on the wall shows, so a night can lose an hour."""

import datetime
import zoneinfo
from bisect import bisect_left
from dataclasses import dataclass
from functools import cache

from hhc_core.model.tables import Settings
from hhc_core.model.text.clock import LAST_MINUTE


@dataclass(frozen=True)
class ClockChange:
    """The clocks jump from `leaves` to `lands`. Both count from some date's midnight."""

    leaves: float
    lands: float

    @property
    def skipped(self) -> float:
        """The minutes that do not exist. It is negative where the clocks go back."""
        return self.lands - self.leaves

    def elapsed(self, time: float) -> float:
        """The time on a clock that was not changed. One that occurs twice means the first."""
        if time < self.leaves:
            return time
        return max(self.leaves, time - self.skipped)


def clock_change(settings: Settings, date: datetime.date) -> ClockChange | None:
    """The change, if any, within a week of a date, on that date's clock."""
    return _change_near(settings.timezone, date) if settings.timezone else None


def minutes_between(settings: Settings, date: datetime.date, start: float, end: float) -> float:
    """The minutes that truly pass between two times on a date's clock."""
    change = clock_change(settings, date)
    return change.elapsed(end) - change.elapsed(start) if change else end - start


def time_after(settings: Settings, date: datetime.date, time: float, minutes: float) -> float:
    """What a date's clock shows so many true minutes after a time, or before it if negative.

    Where the clocks go back, it ignores the hour that is gained, and so errs on the safe side.
    """
    change = clock_change(settings, date)
    if change is None or change.skipped < 0:
        return time + minutes
    elapsed = change.elapsed(time) + minutes
    return elapsed + change.skipped * (elapsed > change.leaves)


def rest_lost(settings: Settings, date: datetime.date, earliest: float, latest: float) -> float:
    """The minutes that a change removes between two times on a date's clock, or 0."""
    change = clock_change(settings, date)
    return max(0, min(latest, change.lands) - max(earliest, change.leaves)) if change else 0


@cache
def _change_near(timezone: str, date: datetime.date) -> ClockChange | None:
    midnight = datetime.datetime.combine(date, datetime.time(), zoneinfo.ZoneInfo(timezone))

    def offset(time: int) -> float:
        ahead = (midnight + datetime.timedelta(minutes=time)).utcoffset()
        return ahead.total_seconds() / 60 if ahead else 0

    times = range(-LAST_MINUTE, LAST_MINUTE)
    before = offset(times[0])
    if not (skipped := offset(times[-1]) - before):
        return None
    # A time that is skipped or repeated still has the old offset.
    first_new = times[bisect_left(times, True, key=lambda time: offset(time) != before)]
    leaves = first_new - max(0, skipped)
    return ClockChange(leaves, leaves + skipped)
