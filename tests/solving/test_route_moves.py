"""Days on which the best plan uses other workers than a plan built one visit at a time."""

import random
from pathlib import Path

import pytest

import hhc_core as hhc
from hhc_core.model.tables import Patient, Settings
from tests.days import care, small_day, worker

SEARCH = hhc.Options(method="search", iterations=3000, time_limit=120)


def test_a_far_village_is_shared_out():
    day = hhc.read_day(Path(__file__).with_name("balance-village")).day
    plan = hhc.solve(day, SEARCH)
    assert plan.cost <= 178
    assert [len(route.stops) for route in plan.routes] == [3, 3, 3, 3]


def villages(seed):
    """Clusters far from home, with costs that depend on who works at all."""
    rng = random.Random(seed)
    centres = [(rng.randint(15, 40), rng.randint(-30, 30)) for _ in range(rng.choice([1, 2]))]
    patients = []
    for number in range(7):
        x, y = rng.choice(centres)
        patients.append(Patient(id=f"P{number}", x=x + rng.randint(0, 3), y=y + rng.randint(0, 3)))
    is_paid = rng.random() < 0.6
    workers = tuple(
        worker(
            name,
            x=rng.randint(0, 8),
            day_cost=rng.choice([0, 20, 60]) * is_paid,
            hourly_pay=rng.choice([12, 18, 30]) * is_paid,
        )
        for name in "ABC"
    )
    cares = (
        care(
            f"C{n}", f"{9 + n}:00-{9 + n}:{rng.choice([20, 50])}", patient.id, rng.choice([20, 45])
        )
        for n, patient in enumerate(patients)
    )
    settings = Settings(balance_weight=rng.choice([0, 0.5, 1] if is_paid else [0.5, 1, 2]))
    return small_day(*cares, patients=tuple(patients), workers=workers, settings=settings)


@pytest.mark.parametrize("seed", range(20))
def test_the_search_finds_who_should_work(seed):
    day = villages(seed)
    best = hhc.solve(day, hhc.Options(method="paper", time_limit=300))
    assert best.status == "optimal"
    assert hhc.solve(day, SEARCH).cost == pytest.approx(best.cost)
