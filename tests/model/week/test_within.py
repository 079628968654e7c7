import random
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.checking import check_week
from hhc_core.geo.legs import travel_of
from hhc_core.model.tables import Settings
from hhc_core.model.week.whole import WeekPlan, week_on
from hhc_core.model.week.within import for_own_day, within_week
from tests.days import care, pause, rule, small_day, worker
from tests.weeks import DAY, MON, SPRING, TUE, WED, random_week, shift, week_score, written

QUICK = hhc.Options(method="search", iterations=100, time_limit=60)
WASH = care("wash", "06:30-22:00")


def alone(standing, date, kept):
    """The week in which only this date is open."""
    week = week_on(standing, date, kept)
    return replace(week, days={date: week.day_with(date, hhc.day_on(standing, date).care)})


def beside(standing, date, plans):
    return alone(standing, date, {d: (hhc.day_on(standing, d), plan) for d, plan in plans.items()})


def planned(week):
    ((date, day),) = week.days.items()
    tighter = within_week(week, date, travel_of)
    plan = for_own_day(day, tighter, hhc.solve(tighter, QUICK), travel_of)
    assert check_week(week, WeekPlan(days={date: plan})).violations == ()
    return plan


def only_a(*cares, a=None, **tables):
    staff = (worker("A", "06:00-23:00", **a or {}),)
    return small_day(*cares, **{"workers": staff, "settings": Settings(min_rest=660)} | tables)


def test_shifts_are_cut_for_the_rest_before_and_after():
    plans = {MON: written("A wash 22:00"), WED: written("A wash 06:30")}
    a = within_week(beside(only_a(WASH, a={"max_overtime": 30}), TUE, plans), TUE, travel_of)
    assert [(w.shift_start, w.shift_end, w.max_overtime) for w in a.workers] == [(580, 1160, 0)]


def test_the_hour_that_the_clocks_skip_is_no_rest():
    week = only_a(WASH, settings=Settings(min_rest=660, timezone="Europe/Paris"))
    sunday = beside(week, SPRING + DAY, {SPRING: written("A wash 22:00")})
    assert within_week(sunday, SPRING + DAY, travel_of).worker["A"].shift_start == 640


@pytest.mark.parametrize(
    ("terms", "is_planned"),
    [
        ({"max_days": 2}, True),
        ({"max_days": 1}, False),
        ({"max_week_hours": 1.67}, True),
        ({"max_week_hours": 1.66}, False),
        ({"max_week_hours": 0.5}, False),
    ],
)
def test_the_weeks_hours_and_days_are_shared_with_its_other_dates(terms, is_planned):
    week = beside(only_a(WASH, a=terms), TUE, {MON: written("A wash 09:00")})
    assert bool(planned(week).visits()) == is_planned


@pytest.mark.parametrize(
    ("times", "apart", "is_planned"), [(2, 1, True), (1, 1, False), (2, 2, False)]
)
def test_a_movable_visit_is_not_made_too_often_or_too_soon(times, apart, is_planned):
    standing = only_a(replace(WASH, times_a_week=times, min_days_apart=apart))
    week = week_on(
        standing, TUE, {MON: (hhc.day_on(standing, MON, ["wash"]), written("A wash 09:00"))}
    )
    assert bool(planned(replace(week, days={TUE: week.days[TUE]})).visits()) == is_planned


@pytest.mark.parametrize("commute_is_work", [True, False])
@pytest.mark.parametrize(
    "tables",
    [
        {"pauses": (pause("early", "A", "07:00-07:30"), pause("late", "A", "21:00-21:30"))},
        {"shifts": (shift("A", "06:00-07:00"), shift("A", "08:00-23:00"))},
        {"shifts": (shift("A", "06:00-20:00"), shift("A", "21:00-23:00"))},
        {"shifts": (shift("A", "06:00-09:00"), shift("A", "12:00-23:00"))},
    ],
)
def test_pauses_that_fall_into_the_rest_are_still_taken(tables, commute_is_work):
    week = only_a(WASH, a={"commute_is_work": commute_is_work})
    days = {date: hhc.day_on(week, date) for date in (MON, WED)}
    kept = {MON: (days[MON], written("A wash 22:00")), WED: (days[WED], written("A wash 06:30"))}
    assert planned(alone(replace(week, **tables), TUE, kept)).unassigned == ()


@pytest.mark.parametrize(
    ("tie", "night", "windows"),
    [
        (rule("gap", "turn", "wash", min_minutes=360, max_minutes=420), "27:00", [(540, 600)]),
        (rule("after", "turn", "wash", min_minutes=360), "27:00", [(570, 720)]),
        (rule("no_overlap", "turn", "wash"), "30:30", [(360, 360), (420, 720)]),
        (rule("gap", "turn", "wash", min_minutes=700), "27:00", None),
        (rule("all_or_none", "turn", "wash"), None, None),
    ],
)
def test_a_rule_with_a_visit_of_the_night_narrows_the_window(tie, night, windows):
    turn = care("turn", "02:00-06:30", weekdays=(1,), worker=("N",))
    week = small_day(
        turn,
        care("wash", "06:00-12:00", "Q", weekdays=(1,)),
        workers=(worker("N", "22:00-08:00+1"), worker("D", "05:00-15:00")),
        constraints=(tie,),
    )
    monday = written(f"N turn {night}") if night else written(left_out=["turn"])
    tuesday = beside(week, TUE, {MON: monday})
    wash = within_week(tuesday, TUE, travel_of).care["wash"]
    assert (wash.windows if wash.active else None) == windows
    assert len(planned(tuesday).unassigned) == (windows is None)


@pytest.mark.parametrize("seed", range(12))
def test_dates_planned_alone_in_any_order_keep_the_weeks_limits(seed):
    standing = random_week(seed)
    # A day cannot be made to plan a care just because another date has planned its partner.
    rules = tuple(r for r in standing.constraints if r.kind not in ("sync", "all_or_none"))
    standing, kept = replace(standing, constraints=rules), {}
    whole = week_on(standing, MON + 7 * DAY * (seed % 2))
    for date in random.Random(seed).sample(whole.dates, 7):
        week = alone(standing, date, kept)
        kept[date] = week.days[date], planned(week)
    week_score(whole, WeekPlan(days={date: plan for date, (_, plan) in kept.items()}))
