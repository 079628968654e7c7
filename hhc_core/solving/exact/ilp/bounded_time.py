"""Times that know their own range, from which each big-M constraint gets its smallest constant."""

from dataclasses import dataclass
from typing import Any

import mip

from hhc_core.solving.exact.highs import require


@dataclass(frozen=True)
class BoundedTime:
    time: Any  # A number, a variable or an expression.
    earliest: float
    latest: float

    def __add__(self, minutes: float) -> "BoundedTime":
        return BoundedTime(self.time + minutes, self.earliest + minutes, self.latest + minutes)

    def can_precede(self, other: "BoundedTime") -> bool:
        return self.earliest <= other.latest + 1e-6


def fixed_time(time: float) -> BoundedTime:
    return BoundedTime(time, time, time)


def time_between(model: mip.Model, earliest: float, latest: float) -> BoundedTime:
    time = model.add_var(lb=earliest, ub=latest) if earliest < latest else earliest
    return BoundedTime(time, earliest, latest)


def in_order(model: mip.Model, first: BoundedTime, second: BoundedTime, unless: Any) -> None:
    """Makes `first` no later than `second`, except where `unless` is 1 or more."""
    if (slack := first.latest - second.earliest) > 0:
        require(model, second.time >= first.time - slack * unless)
