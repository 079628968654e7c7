"""Turns a day's minutes, weights and money into whole numbers, exactly."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.day import Day
from hhc_core.model.tables import Worker
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import UNLIMITED

STEPS_A_KILOMETRE = 100


@dataclass(frozen=True)
class Scale:
    ticks_per_minute: int
    units_per_weight: int
    horizon: float

    def ticks(self, minutes: float) -> int:
        return round((minutes if math.isfinite(minutes) else self.horizon) * self.ticks_per_minute)

    def limit(self, minutes: float | None) -> int:
        return UNLIMITED if minutes is None else self.ticks(minutes)

    def rate(self, weight: float | Fraction) -> int:
        """The units for a tick, from the cost of a minute."""
        return round(weight * self.units_per_weight)

    def cost(self, weight: float | Fraction) -> int:
        return self.rate(weight) * self.ticks_per_minute


def money_weights(day: Day, worker: Worker) -> tuple[Fraction, Fraction, Fraction]:
    """The costs of a paid minute, of a day, and of one step of distance."""
    weight = _exact(day.settings.pay_weight)
    return (
        weight * _exact(worker.hourly_pay) / 60,
        weight * _exact(worker.day_cost),
        weight * _exact(worker.cost_per_km) / STEPS_A_KILOMETRE,
    )


def scale_of(day: Day, travel: TravelTimes, moments: list[float]) -> Scale:
    cares, rules, weights = day.active_cares, day.binding_constraints, day.settings
    moments += [edge for care in cares for window in care.deadlines for edge in window]
    moments += [care.preferred_start for care in cares if care.preferred_start is not None]
    moments += [edge for w in day.on_duty for edge in (w.shift_start, w.shift_end)]
    moments += [edge for p in day.pauses for edge in (p.earliest_start, p.latest_start)]
    moments = [moment for moment in moments if math.isfinite(moment)]
    lengths = [care.duration for care in cares for _ in care.skills]
    lengths += [pause.duration for pause in day.pauses]
    others = [care.max_late for care in cares]
    others += [m or 0 for w in day.on_duty for m in (w.max_overtime, w.max_work, w.max_span)]
    others += [limit for rule in rules for limit in (rule.least, rule.most or 0)]
    if weights.break_after is not None:
        lengths += [weights.break_minutes for _ in day.on_duty]
        others.append(weights.break_after)
    ticks, longest_drive = _whole_at(np.array([*moments, *lengths, *others], dtype=float)), 0
    for table in set(travel.tables.values()):
        for _, drives in table.blocks():
            ticks = max(ticks, _whole_at(drives[drives != np.rint(drives)]))
            longest_drive = np.fmax.reduce(drives, axis=None, initial=longest_drive)
    # No best schedule ends after this, even one that does everything in a single file.
    horizon = max(moments, default=0) + sum(lengths) + (len(lengths) + 1) * longest_drive
    horizon += sum(rule.least * (len(rule.cares) - 1) for rule in rules)
    money = (part.denominator for worker in day.on_duty for part in money_weights(day, worker))
    units = math.lcm(_whole_at(np.array(list(_weights(day)))), *money)
    return Scale(ticks, units, math.ceil(horizon))


def finest(scales: Iterable[Scale]) -> Scale:
    """One that serves in place of each of them."""
    ticks, units, horizons = zip(*map(astuple, scales), strict=True)
    return Scale(max(ticks), math.lcm(*units), max(horizons))


def _weights(day: Day) -> Iterator[float]:
    weights = day.settings
    yield from (worker.travel_cost for worker in day.on_duty)
    yield from (care.skip_cost or 0 for care in day.active_cares)
    yield from (pause.skip_cost or 0 for pause in day.pauses)
    yield from (weights.late_weight, weights.worst_late_weight, weights.overtime_weight)
    yield from (weights.continuity_weight, weights.balance_weight, weights.waiting_weight)
    yield from (weights.preferred_weight, weights.worst_idle_weight)
    yield from (weights.face_weight, weights.regularity_weight)


def _exact(value: float) -> Fraction:
    return Fraction(round(value * 10**DECIMALS), 10**DECIMALS)


def _whole_at(values: NDArray[np.float64]) -> int:
    """The least power of ten that makes every value a whole number."""
    finite = values[np.isfinite(values)]
    for factor in (10**power for power in range(DECIMALS)):
        if np.abs(finite * factor - np.rint(finite * factor)).max(initial=0) < 1e-5:
            return int(factor)
    return int(10**DECIMALS)
