"""A source of travel times between latitudes and longitudes."""

import threading
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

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

    def kilometre_table(self, transport: str, points: Sequence[Position]) -> Matrix:
        """Between every two points, and NaN where there is no way."""
        table = self.minutes(transport, points)
        for row, column in np.argwhere(table > 0).tolist():
            table[row, column] = self.kilometres(transport, points[row], points[column])
        return table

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


class GrowingTable:
    """A new point costs only its own row and column. Patients' positions stay off the disk."""

    def __init__(self) -> None:
        self._index: dict[Position, int] = {}
        self._table: Matrix = np.zeros((0, 0))

    def between(
        self,
        points: Sequence[Position],
        measure: Callable[[list[Position], list[Position]], Matrix],
    ) -> Matrix:
        """`measure` gives what is not known yet, from some points to others."""
        old, table = list(self._index), self._table
        new = [point for point in dict.fromkeys(points) if point not in self._index]
        if new and len(old) + len(new) > _MOST_REMEMBERED:
            old, table, new = [], np.zeros((0, 0)), list(dict.fromkeys(points))
        if new:
            columns = measure(old, new) if old else np.zeros((0, len(new)))
            self._table = np.block([[table, columns], [measure(new, old + new)]])
            self._index = {point: number for number, point in enumerate(old + new)}
        rows = np.array([self._index[point] for point in points], dtype=int)
        chosen: Matrix = self._table[np.ix_(rows, rows)]
        return chosen


class RememberingRouter(Router):
    def __init__(self) -> None:
        self._seconds: defaultdict[str, GrowingTable] = defaultdict(GrowingTable)
        self._lock = threading.RLock()

    @abstractmethod
    def seconds(self, transport: str, origins: list[Position], goals: list[Position]) -> Matrix: ...

    def minutes(self, transport: str, points: Sequence[Position]) -> Matrix:
        with self._lock:
            seconds = self._seconds[transport].between(points, partial(self.seconds, transport))
        minutes: Matrix = np.maximum(1, np.ceil(seconds / 60))
        spots = np.array(points, dtype=float).reshape(-1, 2)
        minutes[(spots[:, None] == spots).all(axis=2) & ~np.isnan(minutes)] = 0
        return minutes
