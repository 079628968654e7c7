"""A source of travel times between latitudes and longitudes."""

import threading
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from hhc_core.model.site_table import Matrix as Matrix
from hhc_core.model.travel import Position

Points = Sequence[Position]
_Measure = Callable[[list[Position], list[Position]], Matrix]

FARTHEST_FROM_ROAD = 400  # Metres.
FAR_FROM_ROAD = f"is more than {FARTHEST_FROM_ROAD} m from any road"
WALKING_METRES_A_SECOND = 5 / 3.6  # Between the road and the door.
_LONG_WALK = 100
_MOST_REMEMBERED = 4000


class Router(ABC):
    source: str  # In the user's words.
    basis: str  # The source's name, a space, and a number that goes up when its times change.
    reaches_everywhere = False  # Then it has no gap, objection or doubt to look for.

    @abstractmethod
    def minutes(self, transport: str, origins: Points, goals: Points | None = None) -> Matrix:
        """Whole minutes from each origin to each goal, and NaN where there is no way.

        Without `goals`, it is the table between all the origins, which a router may remember.
        """

    @abstractmethod
    def kilometres(self, transport: str, origin: Position, goal: Position) -> float: ...

    def kilometre_table(
        self, transport: str, origins: Points, goals: Points | None = None
    ) -> Matrix:
        """For the same pairs as `minutes`."""
        table = self.minutes(transport, origins, goals)
        for row, column in np.argwhere(table > 0).tolist():
            table[row, column] = self.kilometres(
                transport, origins[row], (goals or origins)[column]
            )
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


def as_pairs(origins: Points, goals: Points | None) -> tuple[Matrix, Matrix]:
    """A column and a row of points, which broadcast to a table."""
    starts = np.array(origins, dtype=float).reshape(-1, 2)
    return starts[:, None], starts if goals is None else np.array(goals, dtype=float).reshape(-1, 2)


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
        origins: Points,
        goals: Points | None,
        measure: _Measure,
    ) -> Matrix:
        """`measure` gives what is not known yet, from some points to others.

        The table grows only where it is asked for as a whole, without `goals`.
        """
        if goals is None:
            self._grow(goals := origins, measure)
        elif not all(point in self._index for point in (*origins, *goals)):
            return measure(list(origins), list(goals))
        rows, columns = (
            np.array([self._index[point] for point in own], dtype=int) for own in (origins, goals)
        )
        chosen: Matrix = self._table[np.ix_(rows, columns)]
        return chosen

    def _grow(self, points: Points, measure: _Measure) -> None:
        old, table = list(self._index), self._table
        new = [point for point in dict.fromkeys(points) if point not in self._index]
        if new and len(old) + len(new) > _MOST_REMEMBERED:
            old, table, new = [], np.zeros((0, 0)), list(dict.fromkeys(points))
        if new:
            columns = measure(old, new) if old else np.zeros((0, len(new)))
            self._table = np.block([[table, columns], [measure(new, old + new)]])
            self._index = {point: number for number, point in enumerate(old + new)}


class RememberingRouter(Router):
    def __init__(self) -> None:
        self._seconds: defaultdict[str, GrowingTable] = defaultdict(GrowingTable)
        self._lock = threading.RLock()

    @abstractmethod
    def seconds(self, transport: str, origins: list[Position], goals: list[Position]) -> Matrix: ...

    def minutes(self, transport: str, origins: Points, goals: Points | None = None) -> Matrix:
        measure = partial(self.seconds, transport)
        with self._lock:
            table = self._seconds[transport].between(origins, goals, measure)
        table /= 60
        np.maximum(1, np.ceil(table, out=table), out=table)
        starts, ends = as_pairs(origins, goals)
        table[(starts == ends).all(axis=2) & ~np.isnan(table)] = 0
        return table
