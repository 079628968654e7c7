"""A source of travel times between latitudes and longitudes."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.travel import Position

Matrix = NDArray[np.float64]

FARTHEST_FROM_ROAD = 400  # Metres.
FAR_FROM_ROAD = f"is more than {FARTHEST_FROM_ROAD} m from any road"
WALKING_METRES_A_SECOND = 5 / 3.6  # Between the road and the door.
_LONG_WALK = 100
_MOST_REMEMBERED = 4000


class Router(ABC):
    source: str  # In the user's words.
    basis: str  # The source's name, a space, and a number that goes up when its times change.

    @abstractmethod
    def minutes(self, transport: str, points: Sequence[Position]) -> Matrix:
        """Whole minutes between every two points, and NaN where there is no way."""

    @abstractmethod
    def kilometres(self, transport: str, origin: Position, goal: Position) -> float: ...

    def path(self, transport: str, points: Sequence[Position]) -> list[Position]:
        """A line to draw through the points."""
        return list(points)

    def objection(self, transport: str, point: Position) -> str:
        """Why a point cannot be reached, as the end of a sentence that begins with its name."""
        return "is on a road that is cut off from the others"

    def doubt(self, transport: str, point: Position) -> str:
        """What the user should know of how a point is reached, in the same form."""
        return ""

    def is_on_network(self, transport: str, point: Position) -> bool:
        """False where the point is known to be the one that is cut off."""
        return True


def walk_doubt(metres: float) -> str:
    is_long = _LONG_WALK < metres <= FARTHEST_FROM_ROAD
    return f"is {metres:.0f} m from a road, and that is taken to be a straight walk" * is_long


class RememberingRouter(Router):
    """A new point costs only its own row and column. Patients' positions stay off the disk."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[dict[Position, int], Matrix]] = {}
        self._lock = threading.RLock()

    @abstractmethod
    def seconds(self, transport: str, origins: list[Position], goals: list[Position]) -> Matrix: ...

    def minutes(self, transport: str, points: Sequence[Position]) -> Matrix:
        with self._lock:
            index, table = self._known.get(transport, ({}, np.zeros((0, 0))))
            new = [point for point in dict.fromkeys(points) if point not in index]
            if new and len(index) + len(new) > _MOST_REMEMBERED:
                index, table, new = {}, np.zeros((0, 0)), list(dict.fromkeys(points))
            if new:
                old = list(index)
                columns = self.seconds(transport, old, new) if old else np.zeros((0, len(new)))
                table = np.block([[table, columns], [self.seconds(transport, new, old + new)]])
                index = {point: number for number, point in enumerate(old + new)}
                self._known[transport] = index, table
        rows = np.array([index[point] for point in points], dtype=int)
        minutes: Matrix = np.maximum(1, np.ceil(table[np.ix_(rows, rows)] / 60))
        minutes[(rows[:, None] == rows) & ~np.isnan(minutes)] = 0
        return minutes
