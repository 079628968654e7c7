import pytest

import hhc_core as hhc
from hhc_core.advise.reports.workload import faces, loads
from hhc_core.model.editing.edits import add_row
from hhc_core.model.plan import CareStop, Route
from hhc_core.solving.schedule.simulation import Spread
from tests.days import QUICK, care, random_day, rule, small_day, worker

CLASH = small_day(
    care("C", "09:00-09:10", priority=3),
    care("D", "09:00-09:00", duration=25),
    care("elsewhen", "15:00-16:00"),
    workers=(worker("A"),),
)


def test_the_cause_is_a_smallest_proven_conflict():
    conflict = hhc.why_not(CLASH, hhc.solve(CLASH, QUICK), "C")
    assert [cause.split()[0] for cause in conflict.causes] == ["C", "D"]
    assert (conflict.is_proven, conflict.is_smallest) == (True, True)


def test_the_best_fix_asks_for_no_more_than_it_needs():
    fix = hhc.fixes(CLASH, hhc.solve(CLASH, QUICK), "C")[0]
    assert (fix.sentence, fix.plan.starts()["C"]) == ("Allow C to start until 09:25.", 565)


def test_overtime_is_offered_to_the_minute():
    day = small_day(care("C", "17:30-17:30"), workers=(worker("A"),))
    assert "Let A work 10 minutes longer." in [
        fix.sentence for fix in hhc.fixes(day, hhc.solve(day, QUICK), "C")
    ]


@pytest.mark.parametrize("seed", range(25))
def test_every_offered_fix_plans_its_care_and_loses_none(seed):
    day = add_row(random_day(seed, cares=7), "cares", care("late", "12:30-12:30", patient="P0"))
    plan = hhc.solve(day, QUICK)
    offered = {entry.care: hhc.fixes(day, plan, entry.care) for entry in plan.unassigned[-2:]}
    assert offered["late"]
    for wanted, fixes in offered.items():
        for fix in fixes:
            assert {wanted, *plan.visits()} <= set(fix.plan.visits())
            assert hhc.check(fix.day, fix.plan).holds


def test_each_other_worker_has_a_price_or_a_reason():
    nurse = {"skills": ("nurse",)}
    workers = (
        worker("A", **nurse),
        worker("far", x=-5, **nurse),
        worker("aide"),
        worker("late", "14:00-18:00", **nurse),
    )
    day = small_day(care("C", needs="nurse"), workers=workers)
    found = hhc.alternatives(day, hhc.solve(day, QUICK), "C")
    assert [(a.worker, a.opening.added_cost if a.opening else a.reason) for a in found] == [
        ("far", 10),
        ("aide", "Not qualified as nurse."),
        ("late", "Their shift begins only at 14:00."),
    ]


def test_slots_for_a_two_person_care_come_cheapest_first():
    day = small_day(care("C"), workers=(worker("A"), worker("B", x=-5), worker("far", x=-30)))
    plan = hhc.solve(day, QUICK)
    day = add_row(day, "cares", care("new", "10:00-12:00", needs="any+any"))
    found = hhc.openings(day, plan, "new")
    assert [(set(slot.workers), slot.added_travel) for slot in found] == [
        ({"A", "B"}, 30),
        ({"A", "far"}, 80),
        ({"B", "far"}, 110),
    ]
    assert all(hhc.check(day, slot.plan).holds for slot in found)


def test_rules_are_priced_in_visits_and_in_travel():
    apart, spaced = rule("different_worker", "C", "D"), rule("gap", "C", "E", min_minutes=300)
    day = small_day(
        care("C"),
        care("D"),
        care("E", "11:00-12:00", priority=3),
        constraints=(apart, spaced, rule("no_overlap", "D", "E")),
    )
    found = hhc.rule_costs(day, hhc.solve(day, QUICK))
    assert [(cost.rule, cost.visits, cost.travel) for cost in found.costly] == [
        (spaced, 1, 0),
        (apart, 0, 20),
    ]


def test_an_overrun_spreads_to_a_synchronised_route():
    day = small_day(
        care("long", "09:00-09:00", duration=120, worker=("A",)),
        care("team", "11:00-12:00", needs="any+any"),
        care("after", "11:30-11:30", worker=("B",), duration=60),
    )
    plan = hhc.solve(day, QUICK)
    chance = {
        risk.care: risk.chance_late for risk in hhc.risks(day, plan, Spread(drive=0, traffic=0))
    }
    assert chance["long"] == 0
    assert chance["team"] < 0.05
    assert chance["after"] > 0.6
    assert not any(
        risk.chance_late for risk in hhc.risks(day, plan, Spread(care=0, drive=0, traffic=0))
    )


@pytest.mark.parametrize(("kind", "waits"), [("after", True), ("no_overlap", True), ("gap", False)])
def test_an_overrun_delays_only_a_care_that_waits_for_its_end(kind, waits):
    day = small_day(
        care("C", "09:00-09:00"),
        care("D", "09:30-09:30"),
        constraints=(rule(kind, "C", "D", min_minutes=30 * (kind == "gap")),),
    )
    routes = Route("A", (CareStop("C", 540),)), Route("B", (CareStop("D", 570),))
    found = hhc.risks(day, hhc.Plan(routes=routes), Spread(drive=0, traffic=0))
    assert [risk.care for risk in found if risk.chance_late] == ["D"] * waits


def test_loads_and_faces():
    day = small_day(care("C", needs="any+any"), care("D", "12:00-13:00", worker=("A",)))
    plan = hhc.solve(day, QUICK)
    assert [(load.visits, load.care_minutes, load.fair_share) for load in loads(day, plan)] == [
        (2, 60, 45),
        (1, 30, 45),
    ]
    assert [(entry.visits, len(entry.workers)) for entry in faces(day, plan)] == [(2, 2)]


@pytest.mark.parametrize(
    "ask",
    [
        lambda plan: hhc.fixes(CLASH, plan, "unknown"),
        lambda plan: hhc.fixes(CLASH, plan, "D"),
        lambda plan: hhc.alternatives(CLASH, plan, "D", 2),
        lambda plan: hhc.alternatives(CLASH, hhc.move(CLASH, plan, "D", "A", 1000), "elsewhen"),
        lambda plan: hhc.move(CLASH, plan, "D", "A", -5),
        lambda plan: hhc.risks(small_day(), plan),
        lambda plan: hhc.replan(CLASH, plan, float("nan")),
    ],
)
def test_a_question_that_makes_no_sense_gets_our_own_error(ask):
    with pytest.raises(hhc.InputError):
        ask(hhc.solve(CLASH, QUICK))
