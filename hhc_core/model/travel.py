"""Travel times as data. `hhc_core.geo` makes them."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.faults import Fault, InputError
from hhc_core.model.site_table import SiteTable
from hhc_core.model.tables import Worker

Position = tuple[float, float]
EARTH_RADIUS_KM = 6371.0


@dataclass(frozen=True, eq=False)
class TravelTimes:
    index: dict[str, int]  # The row and column of each site that the day may visit.
    tables: dict[str, SiteTable]  # Minutes, by transport.
    source: str  # Where the times came from, in the user's words.
    cautions: tuple[Fault, ...] = ()
    # By transport, in hundredths exactly. Only for those who are paid mileage, and where known.
    kilometres: dict[str, SiteTable] = field(default_factory=dict)

    def minutes(self, worker: Worker, origin: str, destination: str) -> float:
        minutes = self.tables[worker.transport][self.index[origin], self.index[destination]]
        if math.isnan(minutes):  # Only the times that a plan keeps have gaps.
            raise InputError(
                Fault(
                    f"The plan keeps no possible travel time from {origin} to "
                    f"{destination}: it was "
                    f"changed, or one of them has moved. That needs {self.source} again."
                )
            )
        return minutes


def kilometres_between(first: Position, second: Position) -> float:
    return float(straight_kilometres(np.array(first), np.array(second)))


def straight_kilometres(
    first: NDArray[np.float64], second: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Between points whose last axis is latitude and longitude."""
    lat, other_lat = np.radians(first[..., 0]), np.radians(second[..., 0])
    across = np.sin(np.radians(first[..., 1] - second[..., 1]) / 2) ** 2
    haversine = np.sin((lat - other_lat) / 2) ** 2 + np.cos(lat) * np.cos(other_lat) * across
    km: NDArray[np.float64] = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversine, 0, 1)))
    return km
