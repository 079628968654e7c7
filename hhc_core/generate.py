"""Random days after section 5 of the paper. docs/benchmarks.md lists what is assumed beyond it."""

import math
import random
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import Care, Constraint, Patient, Worker

_SIDE = 100
_OPENS, _CLOSES = 8 * 60, 18 * 60
_MEAN_DISTANCE = 52
_BUSY_SHARE = 0.7
_PAIR_SHARE = 0.1
_MOST_SERVICES = 10_000


def generate(services: int, skills: int, seed: int) -> Day:
    if not (1 <= services <= _MOST_SERVICES and 1 <= skills <= services):
        message = f"Expected 1 to {_MOST_SERVICES} services, and from 1 skill to one a service."
        raise InputError(Fault(message))
    rng = random.Random(seed)
    patients: list[Patient] = []
    cares: list[Care] = []
    rules: list[Constraint] = []
    while len(cares) < services:
        patient = Patient(
            id=f"P{len(patients) + 1}", x=rng.randint(0, _SIDE), y=rng.randint(0, _SIDE)
        )
        patients.append(patient)
        cares.append(first := _care(rng, len(cares) + 1, patient, skills))
        kind = int(rng.random() / _PAIR_SHARE)
        if kind < 3 and len(cares) < services:
            second, linked = _partner(rng, kind, first, _care(rng, len(cares) + 1, patient, skills))
            cares.append(second)
            rules += linked
    workers = tuple(_workers(rng, cares))
    return Day(
        patients=tuple(patients), workers=workers, cares=tuple(cares), constraints=tuple(rules)
    )


def _care(rng: random.Random, number: int, patient: Patient, skills: int) -> Care:
    duration, width = rng.randint(10, 60), rng.randint(30, 180)
    opens = rng.randint(_OPENS, _CLOSES - width - duration)
    return Care(
        id=f"C{number}",
        patient=patient.id,
        skills=((f"s{rng.randint(1, skills)}",),),
        duration=duration,
        earliest_start=opens,
        latest_start=opens + width,
    )


def _partner(
    rng: random.Random, kind: int, first: Care, second: Care
) -> tuple[Care, list[Constraint]]:
    pair = (first.id, second.id)
    if kind == 0:
        delay = rng.choice((0, 15, 30))
        opens, closes = first.earliest_start + delay, first.latest_start + delay
        return replace(second, earliest_start=opens, latest_start=closes), [
            Constraint(kind="sync", cares=pair, min_minutes=delay),
            Constraint(kind="different_worker", cares=pair),
        ]
    if kind == 1:
        return second, [Constraint(kind="no_overlap", cares=pair)]
    return replace(second, skills=first.skills), [Constraint(kind="same_worker", cares=pair)]


def _workers(rng: random.Random, cares: list[Care]) -> list[Worker]:
    workers: list[Worker] = []
    for ((skill,),) in sorted({care.skills for care in cares}):
        load = sum(care.duration + _MEAN_DISTANCE for care in cares if care.skills == ((skill,),))
        for _ in range(math.ceil(load / (_BUSY_SHARE * (_CLOSES - _OPENS)))):
            is_central = rng.random() < 0.5
            x, y = (_SIDE // 2 if is_central else rng.randint(0, _SIDE) for _ in "xy")
            id_ = f"W{len(workers) + 1}"
            workers.append(
                Worker(id=id_, skills=(skill,), shift_start=_OPENS, shift_end=_CLOSES, x=x, y=y)
            )
    return workers
