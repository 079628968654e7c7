"""Travel times guessed from straight lines, for days with no street times."""

from collections.abc import Sequence

import numpy as np

from hhc_core.geo.router import Matrix, Router
from hhc_core.model.travel import Position, kilometres_between, straight_kilometres

_DETOUR = 1.3  # Streets are assumed this much longer than the straight line.
_TOWN_KM = 5.0
# km/h over the first kilometres of a trip, and over the rest.
_SPEEDS = {"car": (25.0, 50.0), "bike": (15.0, 15.0), "walk": (4.5, 4.5)}


class Estimate(Router):
    source = "an estimate from straight-line distances"
    basis = "estimate 1"

    def minutes(self, transport: str, points: Sequence[Position]) -> Matrix:
        spots = np.array(points, dtype=float).reshape(-1, 2)
        km = _DETOUR * straight_kilometres(spots[:, None], spots)
        in_town, beyond = _SPEEDS[transport]
        hours = np.minimum(km, _TOWN_KM) / in_town + np.maximum(km - _TOWN_KM, 0) / beyond
        minutes: Matrix = np.ceil(60 * hours)
        return minutes

    def kilometres(self, transport: str, origin: Position, goal: Position) -> float:
        return _DETOUR * kilometres_between(origin, goal)
