import datetime

import pytest

from hhc_core.dashboard.edit.times import moment_near
from hhc_core.model.text.clock import parse_clock
from tests.days import small_day, worker


@pytest.mark.parametrize(
    ("shift", "near", "typed", "meant"),
    [
        ("07:00-21:30", "21:00", "08:00", "08:00"),
        ("07:00-21:30", "21:00", "06:30", "06:30"),
        ("07:00-21:30", "07:30", "21:00", "21:00"),
        ("22:00-30:00", "23:30", "00:15", "24:15"),
        ("22:00-30:00", "24:15", "23:30", "23:30"),
        ("00:00-30:00", "23:30", "00:15", "24:15"),
        ("00:00-30:00", "02:00", "00:15", "00:15"),
    ],
)
def test_a_typed_time_lies_after_midnight_only_on_a_night_shift(shift, near, typed, meant):
    day = small_day(workers=(worker("A", shift),))
    moment = moment_near(day, datetime.time.fromisoformat(typed), parse_clock(near))
    assert moment == parse_clock(meant)
