"""Generated days of real agencies' sizes."""

import resource
import time
from dataclasses import replace
from statistics import mean

import numpy as np

import hhc_core as hhc
from benchmarks.common import Settings, best_of_two, head, row, run
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.search.annealer import Annealer, visits_of
from hhc_core.solving.search.problem_data import problem_data

_STEPS = 20_000
_WARMTH = 0.3  # In mean costs of a service: the middle of a cooling.


def agency(settings: Settings) -> None:
    head(
        "Day",
        "Known cost",
        "Ours",
        "Avoidable cost, % of the known",
        "Left out",
        "Bound",
        "Avoidable cost above the bound, %",
        "Complete after, s",
        "Seconds",
        "Main process's peak MB so far",
    )
    for name, entry in settings.records():
        ours = run(hhc.read_day(settings.folder / name).day, settings.options())
        complete = next((now.seconds for now in ours.progress if not now.left_out), None)
        megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
        floor, bound = float(entry.get("floor", 0)), ours.plan.bound
        row(
            name,
            entry["known_cost"],
            ours.cost,
            100 * (ours.cost - floor) / (float(entry["known_cost"]) - floor),
            len(ours.plan.unassigned),
            bound,
            100 * ((ours.cost - floor) / (bound - floor) - 1) if bound and bound > floor else None,
            complete,
            ours.seconds,
            megabytes,
        )


def vrptw(settings: Settings) -> None:
    """Both costs are less the pay that no plan avoids."""
    head("Day", "Ours", "Left out", "PyVRP", "Ratio")
    ratios = []
    for name, _ in settings.records():
        day = hhc.read_day(settings.folder / name).day
        cares = tuple(replace(care, skills=care.skills[:1], worker=()) for care in day.cares)
        day = replace(day, cares=cares, pauses=(), constraints=())
        ours, peer = (
            run(day, settings.options()),
            best_of_two("vrp", day, settings.peer_seconds or settings.seconds, settings.seed),
        )
        if ours.plan.unassigned:
            raise RuntimeError(f"{name}: cares were left out, so the cost cannot be compared.")
        problem = CompiledDay(day).problem
        floor = problem.least_care_pay / problem.units_per_cost
        cost, peer = ours.cost - floor, peer and peer - floor
        ratios += [cost / peer] if peer else []
        row(name, cost, len(ours.plan.unassigned), peer, f"{ratios[-1]:.3f}" if peer else None)
    if ratios:
        print(f"\nMean ratio {mean(ratios):.3f} over {len(ratios)} days.")


def steps(settings: Settings) -> None:
    head("Day", "Services", "Microseconds a step")
    for name, _ in settings.records():
        day = hhc.read_day(settings.folder / name).day
        compiled = CompiledDay(day, run(day, settings.options("search")).plan)
        problem, services = compiled.problem, len(compiled.problem.services)
        annealer = Annealer(problem, problem_data(problem), np.random.default_rng(settings.seed))
        annealer.start_from(visits_of(compiled.first))
        began = time.perf_counter()
        annealer.anneal(
            _STEPS,
            _WARMTH * (compiled.first.cost - problem.least_care_pay) / services,
            chasing=False,
        )
        row(name, services, 1e6 * (time.perf_counter() - began) / _STEPS)
