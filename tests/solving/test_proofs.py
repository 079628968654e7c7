"""No bound may be above the optimum, and no claim may outlive a limit that cut it short."""

from itertools import permutations

import mip
import numpy as np
import pytest

import hhc_core as hhc
from hhc_core.generate import generate
from hhc_core.model.tables import Patient
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.exact import proof
from hhc_core.solving.exact.highs import new_model
from hhc_core.solving.exact.ilp.model_file import model_bytes
from hhc_core.solving.exact.pricing.pricer import Pricer
from hhc_core.solving.exact.pricing.state import EVERY, EXACT, NONE, empty_labels
from hhc_core.solving.exact.prover import Prover
from hhc_core.solving.exact.routes import generation
from hhc_core.solving.exact.routes.recombination import recombine
from hhc_core.solving.findings import CostBound, MustMiss
from hhc_core.solving.problem.reach import Reach
from hhc_core.solving.schedule import ClashError, route_cost, schedule_of, time_route
from tests.days import ANSWERS, care, case, random_day, small_day, worker

PAPER = hhc.Options(method="paper", time_limit=120)


def claims_from_routes(day, monkeypatch):
    """What routes alone prove when they start from no plan at all, and the paper's optimum."""
    monkeypatch.setattr(proof, "_MOST_SERVICES_FOR_THE_ILP", 0)
    compiled, findings = CompiledDay(day), []
    prover = Prover(compiled.problem, compiled.first, 120, findings.append)
    proof.prove(prover)
    plan = hhc.solve(day, PAPER)
    assert plan.status == "optimal"
    best = CompiledDay(day, plan).first
    for finding in findings:
        if isinstance(finding, MustMiss):
            assert finding.weight <= best.missing
        elif isinstance(finding, CostBound) and finding.missing >= best.missing:
            assert finding.cost <= best.cost
    return prover, findings, best


@pytest.mark.parametrize("seed", range(200, 240))
def test_routes_never_claim_more_than_is_true(seed, monkeypatch):
    prover, _, best = claims_from_routes(random_day(seed, cares=7, workers=3), monkeypatch)
    assert prover.best.score >= best.score


@pytest.mark.parametrize("seed", range(12))
def test_routes_alone_settle_the_papers_problem(seed, monkeypatch):
    day = random_day(seed, cares=7, workers=3, plain=True) if seed % 2 else generate(10, 2, seed)
    prover, findings, best = claims_from_routes(day, monkeypatch)
    assert (prover.best.score, prover.must_miss) == (best.score, best.missing)
    assert CostBound(best.missing, best.cost) in findings


@pytest.mark.parametrize(("labels", "columns"), [(25, 1000), (60, 1000), (10_000, 3)])
@pytest.mark.parametrize("seed", range(5))
def test_a_limit_on_labels_or_columns_withdraws_the_claim(seed, labels, columns, monkeypatch):
    monkeypatch.setattr(generation, "_LABELS", dict.fromkeys(generation._LABELS, labels))
    monkeypatch.setattr(proof, "_COLUMNS", (columns,))
    prover, _, best = claims_from_routes(generate(10, 1, seed), monkeypatch)
    assert prover.must_miss <= best.missing


@pytest.mark.parametrize("seed", range(20))
def test_labelling_lists_what_trying_every_order_does(seed):
    day = random_day(seed, cares=5, workers=1, plain=True)
    problem = CompiledDay(
        hhc.Day(
            **{
                t: getattr(day, t)
                for t in ("patients", "workers", "places", "skills", "cares", "travel")
            }
        )
    ).problem
    pricer, prizes = (
        Pricer(problem, Reach(problem), 0, []),
        np.random.default_rng(seed).uniform(0, 60, len(problem.tasks)),
    )
    expected = {}
    for route in (order for size in range(1, 6) for order in permutations(pricer.stops, size)):
        starts = {task: problem.tasks[task].opens for task in route}
        try:
            drives, back = time_route(problem, 0, route, starts)
        except ClashError:
            continue
        if len({problem.tasks[task].id for task in route}) == len(route):
            expected[route] = (
                route_cost(problem, 0, route, starts, drives, back) - prizes[list(route)].sum()
            )
    pricer.set_prices(prizes, {}, counts_cost=True)
    work = empty_labels(10_000, len(problem.tasks))
    every, cheapest = (pricer.routes(work, mode, 5, 10_000, 10_000) for mode in (EVERY, EXACT))
    listed = {
        tuple(t for t in path if t != NONE): price
        for path, price in zip(every.paths.tolist(), every.prices, strict=True)
    }
    assert listed == pytest.approx({route: price for route, price in expected.items() if price < 5})
    assert cheapest.prices[:1] == pytest.approx(every.prices[:1])


def test_recombination_joins_the_good_halves_of_two_plans():
    patients = tuple(Patient(id=name, x=x, y=0) for name, x in (("P", 1), ("Q", 99)))
    workers = tuple(worker(name, x=x) for name, x in (("A", 0), ("B", 9), ("C", 100), ("D", 90)))
    day = small_day(
        care("west", "11:00-12:00"),
        care("east", "11:00-12:00", "Q"),
        patients=patients,
        workers=workers,
    )
    problem, pool = (
        CompiledDay(day).problem,
        [[[0, 0, 660], [1, 3, 660]], [[0, 1, 660], [1, 2, 660]]],
    )
    prover = Prover(problem, schedule_of(problem, pool[0]), 60, lambda _: None)
    recombine(prover, pool)
    assert prover.best.cost == 4


@pytest.mark.parametrize("extension", [".lp", ".mps"])
def test_the_written_model_has_the_days_optimum(tmp_path, extension):
    path = tmp_path / f"model{extension}"
    path.write_bytes(model_bytes(case("mixed-03"), extension))
    model = new_model()
    model.read(str(path))
    assert model.optimize() == mip.OptimizationStatus.OPTIMAL
    assert model.objective_value == pytest.approx(ANSWERS["mixed-03"]["cost"])
