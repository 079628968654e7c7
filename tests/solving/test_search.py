"""The kernels against their plain twin, compiled and with the compiler off."""

from dataclasses import replace

import numpy as np
import pytest

import hhc_core as hhc
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.problem.narrowing import clipped
from hhc_core.solving.problem.reach import Reach
from hhc_core.solving.schedule.earliest import time_route
from hhc_core.solving.schedule.timing import schedule_of
from hhc_core.solving.search.annealer import Annealer, visits_of
from hhc_core.solving.search.halving import halves
from hhc_core.solving.search.problem_data import problem_data
from tests.days import QUICK, care, pause, random_day, sample, small_day, worker
from tests.paid_days import random_paid_day
from tests.solving.processes import printed_by


def anneal_and_compare(seed, steps, cares=14, workers=4):
    compiled = CompiledDay(random_day(seed, cares, workers))
    problem = compiled.problem
    annealer = Annealer(problem, problem_data(problem), np.random.default_rng(seed))
    annealer.start_from(visits_of(compiled.first))
    has_shortcuts = Reach(problem).has_shortcuts()
    for step in range(steps):
        annealer.anneal(1, 1e9 if step % 2 else 1.0, chasing=step % 3 == 0)
        visits, stops = annealer.visits().tolist(), annealer.search.stops
        # A stop that is a shortcut lets later ones start sooner, which the search may not take up.
        twin = schedule_of(held_back(problem, visits) if has_shortcuts else problem, visits)
        services = [task for task in twin.starts if task in problem.services]
        assert all(
            twin.starts[task] == stops[task].start <= stops[task].latest for task in services
        )
        unused = unneeded_overtime(problem, twin, stops) if has_shortcuts else 0
        assert (twin.missing, twin.cost + problem.overtime_rate * unused) == annealer.score
    return annealer.best_score


def held_back(problem, visits):
    tasks = list(problem.tasks)
    for task, _, start in visits:
        if tasks[task].site != NOWHERE:
            tasks[task] = clipped(tasks[task], start, tasks[task].closes)
    return replace(problem, tasks=tuple(tasks))


def unneeded_overtime(problem, twin, stops):
    ticks = 0
    for number, duty in enumerate(problem.duties):
        _, back = time_route(problem, number, twin.routes[number], dict(twin.starts))
        counted = stops[len(problem.tasks) + len(problem.duties) + number].start
        assert back <= counted
        ticks += max(duty.ends, counted) - max(duty.ends, back)
    return ticks


@pytest.mark.parametrize("seed", range(80))
def test_each_step_keeps_the_times_and_the_cost_of_the_plain_schedule(seed):
    anneal_and_compare(seed, 150)


def anneal_and_check(seed, steps, cares=14, workers=4):
    """Where starts are committed, the twin and the checker must accept them as they are."""
    compiled = CompiledDay(random_paid_day(seed, cares, workers))
    problem, data, random = (
        compiled.problem,
        problem_data(compiled.problem),
        np.random.default_rng(seed),
    )
    annealer = Annealer(problem, data, random)
    annealer.start_from(visits_of(compiled.first))
    for step in range(steps):
        if step % 20 == 19:
            parts = halves(data, annealer.visits(), random)
            annealer.take_up(np.concatenate([annealer.anneal_half(*p, 10, 1e9) for p in parts]))
        else:
            annealer.anneal(2, 1e9 if step % 2 else 1.0, chasing=step % 3 == 0)
        visits = annealer.visits().tolist()
        twin = schedule_of(problem, visits)
        assert twin.starts.items() <= {task: start for task, _, start in visits}.items()
        assert twin.score == annealer.score
        if step % 10 == 0:
            verdict = hhc.check(compiled.day, compiled.draft(twin))
            assert {violation.rule for violation in verdict.violations} <= {"coverage"}
            assert verdict.figures.cost == pytest.approx(twin.cost / problem.units_per_cost)
    return annealer.best_score


@pytest.mark.parametrize("seed", range(80))
def test_each_step_keeps_a_lawful_timetable_and_its_cost(seed):
    anneal_and_check(seed, 60)


def some_searches():
    """From 11 workers on, only the nearest routes are scanned."""
    small = [anneal_and_compare(seed, 25) for seed in range(8)]
    small += [anneal_and_check(seed, 10) for seed in range(5)]
    return small, [anneal_and_compare(seed, 10, cares=30, workers=17) for seed in range(3)]


def test_the_kernels_do_the_same_with_the_compiler_off():
    assert printed_by(some_searches, NUMBA_DISABLE_JIT="1") == str(some_searches())


def test_a_seed_and_an_iteration_limit_fix_the_plan():
    day = sample("agency_day")
    plans = [
        hhc.solve(day, hhc.Options(iterations=600, seed=seed, time_limit=600)) for seed in (1, 1, 2)
    ]
    assert plans[0] == plans[1] != plans[2]


@pytest.mark.parametrize("seed", range(40))
def test_two_halves_always_fit_together_again(seed):
    compiled, random = (
        CompiledDay(random_day(seed, cares=16, workers=6)),
        np.random.default_rng(seed),
    )
    data = problem_data(compiled.problem)
    annealer = Annealer(compiled.problem, data, random)
    annealer.start_from(visits_of(compiled.first))
    missing = annealer.score[0]
    for _ in range(15):
        parts = halves(data, annealer.visits(), random)
        annealer.take_up(np.concatenate([annealer.anneal_half(*part, 20, 1e9) for part in parts]))
        assert annealer.score == schedule_of(compiled.problem, annealer.visits().tolist()).score
        assert annealer.score[0] == missing


def test_a_large_day_with_nothing_planned_can_be_halved():
    cares = [care(f"C{n}", needs="nobody") for n in range(360)]
    day = small_day(
        *cares,
        care("blocked", "12:00-12:00"),
        workers=(worker("A"),),
        pauses=(pause("p", "A", "12:00-12:00"),),
    )
    assert len(hhc.solve(day, QUICK).unassigned) == 361
