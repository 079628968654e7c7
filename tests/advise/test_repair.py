import random
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.scenarios.common_edits import slower_travel
from hhc_core.model.in_force import moment_meant
from hhc_core.model.plan import Release
from tests.days import QUICK, care, case, random_day, rule, sample, small_day, worker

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


def test_an_overrun_that_is_long_over_cannot_erase_what_followed():
    day = sample("small_day")
    with pytest.raises(hhc.InputError, match="would have ended at"):
        repaired(day, 14 * 60, overruns={"C1": 60})


def test_a_rule_broken_in_the_past_stays_marked_and_the_rest_is_planned():
    day = small_day(care("C", worker=("A",)), care("D", "14:00-15:00", worker=("A",)))
    late = hhc.move(day, hhc.solve(day, QUICK), "C", "A", 605)
    plan = hhc.replan(day, late, 700, absent="A", options=QUICK)
    assert plan.teams() == {"C": ("A",), "D": ("B",)}
    assert [violation.rule for violation in hhc.check(day, plan).violations] == ["window"]


def test_slower_traffic_does_not_reach_back():
    day = sample("small_day")
    plan, slower = repaired(day, 600), slower_travel(day, 50)
    after = hhc.what_if(day, plan, slower, QUICK)
    assert past(after, 600) == past(plan, 600)
    assert hhc.check(slower, after).holds


def test_a_pin_that_can_no_longer_hold_gives_way_with_a_notice():
    day = small_day(care("C", "09:00-09:00"), care("D", "09:30-11:00"), workers=(worker("A"),))
    plan = replace(hhc.solve(day, QUICK), pins=hhc.Pins(time_of=frozenset("D")))
    plan = hhc.replan(day, plan, 550, overruns={"C": 60}, options=QUICK)
    assert (plan.starts()["D"], plan.repair.released) == (630, (Release("pin", "D"),))


def test_reasons_name_the_absence_and_the_partner():
    reasons = {
        e.care: e.reason for e in repaired(sample("small_day"), 540, absent=["W1"]).unassigned
    }
    assert reasons["C7"] == "Everyone who may do it is absent: Amélie Azur."
    assert reasons["C6"].startswith("It is synchronised with Wound dressing")


def test_on_a_night_shift_one_in_the_morning_is_the_next_day():
    nothing = hhc.Plan(routes=())
    assert moment_meant(case("night-shift"), nothing, 60) == 25 * 60
    assert moment_meant(sample("small_day"), nothing, 30) == 30
