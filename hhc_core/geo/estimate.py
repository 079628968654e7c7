"""Travel times guessed from straight lines, for days with no street times."""

from typing import NamedTuple

import numpy as np

from hhc_core.geo.router import Matrix, Points, Router, as_pairs
from hhc_core.model.travel import Position, kilometres_between, straight_kilometres

_TOWN_KM = 5.0


class _Pace(NamedTuple):
    detour: float  # Streets are this much longer than the straight line.
    door_minutes: float
    town_kmh: float  # Over the first kilometres of a trip.
    later_kmh: float


# Version 2 is fitted to street times: see docs/benchmarks.md. Plans without legs were made with 1.
_VERSIONS: dict[int, dict[str, tuple[float, float, float, float]]] = {
    1: {"car": (1.3, 0, 25, 50), "bike": (1.3, 0, 15, 15), "walk": (1.3, 0, 4.5, 4.5)},
    2: {"car": (1.38, 0.6, 30, 60), "bike": (1.3, 1, 14, 17), "walk": (1.25, 1.5, 4.8, 5)},
}


class Estimate(Router):
    source = "an estimate from straight-line distances"
    reaches_everywhere = True

    def __init__(self, version: int = max(_VERSIONS)) -> None:
        self.basis = f"estimate {version}"
        self._paces = {transport: _Pace(*pace) for transport, pace in _VERSIONS[version].items()}

    def minutes(self, transport: str, origins: Points, goals: Points | None = None) -> Matrix:
        km, pace = self.kilometre_table(transport, origins, goals), self._paces[transport]
        in_town = np.minimum(km, _TOWN_KM)
        hours = in_town / pace.town_kmh + (km - in_town) / pace.later_kmh
        minutes: Matrix = np.ceil(60 * hours + pace.door_minutes * (km > 0))
        return minutes

    def kilometre_table(
        self, transport: str, origins: Points, goals: Points | None = None
    ) -> Matrix:
        return self._paces[transport].detour * straight_kilometres(*as_pairs(origins, goals))

    def kilometres(self, transport: str, origin: Position, goal: Position) -> float:
        return self._paces[transport].detour * kilometres_between(origin, goal)
