"""Who does what and when, with what is proven about it."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class CareStop:
    care: str
    start: float
    position: int = 1


@dataclass(frozen=True)
class PauseStop:
    pause: str
    start: float


Stop = CareStop | PauseStop


@dataclass(frozen=True)
class Route:
    worker: str
    stops: tuple[Stop, ...]


@dataclass(frozen=True)
class LeftOut:
    care: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class Plan:
    routes: tuple[Route, ...]
    unassigned: tuple[LeftOut, ...] = ()
    cost: float | None = None
    status: Literal["optimal", "feasible"] = "feasible"
    complete: Literal["found", "impossible", "unknown"] = "unknown"
    bound: float | None = None
    travel_source: str = ""
    # How far the times may be off, in minutes. Only plans in others' formats have any.
    rounding: float = 0

    def visits(self) -> dict[str, list[tuple[str, CareStop]]]:
        """For each planned care, its workers and their stops, by position."""
        found: dict[str, list[tuple[str, CareStop]]] = {}
        for route in self.routes:
            for stop in route.stops:
                if isinstance(stop, CareStop):
                    found.setdefault(stop.care, []).append((route.worker, stop))
        for team in found.values():
            team.sort(key=lambda member: member[1].position)
        return found
