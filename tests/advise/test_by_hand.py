from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.model.plan import CareStop, PauseStop, Route
from tests.days import QUICK, care, pause, rule, sample, small_day, worker


def moved(day, *request):
    plan = hhc.move(day, hhc.solve(day, QUICK), *request)
    return plan, hhc.check(day, plan)


def test_linked_visits_follow_and_others_give_way():
    day = small_day(
        care("C", "09:00-12:00", worker=("A",)),
        care("D", "09:00-13:00", worker=("B",)),
        care("E", "10:00-14:00", worker=("B",)),
        constraints=(rule("sync", "C", "D", min_minutes=15), rule("after", "D", "E")),
    )
    plan, verdict = moved(day, "C", "A", 720)
    assert verdict.holds
    assert plan.starts() == {"C": 720, "D": 735, "E": 765}


def test_same_worker_visits_follow_and_the_new_worker_gets_their_pause():
    day = small_day(
        care("C"),
        care("D", "14:00-15:00"),
        workers=(worker("A"), worker("B", x=-5)),
        constraints=(rule("same_worker", "C", "D"),),
        pauses=(pause("lunch", "B", "12:00-13:00"),),
    )
    plan, verdict = moved(day, "C", "B", 570)
    assert verdict.holds
    assert (plan.teams(), plan.cost) == ({"C": ("B",), "D": ("B",)}, 30)


def test_a_tie_between_cares_that_never_overlap_goes_to_the_one_listed_first():
    cares = care("C", "09:00-12:00"), care("D", "09:00-12:00")
    routes = Route("A", (CareStop("C", 540),)), Route("B", (CareStop("D", 600),))
    for order, expected in ((("C", "D"), 630), (("D", "C"), 570)):
        day = small_day(*cares, constraints=(rule("no_overlap", *order),))
        plan = hhc.move(day, hhc.Plan(routes=routes), "C", "A", 600)
        assert plan.starts() == {"C": 600, "D": expected}


def test_a_pause_that_no_longer_binds_still_takes_its_time():
    day = small_day(
        care("C", "09:00-13:00"),
        pauses=(pause("first", "A", "12:00-12:00"), pause("dropped", "A", "12:10-12:20")),
    )
    stops = CareStop("C", 540), PauseStop("dropped", 730)
    plan = hhc.move(day, hhc.Plan(routes=(Route("A", stops),)), "C", "A", 600)
    assert PauseStop("dropped", 740) in plan.routes[0].stops


def test_a_move_may_break_a_rule_and_then_claims_nothing():
    day = small_day(care("C"))
    plan = hhc.move(day, hhc.solve(day), "C", "A", 700)
    assert [violation.rule for violation in hhc.check(day, plan).violations] == ["window"]
    assert (plan.status, plan.bound) == ("feasible", None)


def test_a_solve_keeps_pins_and_claims_no_optimum():
    day = sample("small_day")
    plan = hhc.move(day, hhc.solve(day, QUICK), "C11", "W3", 700)
    pins = hhc.Pins(
        worker_of=frozenset({"C11"}), time_of=frozenset({"C11"}), route_of=frozenset({"W1"})
    )
    solved = hhc.solve(day, hhc.Options(iterations=500), start_from=replace(plan, pins=pins))
    orders = [
        [stop.care for stop in p.routes[0].stops if isinstance(stop, CareStop)]
        for p in (plan, solved)
    ]
    assert (solved.teams()["C11"], solved.starts()["C11"], solved.status) == (
        ("W3",),
        700,
        "feasible",
    )
    assert orders[0] == orders[1]


@pytest.mark.parametrize("method", ["auto", "search", "paper"])
def test_pins_that_contradict_each_other_are_named(method):
    wide = {"window": "09:00-16:00", "needs": "any+any"}
    day = small_day(care("X", **wide), care("Y", **wide), care("innocent", "09:00-17:00"))
    routes = (
        Route("A", (CareStop("X", 540), CareStop("Y", 600), CareStop("innocent", 700))),
        Route("B", (CareStop("Y", 540, 2), CareStop("X", 600, 2))),
    )
    plan = hhc.Plan(routes=routes, pins=hhc.Pins(route_of=frozenset("AB")))
    with pytest.raises(
        hhc.InputError, match=r"together: X in its place .* and Y in its place"
    ) as caught:
        hhc.solve(day, replace(QUICK, method=method), start_from=plan)
    assert "innocent" not in str(caught.value)


def test_progress_claims_nothing_that_only_the_pins_make_true():
    day, told = small_day(care("C"), workers=(worker("A"), worker("far", x=-40))), []
    plan = replace(
        hhc.move(day, hhc.solve(day, QUICK), "C", "far", 570),
        pins=hhc.Pins(worker_of=frozenset("C")),
    )
    hhc.solve(day, start_from=plan, on_progress=told.append)
    assert {(progress.cost, progress.bound) for progress in told} == {(100, None)}
