"""Travel times guessed from straight lines, for days with no street times."""

import numpy as np
from numpy.typing import NDArray

_EARTH_RADIUS_KM = 6371.0
_DETOUR = 1.3  # Streets are assumed this much longer than the straight line.
_TOWN_KM = 5.0
# km/h over the first kilometres of a trip, and over the rest.
_SPEEDS = {"car": (25.0, 50.0), "bike": (15.0, 15.0), "walk": (4.5, 4.5)}


def estimated_minutes(points: NDArray[np.float64], transport: str) -> NDArray[np.float64]:
    """Whole minutes, rounded up, between every two (lat, lon) points."""
    lat, lon = np.radians(points.T)
    haversine = (
        np.sin((lat[:, None] - lat) / 2) ** 2
        + np.cos(lat[:, None]) * np.cos(lat) * np.sin((lon[:, None] - lon) / 2) ** 2
    )
    km = _DETOUR * 2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))
    in_town, beyond = _SPEEDS[transport]
    hours = np.minimum(km, _TOWN_KM) / in_town + np.maximum(km - _TOWN_KM, 0) / beyond
    minutes: NDArray[np.float64] = np.ceil(60 * hours)
    return minutes
