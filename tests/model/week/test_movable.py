from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

import hhc_core as hhc
from hhc_core.model.schema.cautions import table_cautions
from hhc_core.model.tables import Absence, Patient, Place, Settings
from hhc_core.model.week.whole import week_on
from tests.days import care, rule, small_day, worker
from tests.weeks import DATES, DAY, FRI, MON, SUN, THU, TUE, WED, written

WORKDAYS = (0, 1, 2, 3, 4)


def weekdays_of(week, id="shower"):
    return [d.weekday() for d in DATES if id in {c.id for c in hhc.day_on(week, d).active_cares}]


def away(first, last):
    return (Absence(id="ward", who="P", first_date=first, last_date=last),)


def test_times_a_week_alone_makes_a_standing_week():
    assert small_day(care("shower", times_a_week=2)).recurs


@pytest.mark.parametrize(
    ("weekdays", "times", "apart"),
    [((), 1, 1), ((), 2, 3), ((), 3, 2), ((), 7, 1), (WORKDAYS, 2, 2), (WORKDAYS, 3, 2)],
)
def test_dates_planned_alone_share_out_a_movable_care(weekdays, times, apart):
    week = small_day(care("shower", weekdays=weekdays, times_a_week=times, min_days_apart=apart))
    days = weekdays_of(week)
    assert len(days) == times
    assert set(days) <= set(weekdays or range(7))
    assert all(later - earlier >= apart for earlier, later in pairwise(days))
    assert [date.weekday() for date in week_on(week, MON).spread("shower")] == days
    assert "shower" in hhc.day_on(week, MON + (70 + days[0]) * DAY).care


def test_the_dates_are_evenly_loaded_and_one_patients_cares_coincide():
    patients = tuple(Patient(id=f"P{n}", x=1, y=1) for n in range(200))
    cares = (
        care(f"{p.id} {what}", patient=p.id, weekdays=WORKDAYS, times_a_week=2)
        for p in patients
        for what in ("shower", "shopping")
    )
    week = small_day(*cares, patients=patients)
    for date in DATES[:5]:
        visits = Counter(own.patient for own in hhc.day_on(week, date).cares)
        assert 65 <= len(visits) <= 95
        assert set(visits.values()) == {2}


def test_a_delivery_falls_on_the_date_of_its_sample():
    week = small_day(
        care("sample", times_a_week=1),
        care("delivery", "10:00-12:00", "lab", times_a_week=1),
        places=(Place(id="lab", x=1, y=1),),
        constraints=(rule("all_or_none", "sample", "delivery"),),
    )
    assert weekdays_of(week, "sample") == weekdays_of(week, "delivery")


def test_a_date_has_what_the_week_chose_and_the_week_has_every_candidate():
    week = small_day(
        care("shower", weekdays=WORKDAYS, times_a_week=1),
        care("dose"),
        constraints=(rule("no_overlap", "shower", "dose"),),
    )
    whole = week_on(week, MON)
    assert [date for date, day in whole.days.items() if "shower" in day.care] == DATES[:5]
    for chosen, cares, rules in (({"shower"}, ["shower", "dose"], 1), ((), ["dose"], 0)):
        day = hhc.day_on(week, TUE, chosen)
        assert (list(day.care), len(day.constraints)) == (cares, rules)
        assert day == whole.day_with(TUE, chosen)


@pytest.mark.parametrize(
    ("first", "last", "times"), [(MON, MON, 3), (MON, TUE, 2), (TUE, FRI, 1), (MON, SUN, 0)]
)
def test_an_absence_lowers_the_number_in_proportion(first, last, times):
    week = small_day(care("shower", times_a_week=3), absences=away(first, last))
    assert week_on(week, MON).movable["shower"].times == len(weekdays_of(week)) == times


def test_an_absence_later_in_the_week_moves_no_earlier_visit():
    week = small_day(care("shower", times_a_week=3))
    earlier = [day for day in weekdays_of(week) if day < 5]
    assert weekdays_of(replace(week, absences=away(SUN - DAY, SUN))) == earlier[:2]


def test_no_more_is_wanted_than_the_remaining_dates_allow():
    late = care("shower", times_a_week=3, min_days_apart=2, first_date=THU, last_date=THU + 2 * DAY)
    assert week_on(small_day(late), MON).movable["shower"].times == 2


def test_the_spread_counts_the_visits_of_kept_dates():
    week = small_day(care("shower", weekdays=(0, 1, 2), times_a_week=2, min_days_apart=2))
    past = {MON: (hhc.day_on(week, MON, {"shower"}), written("A shower 09:00"))}
    assert week_on(week, MON, past).spread("shower") == [WED]


def test_a_care_that_becomes_movable_in_midweek_keeps_its_fixed_dates():
    daily = care("shower", last_date=TUE)
    week = small_day(daily, care("new", first_date=WED, times_a_week=2, continues="shower"))
    whole = week_on(week, MON)
    held = [date for date, day in whole.days.items() if "shower" in day.care]
    assert (whole.movable, held[:2], len(held)) == ({}, [MON, TUE], 4)


@pytest.mark.parametrize(
    ("tables", "column", "told"),
    [
        ({"cares": (care("C", weekdays=(0, 1), times_a_week=3),)}, "times_a_week", "only 2."),
        ({"cares": (care("C", times_a_week=4, min_days_apart=3),)}, "times_a_week", "3, 3 days"),
        ({"cares": (care("C", min_days_apart=2),)}, "min_days_apart", "no effect"),
        ({"settings": Settings(min_rest=11)}, "min_rest", "Were hours meant?"),
        (
            {"workers": (worker("A", contract_hours=35, max_week_hours=30),)},
            "contract_hours",
            "only 30",
        ),
    ],
)
def test_unlikely_weekly_terms_get_a_warning(tables, column, told):
    (warning,) = table_cautions(replace(small_day(), **tables))
    assert warning.column == column
    assert told in warning.message
