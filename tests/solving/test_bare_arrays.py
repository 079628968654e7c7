"""Kernels read memory unchecked, so these tests run them with numba's bounds checks."""

from itertools import product
from typing import NamedTuple

import numba
import numpy as np
import pytest

import hhc_core as hhc
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.exact.pricing.pricer import Pricer
from hhc_core.solving.exact.pricing.state import EXACT, empty_labels
from hhc_core.solving.exact.proof import prove
from hhc_core.solving.exact.prover import Prover
from hhc_core.solving.numba_tools.bare import bare
from hhc_core.solving.problem.reach import Reach
from tests.days import random_day, sample
from tests.odd_weeks import odd_week
from tests.paid_days import random_paid_day
from tests.solving.processes import printed_by
from tests.weeks import FRI, MON


class Pair(NamedTuple):
    row: np.ndarray
    grid: np.ndarray


@numba.njit
def read(arrays, index):
    table = bare(arrays)
    return table.row[index] + table.grid[1, index]


def test_a_bare_array_reads_what_numpy_does():
    assert read(Pair(np.arange(3), np.arange(6).reshape(2, 3)), 2) == 2 + 5


@pytest.mark.parametrize(
    "pair",
    [Pair(np.arange(6)[::2], np.eye(3, dtype=int)), Pair(np.arange(3), np.eye(3, dtype=int).T)],
)
def test_an_array_with_strides_is_refused(pair):
    with pytest.raises(numba.TypingError, match="not contiguous"):
        read(pair, 0)


def read_out_of_bounds():
    for index in (-1, 3):
        with pytest.raises(IndexError):
            read(Pair(np.arange(9), np.arange(6).reshape(2, 3)), index)


def search_and_price():
    """Covers the scan of the nearest routes, from 15 workers on, and sets of over 63 stops."""
    kinds, sizes = (random_day, random_paid_day), ((14, 4), (60, 20))
    days = [kind(seed, *size) for kind, size, seed in product(kinds, sizes, range(10))]
    options = hhc.Options(method="search", iterations=300, time_limit=600)
    costs = [hhc.solve(day, options).cost for day in (*days, sample("agency_day"))]
    bounds = []
    for kind, seed in product(kinds, range(6)):
        compiled = CompiledDay(kind(seed, cares=6, workers=3))
        prover = Prover(compiled.problem, compiled.first, 600, lambda _: None)
        prove(prover)
        bounds.append(prover.best.score)
    return costs, bounds, wide_pricing(), week_costs()


def week_costs():
    """Each week is planned, and then its last dates again. The largest is searched in halves."""
    options, costs = hhc.Options(iterations=100, time_limit=600), []
    sizes = [(3, 1), (6, 3), (8, 16)] * 3 + [(120, 16)]
    for seed, size in enumerate(sizes):
        week = hhc.week_on(odd_week(seed, *size), MON)
        plan = hhc.solve_week(week, options)
        costs += [plan.cost, hhc.repair_week(week, plan, FRI, options=options).cost]
    return costs


def wide_pricing():
    problem = CompiledDay(random_day(1, cares=110, workers=1, plain=True)).problem
    pricer = Pricer(problem, Reach(problem), 0, [])
    assert len(pricer.stops) > 63
    pricer.set_prices(np.full(len(problem.tasks), 12.0), {}, counts_cost=True)
    return pricer.routes(empty_labels(5000, len(problem.tasks)), EXACT, 0, 5000, 3).prices.tolist()


def checked_run():
    read_out_of_bounds()
    return search_and_price()


def test_no_kernel_reads_or_writes_out_of_bounds():
    assert printed_by(checked_run, NUMBA_BOUNDSCHECK="1") == str(search_and_price())
