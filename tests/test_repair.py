import random

import pytest

import hhc_core as hhc
from hhc_core.model.plan import Release
from tests.days import QUICK, care, random_day, rule, sample, small_day, worker

BRIEF = hhc.Options(iterations=200, time_limit=60)


def repaired(day, now, **events):
    return hhc.replan(day, hhc.solve(day, QUICK), now, options=QUICK, **events)


def past(plan, now):
    return {
        (route.worker, stop) for route in plan.routes for stop in route.stops if stop.start < now
    }


@pytest.mark.parametrize("seed", range(70))
def test_repairs_never_alter_the_past_and_always_pass_the_checker(seed):
    rng, day, now = random.Random(seed), random_day(seed, cares=8, workers=3), 470
    plan = hhc.solve(day, BRIEF)
    for _ in range(3):
        now += rng.randint(0, 90)
        starts, before = plan.starts(), plan
        running = [
            care for care, start in starts.items() if start < now <= start + day.care[care].duration
        ]
        plan = hhc.replan(
            day,
            before,
            now,
            absent=rng.sample(list(day.worker), rng.choice([0, 0, 1])),
            cancelled=[
                care for care, start in starts.items() if start >= now and rng.random() < 0.15
            ],
            overruns={care: rng.choice([5, 40, 120]) for care in running if rng.random() < 0.4},
            steadiness=rng.choice([1, 1, 0.5, 0]),
            options=BRIEF,
        )
        assert past(plan, now) == past(before, now)
        assert hhc.check(day, plan).violations == ()


def test_with_nothing_to_repair_nothing_changes():
    day = sample("agency_day")
    plan = hhc.solve(day, hhc.Options(iterations=4000, time_limit=60))
    assert hhc.visit_changes(plan, hhc.replan(day, plan, 600, options=QUICK)) == []


def test_a_dose_that_was_given_holds_the_next_and_ties_to_the_absent_are_released():
    day = small_day(
        care("first", "08:10-08:10", worker=("A",)),
        care("second", "11:00-12:10", worker=("A",)),
        constraints=(
            rule("gap", "first", "second", min_minutes=240),
            rule("same_worker", "first", "second"),
        ),
    )
    plan = repaired(day, 600, absent=["A"])
    assert (plan.teams()["second"], plan.starts()["second"]) == (("B",), 12 * 60 + 10)
    assert set(plan.repair.released) == {
        Release("pre_assigned", "second"),
        Release("same_worker", "first"),
    }


def test_workers_go_on_from_where_they_are():
    day = small_day(care("C", "09:00-09:30", patient="Q", worker=("A",)))
    assert repaired(day, 545, absent=["A"]).starts() == {"C": 565}
    assert [entry.care for entry in repaired(day, 551, absent=["A"]).unassigned] == ["C"]


def test_a_synchronised_set_that_has_begun_may_stay_partial():
    day = small_day(
        care("C", "09:00-09:00", worker=("B",)),
        care("D", "10:00-10:00", needs="nurse"),
        workers=(worker("A", skills=("nurse",)), worker("B")),
        constraints=(rule("sync", "C", "D", min_minutes=60),),
    )
    plan = repaired(day, 550, absent=["A"])
    assert (list(plan.visits()), plan.repair.released) == (["C"], (Release("sync", "D"),))


def test_an_overrun_puts_off_what_could_not_begin():
    day = small_day(
        care("C", "09:00-09:00"), care("D", "09:30-10:30", worker=("A",)), workers=(worker("A"),)
    )
    assert repaired(day, 575, overruns={"C": 20}).starts() == {"C": 540, "D": 590}


def test_a_change_of_time_comes_before_a_change_of_worker():
    day = small_day(
        care("C", "09:00-11:00"), workers=(worker("A", skills=("nurse",)), worker("B", x=-5))
    )
    plan = hhc.solve(day, QUICK)
    busier = small_day(
        *day.cares, care("new", "10:00-10:00", needs="nurse", duration=90), workers=day.workers
    )
    after = hhc.replan(busier, plan, 480, options=QUICK)
    assert (after.teams()["C"], after.starts()["C"]) == (("A",), 570)


def test_the_call_list_tells_workers_and_patients():
    day = small_day(care("C", "09:00-09:00", name="Wash"), workers=(worker("A"), worker("B", x=-5)))
    plan = hhc.solve(day, QUICK)
    calls = hhc.call_list(day, plan, hhc.replan(day, plan, 400, absent=["A"], options=QUICK))
    assert [(call.id, call.messages) for call in calls] == [
        ("B", ("New: Wash for P (C) at 09:00.",)),
        ("P", ("Wash at 09:00: B comes in place of A.",)),
    ]
