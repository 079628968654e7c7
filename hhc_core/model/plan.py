"""Who does what and when, with what is proven about it."""

from dataclasses import dataclass, field
from typing import Literal

from hhc_core.model.travel import Position


@dataclass(frozen=True)
class CareStop:
    care: str
    start: float
    position: int = 1


@dataclass(frozen=True)
class PauseStop:
    pause: str
    start: float


@dataclass(frozen=True)
class BreakStop:
    """The break that the setting `break_after` calls for on a long day."""

    start: float


Stop = CareStop | PauseStop | BreakStop
# "care" or "pause" with its id, or "break" with its worker's. A team's stops share one.
StopKey = tuple[str, str]


def stop_key(stop: Stop, worker: str) -> StopKey:
    if isinstance(stop, BreakStop):
        return "break", worker
    return ("care", stop.care) if isinstance(stop, CareStop) else ("pause", stop.pause)


@dataclass(frozen=True)
class Route:
    worker: str
    stops: tuple[Stop, ...]


@dataclass(frozen=True)
class LeftOut:
    care: str
    reason: str


@dataclass(frozen=True)
class Leg:
    """A drive as its source gave it, before parking and traffic."""

    transport: str
    origin: Position
    goal: Position
    minutes: float
    km: float


@dataclass(frozen=True)
class Release:
    """A rule that a repair gave up. `id` names a care, or else a pause or a worker."""

    kind: Literal["pre_assigned", "same_worker", "sync", "pin", "pause", "shift"]
    id: str


@dataclass(frozen=True)
class Waypoint:
    """Where a worker was, or was heading, when a plan was repaired, and when they could go on."""

    worker: str
    site: str
    free_from: float


@dataclass(frozen=True, kw_only=True)
class Repair:
    """What had happened by `now`, over all of a plan's repairs."""

    now: float
    absent: tuple[str, ...] = ()
    cancelled: tuple[str, ...] = ()
    overruns: tuple[tuple[str, float], ...] = ()  # Cares, with the minutes that they now take.
    released: tuple[Release, ...] = ()
    waypoints: tuple[Waypoint, ...] = ()
    traffic_factor: float = 1  # The day's, while the drives so far were made.

    def released_ids(self, kind: str) -> set[str]:
        return {release.id for release in self.released if release.kind == kind}


@dataclass(frozen=True, kw_only=True)
class Pins:
    """What a solve that starts from this plan must keep."""

    worker_of: frozenset[str] = frozenset()  # Cares.
    time_of: frozenset[str] = frozenset()
    route_of: frozenset[str] = frozenset()  # Workers, who keep these cares in this order.

    def __bool__(self) -> bool:
        return bool(self.worker_of or self.time_of or self.route_of)

    def without(self, cares: set[str], workers: set[str]) -> "Pins":
        return Pins(
            worker_of=self.worker_of - cares,
            time_of=self.time_of - cares,
            route_of=self.route_of - workers,
        )


@dataclass(frozen=True, kw_only=True)
class Plan:
    routes: tuple[Route, ...]
    unassigned: tuple[LeftOut, ...] = ()
    cost: float | None = None
    status: Literal["optimal", "feasible"] = "feasible"
    complete: Literal["found", "impossible", "unknown"] = "unknown"
    bound: float | None = None
    travel_source: str = ""
    travel_basis: str = ""  # Names the source of `legs`, and changes whenever its times would.
    legs: tuple[Leg, ...] = ()
    # How far the times may be off, in minutes. Only plans in others' formats have any.
    rounding: float = 0
    lists_skipped: bool = True  # Those formats do not name the optional cares that are left out.
    repair: Repair | None = None
    pins: Pins = field(default_factory=Pins)

    def has_begun(self, stop: Stop) -> bool:
        return self.repair is not None and stop.start < self.repair.now

    def starts(self) -> dict[str, float]:
        return {care: team[0][1].start for care, team in self.visits().items()}

    def teams(self) -> dict[str, tuple[str, ...]]:
        return {care: tuple(w for w, _ in team) for care, team in self.visits().items()}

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
