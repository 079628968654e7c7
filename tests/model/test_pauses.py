"""The planner and the checker each decide, with their own code, which pauses bind."""

import math
import random
from dataclasses import replace

import pytest

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker.owed_pauses import owed_pauses
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.tables import Pause, Place, Travel
from tests.days import pause, small_day, worker


def day_of_pauses(rng, count):
    def spot():
        return {"x": rng.randint(0, 25), "y": rng.randint(0, 25)}

    def random_pause(number):
        opens = 470 + 5 * rng.randint(0, 45)
        return Pause(
            id=f"B{number}",
            worker="A",
            duration=rng.choice([5, 10, 12.5, 30]),
            earliest_start=opens,
            latest_start=opens + rng.choice([0, 10, 30, 120]),
            place=rng.choice(["", "", "", "A", "office", "depot"]),
        )

    own = worker("A", end_place=rng.choice(["", "office"]), max_overtime=rng.choice([0, 20]))
    return small_day(
        workers=(replace(own, shift_end=rng.choice([600, 700, 700, math.inf])),),
        places=(Place(id="office", **spot()), Place(id="depot", **spot())),
        pauses=tuple(map(random_pause, range(count))),
        travel=(Travel(origin="A", destination="office", minutes=rng.choice([1, 20, 90])),),
    )


@pytest.mark.parametrize(("count", "days"), [(1, 100), (3, 300), (5, 200), (12, 15)])
def test_the_planner_and_the_checker_keep_the_same_pauses(count, days):
    rng, kept = random.Random(count), []
    for _ in range(days):
        day = day_of_pauses(rng, count)
        travel = travel_times(day)
        owed = owed_pauses(day, day.worker["A"], travel)
        assert set(owed) == set(binding_pauses(day, travel)["A"]), day
        kept.append(len(owed))
    assert min(kept) < count
    assert max(kept) >= min(count, 8)


@pytest.mark.parametrize(
    ("pauses", "expected"),
    [
        ([("08:00-08:09", "P")], []),  # P is ten minutes away.
        ([("08:00-08:10", "P")], ["0"]),
        ([("17:31-17:40", "")], []),  # It would end after the shift.
        ([("17:21-17:30", "P")], []),  # The drive home would.
        ([("12:00-12:10", ""), ("12:05-12:15", "")], ["0"]),
        ([("12:00-13:00", ""), ("12:05-12:15", "")], ["1", "0"]),
        ([("08:05-08:05", ""), ("08:40-08:44", "P")], ["0"]),  # No pause splits a drive.
        ([("08:10-08:10", ""), ("08:40-08:44", "P")], ["0", "1"]),
    ],
)
def test_a_pause_binds_if_it_can_be_taken_on_a_day_with_no_cares(pauses, expected):
    rows = (pause(str(n), "A", window, place=place) for n, (window, place) in enumerate(pauses))
    day = small_day(pauses=tuple(rows))
    travel = travel_times(day)
    assert [p.id for p in owed_pauses(day, day.worker["A"], travel)] == expected
    assert [p.id for p in binding_pauses(day, travel)["A"]] == expected
