"""Between minutes after midnight and the browser's time fields."""

import datetime

from hhc_core.model.text.clock import DAY_MINUTES


def time_of(minutes: float) -> datetime.time:
    return datetime.time(*divmod(round(minutes) % DAY_MINUTES, 60))


def minutes_of(time: datetime.time) -> float:
    return 60 * time.hour + time.minute
