from collections import Counter
from dataclasses import replace
from functools import partial

import pytest

import hhc_core as hhc
from hhc_core.checking import check_week
from hhc_core.model.editing.edits import add_row, delete_row
from hhc_core.model.tables import Absence, Settings
from hhc_core.model.week.cautions import week_cautions
from hhc_core.model.week.clock_change import minutes_between, rest_lost
from hhc_core.model.week.from_now_on import from_now_on
from hhc_core.model.week.recurrence import rows_on
from hhc_core.model.week.standing import calendar_day
from hhc_core.model.week.whole import week_on
from hhc_core.store.store import Store
from hhc_core.store.weeks import Weeks
from tests.days import QUICK, care, rule, small_day, worker
from tests.model.test_week import changing, on
from tests.weeks import (
    AUTUMN,
    DATES,
    DAY,
    MON,
    SPRING,
    SUN,
    TUE,
    WED,
    random_week,
    shift,
    week_plan,
    written,
)

NIGHT, DAYTIME = worker("N", "22:00-07:00+1"), worker("D", "07:00-15:00")
TURN = care("turn", "02:00-02:30")
PARIS = Settings(timezone="Europe/Paris")


def nights(*cares, **tables):
    return small_day(*cares, **{"workers": (NIGHT, DAYTIME)} | tables)


def opening(week, date):
    return {own.id: own.earliest_start for own in hhc.day_on(week, date).active_cares}


# On Monday, D starts at midnight and does that date's own visit.
TWO_ON_MONDAY = nights(TURN, shifts=(shift("D", "00:00-08:00", 0), shift("D", "07:00-15:00", 1)))


def test_a_visit_after_midnight_stands_under_the_night_shift_that_does_it():
    week = nights(replace(TURN, weekdays=(1,), preferred_start=130, other_windows=((200, 210),)))
    assert [opening(week, date) for date in (MON, TUE)] == [{"turn": 1560}, {}]
    moved = hhc.day_on(week, MON).care["turn"]
    assert (moved.preferred_start, moved.windows) == (1570, [(1560, 1590), (1640, 1650)])
    assert hhc.solve(hhc.day_on(week, MON), QUICK).teams() == {"turn": ("N",)}
    assert calendar_day(week, TUE).care["turn"].earliest_start == 120


def test_sunday_gets_next_mondays_and_the_week_says_where_its_own_are():
    week = week_on(nights(replace(TURN, weekdays=(0,))), MON)
    assert [date for date, day in week.days.items() if day.cares] == [SUN]
    (warning,) = week_cautions(week)
    assert "Sunday 28 February 2027 can do turn. That belongs to the plan of the week" in str(
        warning
    )


def test_a_visit_that_last_sundays_plan_lacks_is_not_passed_over_in_silence():
    week = nights(TURN)
    for plan, warnings in ((written("N turn 26:00"), []), (written(), ["which leaves it out."])):
        sunday = {MON - DAY: (hhc.day_on(week, MON - DAY), plan)}
        told = week_cautions(week_on(week, MON, sunday))
        assert [fault.message.rpartition(", ")[2] for fault in told] == warnings


@pytest.mark.parametrize(
    ("visit", "staff", "moves"),
    [
        (TURN, (NIGHT, worker("D", "01:00-09:00")), False),
        (TURN, (replace(NIGHT, active=False), DAYTIME), False),
        (TURN, (replace(NIGHT, shift_end=1570), DAYTIME), False),
        (TURN, (replace(DAYTIME, shift_end=float("inf")),), False),
        (replace(TURN, worker=("N",)), (NIGHT, worker("D", "01:00-09:00")), True),
        (replace(TURN, skills=(("nurse",),)), (NIGHT, DAYTIME), False),
        (replace(TURN, skills=(("any",),) * 2), (NIGHT, DAYTIME), False),
        (replace(TURN, max_late=600), (NIGHT, DAYTIME), True),
        (replace(TURN, other_windows=((600, 660),)), (NIGHT, DAYTIME), False),
        (care("turn", "06:00-07:00"), (NIGHT, DAYTIME), True),  # D needs time to get there.
    ],
)
def test_it_moves_only_if_its_own_date_cannot_do_it_and_the_night_can(visit, staff, moves):
    assert (opening(nights(visit, workers=staff), TUE)["turn"] >= 1440) == moves


def test_it_gets_another_id_only_beside_the_dates_own_visit():
    assert opening(TWO_ON_MONDAY, MON) == {"turn": 120, "turn+1": 1560}
    assert [opening(TWO_ON_MONDAY, date) for date in (TUE, SUN)] == [{"turn": 1560}, {}]


def test_its_time_is_regular_whichever_shift_does_it():
    plan = week_plan(written("D turn 02:00", "N turn+1 26:10"), *["N turn 26:05"] * 5)
    verdict = check_week(week_on(TWO_ON_MONDAY, MON), plan)
    assert (verdict.violations, verdict.figures.spread) == ((), {"turn": 10})


def test_an_absence_of_the_patient_goes_by_the_visits_own_date():
    week = nights(TURN, absences=(Absence(id="ward", who="P", first_date=TUE, last_date=TUE),))
    assert [opening(week, date) for date in (MON, TUE)] == [{}, {"turn": 1560}]


def test_a_kept_day_decides_so_that_no_visit_is_lost_or_doubled():
    visit = replace(TURN, weekdays=(1,))
    with_nights, without = nights(visit), nights(visit, workers=(DAYTIME,))
    for before, now, on_tuesday in ((without, with_nights, ["turn"]), (with_nights, without, [])):
        past = {MON: (hhc.day_on(before, MON), written())}
        assert list(week_on(now, MON, past).days[TUE].care) == on_tuesday
    ahead = {TUE: (hhc.day_on(without, TUE), written())}
    assert week_on(with_nights, MON, ahead).days[MON].cares == ()


def test_a_rule_binds_the_visits_of_one_date_of_the_calendar():
    doses = TURN, care("dawn", "05:00-05:30"), care("noon", "12:00-13:00")
    week = nights(*doses, constraints=(rule("gap", "turn", "dawn", "noon", min_minutes=120),))
    assert [own.cares for own in hhc.day_on(week, TUE).constraints] == [("turn", "dawn")]
    overnight = week_on(week, MON).overnight
    assert [own.dates for own in overnight] == [
        (date - DAY, date - DAY, date) for date in DATES[1:]
    ]


def test_a_maximum_does_not_reach_over_a_visit_that_another_day_has():
    cares = care("a", "01:00-01:00", needs="nurse"), TURN, care("b", "03:00-03:00", needs="nurse")
    early = worker("D", "00:00-08:00", skills=("nurse",))
    week = nights(
        cares[0],
        replace(TURN, worker=("N",)),
        cares[2],
        workers=(NIGHT, early),
        constraints=(rule("sync", "a", "turn", "b", min_minutes=60),),
    )
    assert hhc.day_on(week, TUE).constraints == (rule("gap", "a", "b", min_minutes=60),)


@pytest.mark.parametrize("seed", range(40))
def test_every_visit_stands_under_exactly_one_date(seed):
    week = random_week(seed)
    dates = [MON - DAY, *DATES]
    held = Counter(
        (own.id.removesuffix("+1"), date + DAY * (own.earliest_start >= 1440))
        for date in dates
        for own in hhc.day_on(week, date).active_cares
    )
    wanted = [(own.id, date) for date in DATES for own in calendar_day(week, date).active_cares]
    assert {visit: n for visit, n in held.items() if visit[1] in DATES} == dict.fromkeys(wanted, 1)
    whole = week_on(week, MON)
    for date in DATES:
        alone = hhc.day_on(week, date)
        assert whole.day_with(date, alone.care).cares == alone.cares


@pytest.mark.parametrize(
    "change",
    [
        changing("cares", "turn", duration=20),
        changing("cares", "turn", earliest_start=1620, latest_start=1650),
        lambda day: delete_row(day, "cares", day.care["turn"]),
    ],
)
def test_from_now_on_changes_this_night_and_later_ones_alone(change):
    week, before = nights(TURN), hhc.day_on(nights(TURN), WED)
    edited = from_now_on(week, WED, before, change(before))
    for date in DATES:
        usual = hhc.day_on(week, date)
        assert hhc.day_on(edited, date) == (change(usual) if date >= WED else usual)


def test_from_now_on_tells_the_two_visits_of_one_day_apart():
    before = hhc.day_on(TWO_ON_MONDAY, MON)
    edited = from_now_on(
        TWO_ON_MONDAY, MON, before, changing("cares", "turn+1", duration=5)(before)
    )
    assert [rows_on(edited.cares, date)["turn"].duration for date in (MON, TUE)] == [30, 5]


def test_from_now_on_carries_a_rule_between_night_visits():
    week = replace(TWO_ON_MONDAY, cares=(TURN, care("dawn", "05:00-05:30")))
    before = hhc.day_on(week, MON)
    after = add_row(before, "constraints", rule("same_worker", "turn+1", "dawn+1"))
    ruled = from_now_on(week, MON, before, after)
    assert ruled.constraints == (rule("same_worker", "turn", "dawn"),)
    before = hhc.day_on(ruled, TUE)
    assert from_now_on(ruled, TUE, before, replace(before, constraints=())).constraints == ()


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (changing("cares", "turn", earliest_start=1410), "is a visit of Wednesday"),
        (partial(add_row, table="constraints", row=rule("gap", "bed", "turn")), "this day only"),
    ],
)
def test_from_now_on_refuses_what_would_mean_something_else_in_the_week(change, told):
    week = nights(TURN, care("bed", "22:30-23:00"))
    before = hhc.day_on(week, TUE)
    with pytest.raises(hhc.InputError, match=told):
        from_now_on(week, TUE, before, change(before))


@pytest.mark.parametrize(
    ("date", "start", "end", "minutes", "lost"),
    [
        (SPRING, 1320, 1860, 480, 60),
        (SPRING, 1320, 1560, 240, 0),
        (SPRING, 1620, 1860, 240, 0),
        (SPRING + DAY, -120, 420, 480, 60),
        (SPRING - DAY, 1320, 1860, 540, 0),
        (AUTUMN, 1320, 1860, 600, 0),
        (AUTUMN, 1320, 1590, 270, 0),
    ],
)
def test_true_minutes(date, start, end, minutes, lost):
    assert minutes_between(PARIS, date, start, end) == minutes
    assert rest_lost(PARIS, date, start, end) == lost
    assert minutes_between(Settings(), date, start, end) == end - start


def test_nothing_is_planned_or_paid_in_the_hour_that_does_not_exist():
    visits = care("before", "01:20-01:30"), TURN, care("across", "01:50-01:50", duration=15)
    day = hhc.day_on(nights(*visits, settings=PARIS), SPRING)
    plan = hhc.solve(day, QUICK)
    assert plan.unassigned == ()
    for id, start in plan.starts().items():
        assert start + day.care[id].duration <= 1560 or start >= 1620
    figures = hhc.check(day, plan).figures
    starts = plan.starts()
    assert figures.work == starts["turn"] + 40 - (starts["before"] - 10) - 60


def test_a_change_of_the_clocks_is_told():
    doses = care("first", "01:00-01:15"), care("next", "08:00-09:00")
    gap = rule("gap", "first", "next", min_minutes=420)
    week = nights(*doses, constraints=(gap,), settings=replace(PARIS, break_after=360))
    spring, autumn = (
        " ".join(map(str, week_cautions(week_on(week, date)))) for date in (SPRING, AUTUMN)
    )
    assert "forward at 02:00+1, in N's shift. The time until 03:00+1 does not exist" in spring
    assert "see that a real one is taken" in spring
    assert "may be 60 minutes less" in spring
    assert "back at 03:00+1, in N's shift. A working day across that time is 60 minutes" in autumn
    assert "clock" not in " ".join(map(str, week_cautions(week_on(week, MON))))


def test_a_rule_whose_movable_care_was_not_chosen_gets_no_warning():
    doses = care("first", "01:00-01:15"), care("next", "08:00-09:00", times_a_week=1)
    gap = rule("gap", "first", "next", min_minutes=420)
    week = week_on(nights(*doses, constraints=(gap,), settings=PARIS), SPRING)
    week = replace(week, days={date: week.day_with(date, ()) for date in week.days})
    assert "between them" not in " ".join(map(str, week_cautions(week)))


def test_an_edit_from_now_on_of_a_stored_night_reaches_the_next_nights(tmp_path):
    store = Store(tmp_path)
    weeks, week = Weeks(store), store.create("Week", nights(TURN), "Made")
    entry = store.load(weeks.open_day(week, on(1))).entry
    weeks.edit_from_now_on(entry, "Shorter", changing("cares", "turn", duration=10))
    days = (store.load(weeks.open_day(week, on(days))).day for days in (0, 1, 2))
    assert [[(c.earliest_start, c.duration) for c in day.cares] for day in days] == [
        [(1560, 30)],
        [(1560, 10)],
        [(1560, 10)],
    ]
