"""Weeks through the public API: the cases' answers, and what holds of any random week."""

import random
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.model.tables import Absence, Settings
from hhc_core.model.week.clock_change import clock_change
from tests.days import needs_public_data
from tests.odd_weeks import odd_week
from tests.weeks import (
    DAY,
    MON,
    WEEK_ANSWERS,
    judged_by_another,
    random_week,
    week_case,
    week_score,
)

BRIEF = hhc.Options(iterations=200, time_limit=600)
_ROUNDED = 0.004  # The other checker rounds each day and the week to a thousandth.


@pytest.mark.parametrize("name", WEEK_ANSWERS)
def test_each_case_gets_its_answer(name):
    week, answer = week_case(name), WEEK_ANSWERS[name]
    left_out, cost = week_score(week, hhc.solve_week(week, replace(BRIEF, iterations=5000)))
    assert list(left_out) == answer["left_out_by_priority"]
    assert cost == pytest.approx(answer["cost"], abs=0.01)


@pytest.mark.parametrize("seed", range(12))
def test_one_week_after_another_holds_across_sunday_night_and_a_change_of_the_clocks(seed):
    standing = random_week(seed)
    standing = replace(standing, settings=replace(standing.settings, timezone="America/Toronto"))
    first = hhc.week_on(standing, MON)
    plan = hhc.solve_week(first, BRIEF)
    second = hhc.week_on(standing, MON + 7 * DAY, first.as_planned(plan))
    planned = second.as_planned(later := hhc.solve_week(second, BRIEF))
    week_score(second, later)
    week_score(hhc.week_on(standing, MON, planned), plan)
    for date, (day, own) in planned.items():
        change = clock_change(day.settings, date)
        for care, start in own.starts().items() if change else ():
            assert start + day.care[care].duration <= change.leaves or start >= change.lands


@pytest.mark.parametrize("seed", range(12))
def test_a_repair_for_an_absence_holds_and_never_alters_the_past(seed):
    rng, standing = random.Random(seed), random_week(seed)
    week = hhc.week_on(standing, MON)
    plan, since = hhc.solve_week(week, BRIEF), rng.choice(week.dates[1:])
    past = {date: own for date, own in week.as_planned(plan).items() if date < since}
    away = Absence(id="new", who=rng.choice(list(standing.site)), first_date=since)
    changed = hhc.week_on(replace(standing, absences=(*standing.absences, away)), MON, past)
    repaired = hhc.repair_week(changed, plan, since, options=BRIEF)
    week_score(changed, repaired)
    assert {date: repaired.days[date] for date in past} == {d: own for d, (_, own) in past.items()}


@pytest.mark.parametrize("seed", range(12))
def test_a_week_with_rare_features_holds_and_so_do_its_pins(seed):
    week = hhc.week_on(odd_week(seed), MON)
    plan = hhc.solve_week(week, BRIEF)
    days = {
        date: replace(own, pins=hhc.Pins(worker_of=frozenset(sorted(own.visits())[::2])))
        for date, own in plan.days.items()
    }
    again = hhc.solve_week(week, BRIEF, start_from=hhc.WeekPlan(days=days))
    assert week_score(week, again)[0] <= week_score(week, plan)[0]
    for date, own in days.items():
        assert all(again.days[date].teams()[c] == own.teams()[c] for c in own.pins.worker_of)


def without_what_the_other_checker_lacks(standing):
    """That is absences, dates, nights, split shifts, and rules on cares that a date may lack."""
    always = {care.id for care in standing.cares if not (care.weekdays or care.times_a_week)}
    terms = ("min_rest", "face_weight", "regularity_weight", "break_after", "pay_weight")
    return replace(
        standing,
        cares=tuple(replace(care, first_date=None) for care in standing.cares),
        shifts=tuple(own for own in standing.shifts if own.shift_end - own.shift_start > 700),
        constraints=tuple(rule for rule in standing.constraints if always >= {*rule.cares}),
        absences=(),
        pauses=(),
        settings=Settings(**{name: getattr(standing.settings, name) for name in terms}),
    )


@needs_public_data
def test_another_checker_accepts_the_planners_weeks(tmp_path):
    for seed in range(12):
        standing = without_what_the_other_checker_lacks(random_week(seed))
        hhc.write_day(standing, folder := tmp_path / str(seed))
        week = hhc.week_on(standing, MON)
        plan = hhc.solve_week(week, BRIEF)
        left_out, cost = judged_by_another(folder, plan)
        assert week_score(week, plan) == (left_out, pytest.approx(cost, abs=_ROUNDED))
