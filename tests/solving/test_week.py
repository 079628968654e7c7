"""The search of a week, held to the week's checker."""

import threading
from dataclasses import replace

import numpy as np
import pytest

import hhc_core as hhc
from hhc_core.checking import check_week
from hhc_core.model.tables import Settings
from hhc_core.model.week.whole import WeekPlan, week_on
from hhc_core.solving.replanning.change_prices import ChangePrices
from hhc_core.solving.search.annealer import Annealer
from hhc_core.solving.search.halving import halves
from hhc_core.solving.search.problem_data import problem_data
from hhc_core.solving.warm_up import load_kernels
from hhc_core.solving.week.compiled_week import CompiledWeek
from hhc_core.solving.week.solve import solve_week
from tests.days import care, rule, small_day, worker
from tests.solving.processes import printed_by
from tests.solving.test_solve import run_out_of_memory
from tests.weeks import (
    DATES,
    MON,
    MONDAY,
    SPRING,
    THU,
    TUE,
    random_week,
    shift,
    week_case,
    week_plan,
    week_score,
    written,
)

BRIEF = hhc.Options(iterations=300, time_limit=600)


def anneal_and_check(seed, steps, cares=8, workers=4):
    """The search's cost differs from the checker's only by what no plan can change."""
    standing = random_week(seed, cares, workers)
    roughly = {"balance_weight": 0}  # The search's fair shares count every possible movable visit.
    if any(week_on(standing, MONDAY).from_next_date.values()):
        roughly["regularity_weight"] = 0  # It compares a night shift's visits only with each other.
    standing = replace(standing, settings=replace(standing.settings, **roughly))
    week, random = week_on(standing, MONDAY), np.random.default_rng(seed)
    compiled = CompiledWeek(week, None, ChangePrices.at(0))
    problem = compiled.problem
    data, offsets = problem_data(problem), set()
    annealer = Annealer(problem, data, random)
    annealer.start_from(compiled.idle_visits())
    for step in range(steps):
        if step % 4 == 3:
            parts = halves(data, annealer.visits(), random)
            annealer.take_up(np.concatenate([annealer.anneal_half(*p, 20, 1e9) for p in parts]))
        else:
            annealer.anneal(20, 1e9 if step % 2 else 1.0, chasing=step % 3 == 0)
        score, visits = annealer.score, annealer.visits()
        annealer.take_up(visits)
        assert annealer.score == score
        if step % 4 > 1:
            plan = compiled.plan(visits)
            offsets.add(round(plan.cost - score[1] / problem.units_per_cost, 1))
            assert compiled.left_out(visits) == sum(week_score(week, plan)[0])
    assert max(offsets) - min(offsets) < 0.25  # A share of a contract is rounded to a tick.
    return annealer.best_score


@pytest.mark.parametrize("seed", range(30))
def test_each_step_keeps_a_lawful_week_and_its_cost(seed):
    anneal_and_check(seed, 8)


def some_searches():
    return [anneal_and_check(seed, 4, cares=5, workers=12) for seed in range(2)]


def test_the_weeks_kernels_do_the_same_with_the_compiler_off():
    assert printed_by(some_searches, NUMBA_DISABLE_JIT="1") == str(some_searches())


@pytest.mark.parametrize("seed", range(15))
def test_the_rest_of_a_week_is_planned_around_its_kept_dates(seed):
    standing = random_week(seed)
    week = week_on(standing, MONDAY)
    planned = week.as_planned(first := solve_week(week, BRIEF))
    kept = {date: planned[date] for date in (MON, TUE, THU)}
    rest = week_on(standing, MONDAY, kept)
    plan = solve_week(rest, BRIEF, start_from=first)
    assert all(plan.days[date] == first.days[date] for date in kept)
    assert week_score(rest, plan)[0] <= week_score(week, first)[0]


@pytest.mark.parametrize("seed", range(15))
def test_a_plan_that_breaks_the_weeks_limits_is_only_a_start(seed):
    standing = random_week(seed)
    free = replace(
        standing,
        workers=tuple(replace(w, max_days=None, max_week_hours=None) for w in standing.workers),
        cares=tuple(replace(own, times_a_week=None) for own in standing.cares),
        settings=replace(standing.settings, min_rest=0),
    )
    lawless, week = solve_week(week_on(free, MONDAY), BRIEF), week_on(standing, MONDAY)
    assert check_week(week, solve_week(week, BRIEF, start_from=lawless, steadiness=1)).holds


def test_a_seed_and_an_iteration_limit_fix_the_plan():
    week = week_case("mixed-03")
    assert solve_week(week, BRIEF) == solve_week(week, BRIEF)


def test_pins_are_kept_although_they_cost_more():
    week = week_case("one-face-needs-foresight")
    cheapest = solve_week(week, BRIEF)
    alone = hhc.solve(week.days[MON], BRIEF)
    pinned = replace(alone, pins=hhc.Pins(worker_of=frozenset(alone.visits())))
    plan = solve_week(week, BRIEF, start_from=WeekPlan(days={MON: pinned}))
    assert plan.days[MON].teams() == alone.teams() != cheapest.days[MON].teams()
    assert plan.cost > cheapest.cost


def test_a_pin_comes_before_the_visit_that_takes_its_rest():
    cares = care("bed", "21:30-21:30", weekdays=(0,)), care("up", "07:00-07:00", weekdays=(1,))
    workers = worker("A", "06:00-23:00"), worker("B", "06:00-23:00")
    week = week_on(small_day(*cares, workers=workers, settings=Settings(min_rest=660)), MONDAY)
    pinned = replace(written("A up 07:00"), pins=hhc.Pins(worker_of=frozenset({"up"})))
    tired = week_plan("A bed 21:30", pinned)
    plan = solve_week(week, hhc.Options(iterations=0), start_from=tired, steadiness=1)
    assert plan.days[MON].teams() | plan.days[TUE].teams() == {"bed": ("B",), "up": ("A",)}


def dates_of(plan, care):
    return [date for date, own in plan.days.items() if care in own.visits()]


def test_a_pin_on_one_visit_of_a_movable_care_leaves_the_others_free():
    bath = care("bath", "09:00-09:00", weekdays=(0, 2, 3), times_a_week=2)
    urgent = care("urgent", "09:00-09:00", "Q", weekdays=(2,), priority=1)
    week = week_on(small_day(bath, urgent, workers=(worker("A"),)), MONDAY)
    pinned = replace(written("A bath 09:00"), pins=hhc.Pins(worker_of=frozenset({"bath"})))
    plan = solve_week(week, BRIEF, start_from=week_plan(pinned, None, "A bath 09:00"), steadiness=1)
    assert dates_of(plan, "bath") == [MON, THU]


def test_a_movable_care_keeps_to_its_pinned_time_on_its_other_dates():
    bath = care("bath", "09:00-15:00", times_a_week=3)
    week = week_on(small_day(bath, settings=Settings(regularity_weight=1)), MONDAY)
    pinned = replace(written("A bath 13:10"), pins=hhc.Pins(time_of=frozenset({"bath"})))
    plan = solve_week(week, BRIEF, start_from=week_plan(pinned))
    assert [plan.days[date].starts()["bath"] for date in dates_of(plan, "bath")] == [790] * 3


@pytest.mark.parametrize("weekday", range(6))
def test_movable_cares_that_go_together_get_dates_on_which_someone_can_do_them(weekday):
    standing = small_day(
        care("sample", needs="nurse", times_a_week=2),
        care("delivery", "10:00-12:00", "Q", times_a_week=2),
        workers=(worker("A", skills=("nurse",)), worker("B")),
        shifts=(shift("A", "08:00-18:00", weekday, weekday + 1),),
        constraints=(rule("all_or_none", "sample", "delivery"),),
    )
    plan = solve_week(week_on(standing, MONDAY), BRIEF)
    assert dates_of(plan, "sample") == dates_of(plan, "delivery") == DATES[weekday : weekday + 2]


def test_a_maximum_gap_binds_across_a_movable_care_on_the_dates_that_lack_it():
    standing = small_day(
        care("first", "09:00-09:00"),
        care("second", "10:00-12:00", times_a_week=2),
        care("third", "11:00-16:00", preferred_start=900),
        constraints=(rule("gap", "first", "second", "third", min_minutes=60, max_minutes=180),),
    )
    plan = solve_week(week_on(standing, MONDAY), BRIEF)
    assert sorted(own.starts()["third"] for own in plan.days.values()) == [720] * 5 + [900] * 2


@pytest.mark.parametrize(("rest", "left_out"), [(1410, 0), (1411, 1)])
def test_a_rest_that_ends_after_the_clocks_went_forward_is_an_hour_shorter(rest, left_out):
    standing = small_day(
        care("saturday", "03:00-03:00", weekdays=(5,)),
        care("sunday", "04:00-04:00", weekdays=(6,)),
        workers=(worker("N", "21:00-07:00+1", commute_is_work=False),),
        settings=Settings(min_rest=rest, timezone="Europe/Zurich"),
    )
    week = week_on(standing, SPRING)
    assert sum(week_score(week, solve_week(week, BRIEF))[0]) == left_out


def test_a_plan_that_was_found_outlasts_a_lack_of_memory(monkeypatch, caplog):
    week = week_case("hours-a-week")
    load_kernels("search")
    monkeypatch.setattr("hhc_core.solving.search.cooling.Cooler._round", run_out_of_memory)
    assert week_score(week, solve_week(week, BRIEF))[0] == (0, 0, 0)
    assert "The best plan so far is kept" in caplog.text


def test_a_stopped_solve_gives_a_plan_and_has_told_of_it():
    stop, told = threading.Event(), []
    stop.set()
    week = week_case("hours-a-week")
    plan = solve_week(week, stop=stop, on_progress=told.append)
    assert week_score(week, plan)[0] == (0, 0, 0)
    assert told[-1].complete == "found"


@pytest.mark.parametrize("more", [{"workers": ()}, {"workers": (worker("A", active=False),)}])
def test_a_week_with_nobody_on_duty_leaves_everything_out(more):
    week = week_on(small_day(care("C", weekdays=(0, 1)), **more), MONDAY)
    assert week_score(week, solve_week(week, BRIEF))[0] == (0, 2, 0)


def test_dates_with_different_breaks_are_named():
    week = week_on(small_day(care("C", weekdays=(0,))), MONDAY)
    other = replace(week.days[TUE], settings=Settings(break_after=300))
    with pytest.raises(hhc.InputError, match="Tuesday and Sunday have different breaks"):
        solve_week(replace(week, days={**week.days, TUE: other}), BRIEF)
