"""What engines report besides schedules."""

from dataclasses import dataclass

from hhc_core.solving.schedule import Schedule


@dataclass(frozen=True)
class MustMiss:
    """Proven: every plan leaves out at least this weight."""

    weight: int


@dataclass(frozen=True)
class CostBound:
    """Proven: every plan that leaves out at most `missing` costs at least `cost`."""

    missing: int
    cost: int


Finding = Schedule | MustMiss | CostBound
