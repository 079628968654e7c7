"""Reduces a day to a Problem."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.day import Day
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.tables import Care, Pause, Worker
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Duty, Pair, Problem, Task
from hhc_core.solving.problem.links import Links


@dataclass(frozen=True)
class _Scale:
    """Turns minutes and weights into whole numbers, exactly."""

    ticks_per_minute: int
    units_per_weight: int
    horizon: float

    def ticks(self, minutes: float) -> int:
        return round((minutes if math.isfinite(minutes) else self.horizon) * self.ticks_per_minute)

    def rate(self, weight: float) -> int:
        return round(weight * self.units_per_weight)


def compile_day(day: Day, travel: TravelTimes, moments: Iterable[float] = ()) -> Problem:
    """`moments` are other times that must be whole ticks too."""
    scale, weights = _scale(day, travel, list(moments)), day.settings
    tasks = [task for care in day.active_cares for task in _services(day, care, travel, scale)]
    links = Links(day, tasks, scale.ticks)
    duties = []
    for number, (worker_id, pauses) in enumerate(binding_pauses(day, travel).items()):
        worker, first = day.worker[worker_id], len(tasks)
        tasks += [_pause(pause, worker, number, travel, scale) for pause in pauses]
        duties.append(_duty(day, worker, range(first, len(tasks)), travel, scale))
    sites = len(travel.index)
    minutes = np.array(list(travel.tables.values())).reshape(len(travel.tables), sites, sites)
    return Problem(
        tasks=tuple(tasks),
        duties=tuple(duties),
        units=links.units(),
        drives=np.rint(minutes * scale.ticks_per_minute).astype(np.int32),
        fees=_fees(day, tasks, scale),
        lags=links.lags,
        exclusive=frozenset(links.exclusive),
        same_worker=frozenset(links.same_worker),
        different_worker=frozenset(links.different_worker),
        waits=tuple(links.waits),
        turns=tuple(links.turns),
        worst_late_rate=scale.rate(weights.worst_late_weight),
        overtime_rate=scale.rate(weights.overtime_weight),
        balance_rate=scale.rate(weights.balance_weight),
        ticks_per_minute=scale.ticks_per_minute,
        units_per_cost=scale.ticks_per_minute * scale.units_per_weight,
    )


def _services(day: Day, care: Care, travel: TravelTimes, scale: _Scale) -> Iterator[Task]:
    allowed = care.allowed_starts
    for position in range(1, len(care.skills) + 1):
        yield Task(
            id=care.id,
            position=position,
            site=travel.index[care.patient],
            duration=scale.ticks(care.duration),
            windows=_merged((scale.ticks(opens), scale.ticks(closes)) for opens, closes in allowed),
            due=scale.ticks(care.due),
            late_rate=scale.rate(day.settings.late_weight) if position == 1 else 0,
            counts_as_late=position == 1,
        )


def _merged(windows: Iterable[Pair]) -> tuple[Pair, ...]:
    merged: list[Pair] = []
    for opens, closes in sorted(windows):
        if merged and opens <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], closes))
        else:
            merged.append((opens, closes))
    return tuple(merged)


def _pause(pause: Pause, worker: Worker, owner: int, travel: TravelTimes, scale: _Scale) -> Task:
    opens = scale.ticks(max(pause.earliest_start, worker.shift_start))
    closes = scale.ticks(min(pause.latest_start, worker.shift_end - pause.duration))
    return Task(
        id=pause.id,
        owner=owner,
        site=travel.index[pause.place] if pause.place else NOWHERE,
        duration=scale.ticks(pause.duration),
        windows=((opens, closes),),
        due=closes,
    )


def _duty(day: Day, worker: Worker, pauses: range, travel: TravelTimes, scale: _Scale) -> Duty:
    return Duty(
        id=worker.id,
        origin=travel.index[worker.origin],
        destination=travel.index[worker.destination],
        starts=scale.ticks(worker.shift_start),
        ends=scale.ticks(worker.shift_end),
        deadline=scale.ticks(worker.shift_end + worker.max_overtime),
        table=list(travel.tables).index(worker.transport),
        travel_rate=scale.rate(worker.travel_cost),
        fair_share=scale.ticks(day.fair_share[worker.id]),
        pauses=tuple(pauses),
    )


def _fees(day: Day, tasks: list[Task], scale: _Scale) -> NDArray[np.int64]:
    ids = [worker.id for worker in day.on_duty]
    unfamiliar = scale.rate(day.settings.continuity_weight) * scale.ticks_per_minute

    @cache
    def qualified(skills: tuple[str, ...]) -> NDArray[np.bool_]:
        return np.array([day.is_qualified(worker, skills) for worker in day.on_duty], dtype=bool)

    @cache
    def among(named: tuple[str, ...]) -> NDArray[np.bool_]:
        return np.array([id_ in named for id_ in ids], dtype=bool)

    fees = np.full((len(tasks), len(ids)), FORBIDDEN, dtype=np.int64)
    for row, task in zip(fees, tasks, strict=True):
        if task.is_pause:
            row[task.owner] = 0
            continue
        care = day.care[task.id]
        patient = day.patient[care.patient]
        allowed = qualified(care.skills[task.position - 1]) & ~among(patient.banned_workers)
        if assigned := care.assigned_to(task.position):
            allowed &= among((assigned,))
        row[allowed] = 0
        if patient.usual_workers:
            row[allowed & ~among(patient.usual_workers)] = unfamiliar
    return fees


def _scale(day: Day, travel: TravelTimes, moments: list[float]) -> _Scale:
    cares, rules, weights = day.active_cares, day.binding_constraints, day.settings
    moments += [edge for care in cares for window in care.windows for edge in window]
    moments += [edge for w in day.on_duty for edge in (w.shift_start, w.shift_end)]
    moments += [edge for p in day.pauses for edge in (p.earliest_start, p.latest_start)]
    moments = [moment for moment in moments if math.isfinite(moment)]
    lengths = [care.duration for care in cares for _ in care.skills]
    lengths += [pause.duration for pause in day.pauses]
    others = [care.max_late for care in cares] + [worker.max_overtime for worker in day.on_duty]
    others += [limit for rule in rules for limit in (rule.least, rule.most or 0)]
    times = np.concatenate([moments, lengths, others, *map(np.ravel, travel.tables.values())])
    rates = [worker.travel_cost for worker in day.on_duty]
    rates += [weights.late_weight, weights.worst_late_weight, weights.overtime_weight]
    rates += [weights.continuity_weight, weights.balance_weight]
    # No earliest schedule ends after this, even one that does everything in a single file.
    longest_drive = max((table.max(initial=0) for table in travel.tables.values()), default=0)
    horizon = max(moments, default=0) + sum(lengths) + (len(lengths) + 1) * longest_drive
    horizon += sum(rule.least * (len(rule.cares) - 1) for rule in rules)
    return _Scale(_whole_at(times), _whole_at(np.array(rates)), math.ceil(horizon))


def _whole_at(values: NDArray[np.float64]) -> int:
    """The least power of ten that makes every value a whole number."""
    finite = values[np.isfinite(values)]
    for factor in (10**power for power in range(DECIMALS)):
        if np.abs(finite * factor - np.rint(finite * factor)).max(initial=0) < 1e-5:
            return int(factor)
    return int(10**DECIMALS)
