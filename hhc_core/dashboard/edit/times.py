"""Between minutes after midnight and the browser's time fields."""

import datetime

from hhc_core.model.day import Day
from hhc_core.model.text.clock import DAY_MINUTES


def time_of(minutes: float) -> datetime.time:
    return datetime.time(*divmod(round(minutes) % DAY_MINUTES, 60))


def minutes_of(time: datetime.time) -> float:
    return 60 * time.hour + time.minute


def moment_near(day: Day, time: datetime.time, near: float) -> float:
    """A typed time may lie after midnight. The shifts decide that, and then nearness."""
    opens = min((worker.shift_start for worker in day.on_duty), default=0)
    closes = max((w.shift_end + w.max_overtime for w in day.on_duty), default=DAY_MINUTES)
    moments = (
        minutes_of(time) + DAY_MINUTES * days for days in range(int(near // DAY_MINUTES) + 2)
    )
    return min(moments, key=lambda t: (max(0, opens - t, t - closes), abs(t - near)))
