import csv

import pytest

import hhc_core as hhc
from hhc_core.model.plan import CareStop, LeftOut, PauseStop, Release, Repair, Route, Waypoint
from hhc_core.model.tables import Patient, Settings
from tests.days import SHARED, care, needs_public_data, pause, rule, small_day, worker

C, D = CareStop("C", 540), CareStop("D", 540)
ONE = small_day(care("C"))
LUNCH = (pause("lunch", "A", "12:00-12:30"),)


def plan(left_out=(), claims=None, **stops):
    return hhc.Plan(
        routes=tuple(Route(name, tuple(own)) for name, own in stops.items()),
        unassigned=tuple(LeftOut(care, "") for care in left_out),
        **claims or {},
    )


def pair(kind, **limits):
    return small_day(care("C"), care("D"), constraints=(rule(kind, "C", "D", **limits),))


@pytest.mark.parametrize(
    ("broken", "day", "made"),
    [
        ("coverage", ONE, plan()),
        ("coverage", ONE, plan(["C"], A=[C])),
        ("care", ONE, plan(A=[C, D])),
        ("worker", ONE, plan(Z=[C])),
        ("window", ONE, plan(A=[CareStop("C", 601)])),
        ("window", small_day(care("C", max_late=5)), plan(A=[CareStop("C", 605.5)])),
        ("skill", small_day(care("C", needs="nurse")), plan(A=[C])),
        ("pre-assigned", small_day(care("C", worker=("B",))), plan(A=[C])),
        (
            "banned",
            small_day(care("C"), patients=(Patient(id="P", x=1, y=1, banned_workers=("A",)),)),
            plan(A=[C]),
        ),
        ("team", small_day(care("C", needs="any+any")), plan(A=[C])),
        ("team", small_day(care("C", needs="any+any")), plan(A=[C], B=[CareStop("C", 541, 2)])),
        ("travel", small_day(care("C", "08:00-09:00")), plan(A=[CareStop("C", 489)])),
        ("travel", small_day(care("C"), care("D", patient="Q")), plan(A=[C, CareStop("D", 591)])),
        ("shift", small_day(care("C"), workers=(worker("A", "08:00-09:39"),)), plan(A=[C])),
        ("pauses taken", small_day(care("C"), pauses=LUNCH), plan(A=[C])),
        ("pause", small_day(care("C"), pauses=LUNCH), plan(A=[C, PauseStop("lunch", 751)])),
        ("sync", pair("sync"), plan(A=[C], B=[CareStop("D", 541)])),
        ("sync", pair("sync"), plan(["D"], A=[C])),
        ("gap", pair("gap", min_minutes=10), plan(A=[C], B=[CareStop("D", 549)])),
        ("gap", pair("gap", max_minutes=10), plan(A=[C], B=[CareStop("D", 551)])),
        ("after", pair("after"), plan(A=[C], B=[CareStop("D", 569)])),
        ("no_overlap", pair("no_overlap"), plan(A=[CareStop("C", 569)], B=[D])),
        ("same_worker", pair("same_worker"), plan(A=[C], B=[D])),
        ("different_worker", pair("different_worker"), plan(A=[C, CareStop("D", 570)])),
        ("cost", ONE, plan(claims={"cost": 19}, A=[C])),
        ("bound", ONE, plan(claims={"bound": 21}, A=[C])),
        ("complete", ONE, plan(["C"], {"complete": "found"})),
        ("absent", ONE, plan(claims={"repair": Repair(now=500, absent=("A",))}, A=[C])),
        (
            "release",
            pair("same_worker"),
            plan(
                claims={"repair": Repair(now=500, released=(Release("same_worker", "C"),))},
                A=[C],
                B=[D],
            ),
        ),
    ],
)
def test_each_rule_is_caught_alone(broken, day, made):
    assert {violation.rule for violation in hhc.check(day, made).violations} == {broken}


def test_a_drive_is_not_split_around_a_pause():
    day = small_day(
        care("C"), care("D", "09:00-11:00", "Q"), pauses=(pause("p", "A", "09:00-10:00"),)
    )
    stops = [C, PauseStop("p", 581), CareStop("D", 622)]
    assert not hhc.check(day, plan(A=stops)).holds
    assert hhc.check(day, plan(A=[*stops[:2], CareStop("D", 633)])).holds


def test_every_term_of_the_cost():
    day = small_day(
        care("C", max_late=20),
        workers=(
            worker("A", "08:00-10:40", travel_cost=2, max_overtime=30),
            worker("B", "08:00-10:40"),
        ),
        patients=(Patient(id="P", x=10, y=0, usual_workers=("B",)),),
        settings=Settings(worst_late_weight=0.5, balance_weight=4),
    )
    verdict = hhc.check(day, plan(A=[CareStop("C", 607)]))
    assert verdict.holds
    assert verdict.figures.cost == 2 * 20 + 3 * 7 + 0.5 * 7 + 2 * 7 + 15 + 4 * 15


@needs_public_data
def test_published_plans_hold_at_their_record_unless_they_start_early():
    folder = SHARED / "benchmarks" / "hhcrsp"
    refused = 0
    for record in csv.DictReader((folder / "records.csv").read_text().splitlines()):
        day = hhc.read_day(folder / "instances" / record["instance"]).day
        verdict = hhc.check(day, hhc.read_plan(folder / "solutions" / record["instance"]))
        assert verdict.holds == (not record["note"])
        refused += not verdict.holds
        if verdict.holds:
            assert verdict.figures.cost / 3 == pytest.approx(float(record["record"]), abs=0.006)
    assert refused == 5


def test_a_repair_cannot_release_a_pause_that_fits_or_shorten_a_care():
    day = small_day(care("C", duration=100), care("D", "10:00-11:00"), pauses=LUNCH)
    repair = Repair(
        now=400,
        released=(Release("pause", "lunch"),),
        overruns=(("C", 10),),
        waypoints=(Waypoint("A", "A", 400),),
    )
    verdict = hhc.check(day, plan(claims={"repair": repair}, A=[C, CareStop("D", 600)]))
    assert {violation.rule for violation in verdict.violations} == {"release", "travel"}
