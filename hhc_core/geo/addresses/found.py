"""What a search for an address comes back with."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from hhc_core.model.travel import Position, kilometres_between

SAME_HOUSE_KM = 0.03
_MOST_CANDIDATES = 6


@dataclass(frozen=True)
class Candidate:
    label: str
    position: Position


@dataclass(frozen=True)
class Found:
    """Only `exact` and `street` may be used without asking: they have one candidate."""

    status: Literal["exact", "street", "ambiguous", "not found"]
    candidates: tuple[Candidate, ...] = ()


def distinct(candidates: Iterable[Candidate], km: float) -> tuple[Candidate, ...]:
    kept: list[Candidate] = []
    for candidate in candidates:
        if all(kilometres_between(candidate.position, other.position) > km for other in kept):
            kept.append(candidate)
        if len(kept) == _MOST_CANDIDATES:
            break
    return tuple(kept)
