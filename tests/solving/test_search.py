"""The kernels against their plain twin, compiled and with the compiler off."""

import os
import subprocess
import sys

import numpy as np
import pytest

import hhc_core as hhc
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.schedule import schedule_of
from hhc_core.solving.search.annealer import Annealer
from hhc_core.solving.search.halving import halves
from hhc_core.solving.search.kernels.state import NONE
from hhc_core.solving.search.problem_data import problem_data
from tests.days import QUICK, ROOT, care, pause, random_day, sample, small_day, worker


def anneal_and_compare(seed, steps):
    compiled = CompiledDay(random_day(seed, cares=14, workers=4))
    annealer = Annealer(
        compiled.problem, problem_data(compiled.problem), np.random.default_rng(seed)
    )
    annealer.start_from(compiled.first)
    for step in range(steps):
        annealer.anneal(1, 1e9 if step % 2 else 1.0, chasing=step % 3 == 0)
        twin, stops = (
            schedule_of(compiled.problem, annealer.visits().tolist()),
            annealer.search.stops,
        )
        placed = [
            task
            for task in twin.starts
            if stops[task].next != NONE and task in compiled.problem.services
        ]
        assert all(twin.starts[task] <= stops[task].start <= stops[task].latest for task in placed)
        # A stop that is a shortcut may leave later ones later than they need be, never the reverse.
        assert twin.score <= annealer.score if compiled.day.travel else twin.score == annealer.score
    return annealer.best_score


@pytest.mark.parametrize("seed", range(80))
def test_each_step_keeps_the_times_and_the_cost_of_the_plain_schedule(seed):
    anneal_and_compare(seed, 150)


def test_the_kernels_do_the_same_with_the_compiler_off():
    """In Python an index out of bounds raises, where compiled code would read on."""
    code = f"from {__name__} import *; print([anneal_and_compare(seed, 25) for seed in range(8)])"
    env = os.environ | {"NUMBA_DISABLE_JIT": "1"}
    run = subprocess.run(
        [sys.executable, "-c", code], env=env, cwd=ROOT, capture_output=True, text=True
    )
    assert run.stdout.strip() == str([anneal_and_compare(seed, 25) for seed in range(8)]), (
        run.stderr
    )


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
    annealer.start_from(compiled.first)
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
