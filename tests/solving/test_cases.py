"""The same answers from every method."""

from functools import cache
from itertools import product

import pytest

import hhc_core as hhc
from tests.brute_force import best_score
from tests.brute_force_on_grid import best_score_on_grid
from tests.days import ANSWERS, case, random_day, score
from tests.paid_days import GRID, PAID_ANSWERS, paid_case, random_paid_day


def options(method, **more):
    return hhc.Options(method=method, time_limit=120, iterations=6000, **more)


@pytest.mark.parametrize("method", ["auto", "search", "paper"])
@pytest.mark.parametrize("name", ANSWERS)
def test_a_case_gets_its_answer(name, method):
    assert_answered(case(name), ANSWERS[name], method)


@pytest.mark.parametrize("method", ["auto", "search", "paper"])
@pytest.mark.parametrize("name", PAID_ANSWERS)
def test_a_paid_case_gets_its_answer(name, method):
    day, answer = paid_case(name), PAID_ANSWERS[name]
    if (name, method) == ("mixed-12", "search"):  # A heuristic need not find the optimum.
        left_out, cost = score(day, hhc.solve(day, options(method)))
        assert left_out == tuple(answer["left_out_by_priority"])
        assert answer["cost"] <= cost <= answer["cost"] + 1
    else:
        assert_answered(day, answer, method)


def assert_answered(day, answer, method):
    plan = hhc.solve(day, options(method))
    assert score(day, plan) == (tuple(answer["left_out_by_priority"]), answer["cost"])
    if method != "search":
        assert (plan.status, plan.bound) == ("optimal", answer["cost"])
        assert plan.complete == ("impossible" if any(answer["left_out_by_priority"]) else "found")


@pytest.mark.parametrize("seed", range(60))
def test_every_method_agrees_with_brute_force(seed):
    day = random_day(seed, plain=seed % 3 == 0)
    best = best_score(day)
    for method in ("auto", "search", "paper"):
        plan = hhc.solve(day, options(method))
        assert score(day, plan) == best
        assert plan.status == "optimal" or method == "search"


@pytest.mark.parametrize("method", ["auto", "search", "paper"])
@pytest.mark.parametrize("seed", [*range(40), 1181])
def test_a_paid_day_gets_what_brute_force_finds(seed, method):
    day = random_paid_day(seed)
    plan = hhc.solve(day, options(method))
    left_out, cost = best_paid_score(seed)
    assert plan.complete != "impossible" or any(left_out)
    assert (plan.bound or 0) <= cost + 1e-5
    excess = 0
    if method == "search" and day.settings.break_after:
        # The search takes no break merely to shorten the idle time.
        excess = day.settings.worst_idle_weight * day.settings.break_minutes
    found_left_out, found_cost = score(day, plan)
    assert found_left_out == left_out
    assert cost - 1e-5 <= found_cost <= cost + excess + 1e-5
    assert plan.status == "optimal" or method == "search"


@cache
def best_paid_score(seed):
    return best_score_on_grid(random_paid_day(seed), GRID)


@pytest.mark.parametrize("seed", range(100, 104))
def test_the_papers_switches_never_change_the_optimum(seed):
    day = random_day(seed, cares=6, workers=3)
    names = ("arc_removal", "window_cuts", "team_cuts", "symmetry")
    found = set()
    for flags in product((False, True), repeat=len(names)):
        switches = hhc.PaperSwitches(**dict(zip(names, flags, strict=True)))
        plan = hhc.solve(day, options("paper", paper=switches))
        found.add((score(day, plan), plan.status))
    assert len(found) == 1
