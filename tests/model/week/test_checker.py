import csv
import random
from collections import Counter
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.checking import check_week
from hhc_core.files.week_plan_file import read_week_plan
from hhc_core.model.tables import Absence, Patient, Place, Settings
from hhc_core.model.text.clock import clock
from hhc_core.model.week.whole import WeekPlan, week_on
from tests.days import SHARED, care, needs_public_data, rule, small_day, worker
from tests.weeks import (
    AUTUMN,
    DAY,
    FRI,
    MON,
    SPRING,
    SUN,
    TUE,
    WED,
    WEEK_ANSWERS,
    WEEK_CASES,
    judged_by_another,
    shift,
    week_case,
    week_plan,
    week_score,
    written,
)

ROTA = SHARED / "benchmarks" / "rota"
WASH = care("wash", "09:00-12:00", weekdays=(0, 1, 2))
THREE_WASHES = week_plan("A wash 09:00", "A wash 09:30", "A wash 10:00")
SHOWER = care("shower", times_a_week=2, min_days_apart=2)


def standing(*cares, a=None, tables=None, **settings):
    staff = (worker("A", "00:00-23:59", **a or {}), worker("B", "00:00-23:59"))
    return small_day(
        *cares, **{"workers": staff, "settings": Settings(**settings)} | (tables or {})
    )


def kept(week, date, plan):
    return {date: (hhc.day_on(week, date, {*plan.visits(), "shower"}), plan)}


def sentences(week, plan):
    return [violation.sentence for violation in check_week(week, plan).violations]


def broken(week, plan):
    return [violation.rule for violation in check_week(week, plan).violations]


def test_the_cost_is_the_days_with_faces_regularity_and_unworked_contract_hours():
    terms = {"hourly_pay": 30, "contract_hours": 3}
    week = week_on(standing(WASH, a=terms, face_weight=7, regularity_weight=0.5, pay_weight=2), WED)
    figures = check_week(week, week_plan("A wash 09:00", "B wash 09:30", "A wash 10:00")).figures
    assert [day.cost for day in figures.days.values()] == [70, 20, 70]
    assert (figures.work, figures.shortfall) == ({"A": 100, "B": 50}, {"A": 80, "B": 0})
    assert (figures.money, figures.shortfall_pay) == (90, 40)
    assert (figures.faces, figures.spread) == ({"P": {"A", "B"}}, {"wash": 60})
    assert figures.cost == 160 + 2 * 40 + 7 * 2 + 0.5 * 60


def test_usual_workers_and_places_are_no_new_faces():
    tables = {
        "patients": (Patient(id="P", x=10, y=0, usual_workers=("A",)),),
        "places": (Place(id="lab", x=0, y=5),),
    }
    lab = care("lab", "09:00-12:00", "lab", weekdays=(3,))
    week = week_on(standing(WASH, lab, tables=tables), MON)
    plan = week_plan("A wash 09:00", "B wash 09:00", "A wash 09:00", "A lab 09:00")
    assert check_week(week, plan).figures.new_faces == 1


def test_whoever_came_in_the_two_weeks_before_is_familiar():
    week = standing(WASH, face_weight=10)
    earlier = kept(week, MON - 14 * DAY, written("A wash 09:00"))
    earlier |= kept(week, WED - 21 * DAY, written("B wash 09:00"))
    known = week_on(week, MON, earlier)
    assert known.days[WED].patient["P"].usual_workers == ("A",)
    assert (
        week_score(known, THREE_WASHES)[1] == week_score(week_on(week, MON), THREE_WASHES)[1] - 10
    )


@pytest.mark.parametrize(
    ("within", "beyond", "sentence"),
    [
        (
            {"max_week_hours": 2.5},
            {"max_week_hours": 2.4},
            "A works 2 h 30 in the week of Monday 1 March, but may work 2 h 24 at most.",
        ),
        (
            {"max_days": 3},
            {"max_days": 2},
            "A works on 3 days in the week of Monday 1 March, but may work on 2 at most.",
        ),
    ],
)
def test_weekly_limits(within, beyond, sentence):
    assert sentences(week_on(standing(WASH, a=within), MON), THREE_WASHES) == []
    assert sentences(week_on(standing(WASH, a=beyond), MON), THREE_WASHES) == [sentence]


def test_kept_dates_count_but_what_is_wrong_among_them_alone_is_not_this_plans_fault():
    week = standing(WASH, a={"max_days": 1, "max_week_hours": 1}, min_rest=1430)
    past = kept(week, MON, written("A wash 09:00")) | kept(week, TUE, written("A wash 08:00"))
    rest_of_week = week_on(week, MON, past)
    assert MON not in rest_of_week.days
    verdict = check_week(rest_of_week, week_plan(None, None, "B wash 10:00"))
    assert (verdict.violations, verdict.figures.spread) == ((), {"wash": 120})
    assert verdict.figures.work == {"A": 100, "B": 50}
    again = week_plan(None, None, "A wash 10:00")
    assert broken(rest_of_week, again) == ["max_week_hours", "max_days"]


def test_the_dates_are_those_of_the_week_and_the_past_stays():
    week = standing(WASH)
    plan = week_plan("B wash 09:00", None, "A wash 08:00", None, None, None, None, written())
    assert sentences(week_on(week, MON, kept(week, MON, written("A wash 09:00"))), plan) == [
        "Monday 1 March: Its plan was to be kept, but has been changed.",
        "Tuesday 2 March: It has visits to make, but no plan.",
        "Monday 8 March: It has a plan, but is not a date of this week's planning.",
        "Wednesday 3 March: wash starts at 08:00, but must start within 09:00–12:00.",
    ]


def test_a_plan_that_names_a_stranger_has_no_figures():
    verdict = check_week(week_on(standing(WASH), MON), week_plan(*["Z wash 09:00"] * 3))
    assert (verdict.holds, verdict.figures) == (False, None)


def test_the_stated_cost_is_checked():
    week = week_on(standing(WASH), MON)
    assert broken(week, replace(THREE_WASHES, cost=60)) == []
    assert broken(week, replace(THREE_WASHES, cost=59)) == ["cost"]


def evening_and_morning(evening, morning, **more):
    cares = care("bed", "20:00-23:00", weekdays=(evening,)), care("up", "00:00-09:00")
    return standing(cares[0], replace(cares[1], weekdays=(morning,)), min_rest=660, **more)


def test_rest_runs_from_being_back_to_setting_off():
    week = week_on(evening_and_morning(0, 1), MON)
    assert sentences(week, week_plan("A bed 21:00", "A up 08:50")) == []
    assert sentences(week, week_plan("A bed 21:00", "A up 08:49")) == [
        "A works until 21:40 on Monday 1 March, and from 08:39 on Tuesday 2 March. "
        "That is 10 h 59 of rest, and not 11 h 00."
    ]
    free = week_on(evening_and_morning(0, 1, a={"commute_is_work": False}), MON)
    assert sentences(free, week_plan("A bed 21:00", "A up 08:30")) == []


def test_rest_holds_against_last_sunday_and_next_monday():
    week = evening_and_morning(6, 0)
    plan = WeekPlan(days={MON: written("A up 08:00"), SUN: written("A bed 21:00")})
    assert broken(week_on(week, MON), plan) == []
    around = kept(week, MON - DAY, plan.days[SUN]) | kept(week, SUN + DAY, plan.days[MON])
    verdict = check_week(week_on(week, MON, around), plan)
    assert [v.dates for v in verdict.violations] == [(MON - DAY, MON), (SUN, SUN + DAY)]
    assert verdict.figures.work["A"] == 100


@pytest.mark.parametrize(("saturday", "earliest"), [(SPRING, "08:50"), (AUTUMN, "06:50")])
def test_rest_is_in_true_minutes_when_the_clocks_change(saturday, earliest):
    week = week_on(evening_and_morning(5, 6, timezone="Europe/Paris"), saturday)
    for start, rules in ((earliest, []), (earliest.replace(":50", ":49"), ["min_rest"])):
        plan = week_plan("A bed 20:00", f"A up {start}", monday=saturday)
        assert [rule for rule in broken(week, plan) if rule != "pauses taken"] == rules


def test_nobody_is_in_two_places_across_midnight():
    cares = care("late", "23:00-26:00", weekdays=(0,)), care("early", "00:00-03:00", weekdays=(1,))
    shifts = shift("A", "20:00-04:00+1", 0), shift("A", "00:00-08:00", 1)
    week = week_on(standing(*cares, tables={"shifts": shifts}), MON)
    assert broken(week, week_plan("A late 24:00", "A early 00:50")) == []
    assert broken(week, week_plan("A late 24:00", "A early 00:49")) == ["overlap"]


@pytest.mark.parametrize(
    ("days", "rules", "left_out"),
    [
        ((0, 2), [], 0),
        ((0, 1), ["min_days_apart"], 0),
        ((0, 2, 4), ["times_a_week"], 0),
        ((3,), [], 1),
        ((), [], 2),
    ],
)
def test_a_movable_care_is_counted_over_the_week(days, rules, left_out):
    week = week_on(standing(SHOWER), MON)
    plan = week_plan(*("A shower 09:00" if day in days else None for day in range(7)))
    assert broken(week, plan) == rules
    assert check_week(week, plan).figures.left_out == (0, left_out, 0)


@pytest.mark.parametrize("times_listed", [0, 1, 3])
def test_a_missed_visit_costs_once_however_often_it_is_listed(times_listed):
    week = week_on(standing(replace(SHOWER, skip_cost=50)), MON)
    plan = week_plan("A shower 09:00", *[written(left_out=["shower"])] * times_listed)
    assert week_score(week, plan) == ((0, 0, 0), 70)


def test_a_visit_that_the_past_missed_can_be_made_up_for():
    week = standing(SHOWER)
    past = kept(week, MON, written("A shower 09:00")) | kept(
        week, TUE, written(left_out=["shower"])
    )
    week = week_on(week, MON, past)
    assert week_score(week, WeekPlan(days={FRI: written("A shower 09:00")})) == ((0, 0, 0), 40)


def test_visits_made_before_an_absence_was_known_are_not_too_many():
    ward = Absence(id="ward", who="P", first_date=WED + DAY, last_date=SUN)
    week = week_on(standing(SHOWER, tables={"absences": (ward,)}), MON)
    plan = week_plan("A shower 09:00", None, "A shower 09:00")
    assert broken(week, plan) == broken(week, replace(plan, repaired_from=WED)) == ["times_a_week"]
    assert broken(week, replace(plan, repaired_from=WED + DAY)) == []


def test_absence_lowers_the_contract_by_the_days_available():
    away = Absence(id="leave", who="A", first_date=MON, last_date=WED)
    tables = {"shifts": (shift("A", "08:00-16:00", 0, 2, 3, 4, 5),), "absences": (away,)}
    week = week_on(standing(a={"contract_hours": 30}, tables=tables), MON)
    assert week.contract_minutes == {"A": 18 * 60, "B": 0}


def test_a_rule_holds_between_a_night_visit_and_the_next_morning():
    doses = care("first", "02:00-04:00", weekdays=(1,)), care("next", "08:00-10:00", weekdays=(1,))
    week = small_day(
        *doses,
        workers=(worker("A", "22:00-06:00+1"), worker("B", "07:00-15:00")),
        constraints=(rule("gap", "first", "next", min_minutes=360),),
    )
    assert sentences(week_on(week, MON), week_plan("A first 27:00", "B next 09:00")) == []
    assert sentences(week_on(week, MON), week_plan("A first 27:00", "B next 08:59")) == [
        "next starts at least 360 minutes after first starts. But first is at 03:00+1 on "
        "Monday 1 March with A; next is at 08:59 on Tuesday 2 March with B."
    ]


def recorded_rotas():
    with (ROTA / "records.csv").open(encoding="utf-8") as file:
        return {record["week"]: record for record in csv.DictReader(file)}


@needs_public_data
@pytest.mark.parametrize("name", ["8-1", "8-2"])
def test_the_recorded_rotas_hold_at_their_cost(name):
    week = week_on(hhc.read_day(ROTA / name).day, MON)
    verdict, record = (
        check_week(week, read_week_plan(ROTA / f"{name}.json")),
        recorded_rotas()[name],
    )
    assert (verdict.violations, verdict.figures.left_out) == ((), (0, 0, 0))
    assert verdict.figures.cost == pytest.approx(float(record["rota_cost"]), abs=0.051)
    assert verdict.figures.unavoidable == pytest.approx(float(record["floor"]), abs=0.051)


def careless_plan(rng, week):
    """Each date holds, but its movable cares and its workers are drawn with no eye on the week."""
    days = {}
    for date in week.days:
        day = week.day_with(date, [care for care in week.movable if rng.random() < 0.35])
        visits = []
        for own in sorted(day.cares, key=lambda own: own.earliest_start):
            start = clock(rng.choice([own.earliest_start, own.latest_start]))
            tried = [*visits, f"{rng.choice(day.on_duty).id} {own.id} {start}"]
            if {v.rule for v in hhc.check(day, written(*tried)).violations} <= {"coverage"}:
                visits = tried
        days[date] = written(*visits, left_out=day.care.keys() - written(*visits).visits().keys())
    return WeekPlan(days=days)


@needs_public_data
def test_another_checker_accepts_the_same_weeks_at_the_same_cost():
    rng, seen = random.Random(1), Counter()
    for name in WEEK_ANSWERS:
        week = week_case(name)
        for plan in (careless_plan(rng, week) for _ in range(10)):
            violations = check_week(week, plan).violations
            seen.update({violation.rule for violation in violations} or ["none"])
            if violations:
                with pytest.raises(AssertionError):
                    judged_by_another(WEEK_CASES / name, plan)
            else:
                left_out, cost = judged_by_another(WEEK_CASES / name, plan)
                assert week_score(week, plan) == (left_out, pytest.approx(cost, abs=0.001))
    assert seen["none"] > 15
    assert {"max_week_hours", "max_days", "min_rest", "times_a_week", "min_days_apart"} < set(seen)
