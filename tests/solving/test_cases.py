"""The same answers from every method."""

from itertools import product

import pytest

import hhc_core as hhc
from tests.brute_force import best_score
from tests.days import ANSWERS, case, random_day, score


def options(method, **more):
    return hhc.Options(method=method, time_limit=120, iterations=6000, **more)


@pytest.mark.parametrize("method", ["auto", "search", "paper"])
@pytest.mark.parametrize("name", ANSWERS)
def test_a_case_gets_its_answer(name, method):
    day, answer = case(name), ANSWERS[name]
    plan = hhc.solve(day, options(method))
    assert score(day, plan) == (tuple(answer["left_out_by_priority"]), answer["cost"])
    if method != "search":
        assert (plan.status, plan.bound) == ("optimal", answer["cost"])
        assert plan.complete == ("impossible" if plan.unassigned else "found")


@pytest.mark.parametrize("seed", range(60))
def test_every_method_agrees_with_brute_force(seed):
    day = random_day(seed, plain=seed % 3 == 0)
    best = best_score(day)
    for method in ("auto", "search", "paper"):
        plan = hhc.solve(day, options(method))
        assert score(day, plan) == best
        assert plan.status == "optimal" or method == "search"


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
