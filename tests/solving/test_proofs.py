"""No bound may be above the optimum, and no claim may outlive a limit that cut it short."""

import gc
import threading
from dataclasses import replace
from itertools import permutations

import mip
import numpy as np
import pytest

import hhc_core as hhc
from hhc_core.generate import generate
from hhc_core.model.tables import Patient, Settings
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
from hhc_core.solving.schedule import ClashError
from hhc_core.solving.schedule.cost import route_cost
from hhc_core.solving.schedule.earliest import time_route
from hhc_core.solving.schedule.insertions import inserted, placings
from hhc_core.solving.schedule.timing import schedule_of
from tests.days import ANSWERS, care, case, random_day, small_day, worker
from tests.paid_days import PAID_ANSWERS, paid_case, random_paid_day
from tests.solving.processes import printed_by

PAPER = hhc.Options(method="paper", time_limit=120)


def no_plan(compiled):
    return compiled.first


def poor_plan(compiled):
    """Each unit in turn takes the dearest place that holds it."""
    problem, schedule = compiled.problem, compiled.first
    for unit in problem.units:
        tried = (
            inserted(problem, schedule, p) for p in placings(problem, schedule, unit, {})[::-1]
        )
        schedule = next(filter(None, tried), schedule)
    return schedule


def claims_from_routes(day, monkeypatch, start=no_plan):
    """What routes alone prove, and the paper's optimum. Fails if any of it is untrue."""
    monkeypatch.setattr(proof, "_MOST_SERVICES_FOR_THE_ILP", 0)
    compiled, findings = CompiledDay(day), []
    prover = Prover(compiled.problem, start(compiled), 120, findings.append)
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


@pytest.mark.parametrize("seed", range(200, 240))
def test_routes_never_claim_more_of_a_paid_day_than_is_true(seed, monkeypatch):
    prover, _, best = claims_from_routes(random_paid_day(seed, cares=6, workers=3), monkeypatch)
    assert prover.best.score >= best.score


@pytest.mark.parametrize("commutes", [True, False])
@pytest.mark.parametrize("seed", range(8))
def test_routes_alone_know_pay_and_waiting(seed, commutes, monkeypatch):
    day = random_paid_day(seed, cares=6, workers=3)
    limits = dict.fromkeys(("max_work", "max_span", "max_visits"))
    terms = {"hourly_pay": 12.21, "max_overtime": 0, "commute_is_work": commutes}
    simple = {"max_late": 0, "other_windows": (), "preferred_start": None, "ends_in_window": False}
    day = replace(
        day,
        workers=tuple(replace(own, **limits, **terms) for own in day.workers),
        cares=tuple(replace(own, skills=own.skills[:1], **simple) for own in day.cares),
        pauses=(),
        constraints=(),
        settings=Settings(waiting_weight=0.5),
    )
    _, findings, best = claims_from_routes(day, monkeypatch)
    assert CostBound(best.missing, best.cost) in findings


@pytest.mark.parametrize("seed", range(12))
def test_routes_alone_settle_the_papers_problem(seed, monkeypatch):
    day = random_day(seed, cares=7, workers=3, plain=True) if seed % 2 else generate(10, 2, seed)
    prover, findings, best = claims_from_routes(day, monkeypatch)
    assert (prover.best.score, prover.must_miss) == (best.score, best.missing)
    assert CostBound(best.missing, best.cost) in findings


def calls_of(owner, method, monkeypatch):
    """A list that gains the arguments and the result of each call."""
    calls, real = [], getattr(owner, method)

    def recorded(self, *arguments):
        calls.append((arguments, real(self, *arguments)))
        return calls[-1][1]

    monkeypatch.setattr(owner, method, recorded)
    return calls


@pytest.mark.parametrize("start", [no_plan, poor_plan])
@pytest.mark.parametrize("labels", [25, 60])
@pytest.mark.parametrize("seed", range(4))
def test_a_limit_on_labels_withdraws_the_claim(seed, labels, start, monkeypatch):
    monkeypatch.setattr(generation, "_LABELS", dict.fromkeys(generation._LABELS, labels))
    pricings = calls_of(Pricer, "routes", monkeypatch)
    prover, findings, _ = claims_from_routes(generate(10, 1, seed), monkeypatch, start)
    assert any(mode == EXACT and not priced.is_whole for (_, mode, *_), priced in pricings)
    assert CostBound(*prover.best.score) not in findings


@pytest.mark.parametrize("start", [no_plan, poor_plan])
@pytest.mark.parametrize("seed", range(4))
def test_a_limit_on_columns_lowers_the_claim_to_what_they_cover(seed, start, monkeypatch):
    monkeypatch.setattr(proof, "_COLUMNS", (3,))
    listings = calls_of(generation.Generation, "cheapest_routes", monkeypatch)
    _, findings, _ = claims_from_routes(generate(10, 1, seed), monkeypatch, start)
    (limit, _), (ceiling, paths) = listings[-1]
    assert ceiling < limit
    assert sum(map(len, paths)) <= 3
    assert all(found.cost <= ceiling for found in findings if isinstance(found, CostBound))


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
            drives, _ = time_route(problem, 0, route, starts)
        except ClashError:
            continue
        if len({problem.tasks[task].id for task in route}) == len(route):
            expected[route] = (
                route_cost(problem, 0, route, starts, drives) - prizes[list(route)].sum()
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


@pytest.mark.parametrize(("pay", "cost"), [(0, 4), (60, 68)])
def test_recombination_joins_the_good_halves_of_two_plans(pay, cost):
    patients = tuple(Patient(id=name, x=x, y=0) for name, x in (("P", 1), ("Q", 99)))
    homes = {"A": 0, "B": 9, "C": 100, "D": 90}
    workers = tuple(worker(name, x=x, hourly_pay=pay) for name, x in homes.items())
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
    assert prover.best.cost == cost


@pytest.mark.parametrize("seed", range(8))
def test_recombination_gives_a_paid_day_its_best_routes_at_their_true_cost(seed):
    day = random_paid_day(seed, cares=6, workers=3)
    day = replace(day, settings=replace(day.settings, worst_idle_weight=0, worst_late_weight=0))
    compiled = CompiledDay(day, hhc.solve(day, PAPER))
    best = compiled.first
    visits = [[t, w, best.starts[t]] for w, route in enumerate(best.routes) for t in route]
    prover = Prover(compiled.problem, replace(best, cost=best.cost + 1), 60, lambda _: None)
    recombine(prover, [visits])
    assert prover.best.score == best.score


def frees_a_model_during_a_look_up():
    gc.disable()
    new_model()
    collector = threading.Thread(target=gc.collect, daemon=True)
    with mip.highs.ffi._lock:
        collector.start()
        collector.join(30)
        return not collector.is_alive()


def test_freeing_the_first_model_never_waits_for_a_lock():
    assert printed_by(frees_a_model_during_a_look_up) == "True"


@pytest.mark.parametrize("extension", [".lp", ".mps"])
@pytest.mark.parametrize(
    ("read", "answers", "name"),
    [
        (case, ANSWERS, "mixed-03"),
        (paid_case, PAID_ANSWERS, "break-is-unpaid"),
        (paid_case, PAID_ANSWERS, "left-out-at-a-price"),
    ],
)
def test_the_written_model_has_the_days_optimum(tmp_path, extension, read, answers, name):
    path = tmp_path / f"model{extension}"
    path.write_bytes(model_bytes(read(name), extension))
    model = new_model()
    model.read(str(path))
    assert model.optimize() == mip.OptimizationStatus.OPTIMAL
    assert model.objective_value == pytest.approx(answers[name]["cost"])
