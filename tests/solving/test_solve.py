import threading
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.model.tables import Patient, Settings
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.findings import CostBound, MustMiss
from hhc_core.solving.scoreboard import Scoreboard
from hhc_core.solving.warm_up import load_kernels
from tests.days import QUICK, care, pause, rule, sample, score, small_day, worker

BANNING = (Patient(id="P", x=10, y=0, banned_workers=("A", "B")),)


@pytest.mark.parametrize(
    ("day", "reason"),
    [
        (small_day(care("C", needs="nurse")), "Nobody on duty is qualified as nurse."),
        (small_day(care("C"), workers=()), "Nobody is on duty."),
        (
            small_day(care("C", worker=("A",)), workers=(worker("A", active=False), worker("B"))),
            "It is pre-assigned to A, who is off duty.",
        ),
        (small_day(care("C"), patients=BANNING), "are banned from P: A and B."),
        (small_day(care("C", needs="any+any+any")), "It needs 3 different people"),
        (small_day(care("C", "08:00-08:05")), "A cannot be there before 08:10"),
        (small_day(care("C", "17:30-17:45")), "A would be back at 18:10 instead of by 18:00"),
        (
            small_day(care("C"), care("D", needs="nurse"), constraints=(rule("sync", "C", "D"),)),
            "It is synchronised with D, which cannot be planned.",
        ),
        (
            small_day(care("C"), care("D", "11:00-12:00"), constraints=(rule("sync", "C", "D"),)),
            "C and D start together. That is impossible",
        ),
        (
            small_day(
                care("C", "09:00-09:00", priority=3),
                care("D", "09:00-09:00"),
                workers=(worker("A"),),
            ),
            "No place was found for a start at 09:00: A does D at 09:00.",
        ),
        (
            small_day(
                care("C", priority=3),
                care("D"),
                constraints=(rule("gap", "D", "C", min_minutes=90),),
            ),
            "C starts at least 90 minutes after D starts.",
        ),
    ],
)
def test_a_left_out_care_gets_its_own_reason(day, reason):
    plan = hhc.solve(day, QUICK)
    assert reason in {entry.care: entry.reason for entry in plan.unassigned}["C"]


@pytest.mark.parametrize("method", ["auto", "search", "paper"])
def test_an_empty_day_has_an_empty_plan(method):
    plan = hhc.solve(hhc.Day(), hhc.Options(method=method))
    assert (plan.routes, plan.cost, plan.complete) == ((), 0, "found")


def test_times_are_centred_and_idle_time_is_removed():
    assert hhc.solve(small_day(care("C", "09:00-11:00")), QUICK).starts() == {"C": 600}
    starts = hhc.solve(
        small_day(care("C", "09:00-11:00"), care("D", "11:00-14:00")), QUICK
    ).starts()
    assert starts["D"] - starts["C"] == 30


def test_the_search_claims_no_proof():
    plan = hhc.solve(sample("small_day"), QUICK)
    assert (plan.status, plan.bound, plan.complete) == ("feasible", None, "found")


def test_a_proof_that_a_plan_refutes_is_withdrawn():
    day = small_day(care("C"))
    compiled = CompiledDay(day, hhc.solve(day, QUICK))
    for wrong in (CostBound(0, compiled.first.cost + 1), MustMiss(1)):
        board = Scoreboard(compiled.problem, compiled.first, 1)
        board.post(wrong)
        assert (board.is_proven, board.bound, board.must_miss) == (False, None, 0)


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_stop_ends_a_long_solve_with_a_valid_plan(method):
    day, stop = sample("agency_day"), threading.Event()
    options = hhc.Options(time_limit=3000, method=method)
    plan = hhc.solve(day, options, stop=stop, on_progress=lambda _: stop.set())
    assert hhc.check(day, plan).holds
    assert plan.status == "feasible"


def test_a_solve_from_a_plan_is_never_worse():
    day = sample("agency_day")
    first = hhc.solve(day, QUICK)
    assert score(day, hhc.solve(day, replace(QUICK, iterations=1), start_from=first)) <= score(
        day, first
    )


def test_twelve_equal_visits_are_shared_equally():
    cares = [care(f"C{n}", "08:30-17:00") for n in range(12)]
    day = small_day(*cares, workers=tuple(map(worker, "ABCD")), settings=Settings(balance_weight=1))
    assert [len(route.stops) for route in hhc.solve(day, QUICK).routes] == [3, 3, 3, 3]


def test_a_split_shifts_time_at_home_is_no_part_of_the_fair_share():
    day = small_day(
        care("C", duration=150), pauses=(pause("home", "A", "10:00-10:00", 300, place="A"),)
    )
    assert day.fair_share == {"A": 50, "B": 100}


def test_the_samples_are_what_they_say():
    assert not hhc.solve(sample("agency_day"), replace(QUICK, iterations=40_000)).unassigned
    assert hhc.solve(sample("short_staffed"), hhc.Options(time_limit=60)).complete == "impossible"


def run_out_of_memory(*_):
    raise MemoryError


def test_a_plan_that_was_found_outlasts_a_lack_of_memory(monkeypatch, caplog):
    day = sample("small_day")
    load_kernels("search")
    monkeypatch.setattr("hhc_core.solving.search.cooling.Cooler._round", run_out_of_memory)
    monkeypatch.setattr("hhc_core.solving.compiled_day.settled_starts", run_out_of_memory)
    plan = hhc.solve(day, QUICK)
    assert (hhc.check(day, plan).holds, len(plan.visits()) > 10) == (True, True)
    assert "The best plan so far is kept" in caplog.text


def test_a_lack_of_memory_before_any_plan_is_an_error(monkeypatch):
    load_kernels("search")
    monkeypatch.setattr("hhc_core.solving.search.cooling.problem_data", run_out_of_memory)
    with pytest.raises(MemoryError):
        hhc.solve(sample("small_day"), QUICK)
