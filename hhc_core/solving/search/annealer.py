"""One thread's search, as Python sees it."""

import numpy as np

from hhc_core.solving.numba_tools.records import Array, blank
from hhc_core.solving.problem import Pair, Problem
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.schedule.timing import schedule_of
from hhc_core.solving.search.kernels import annealing
from hhc_core.solving.search.kernels.state import (
    NEVER,
    SHORTLIST,
    SLOT,
    STOP,
    TALLY,
    ProblemData,
    SearchState,
)

_TRAIL_DEPTH = 24  # In whole plans. A step that needs more is given up.


class Annealer:
    def __init__(self, problem: Problem, data: ProblemData, random: np.random.Generator) -> None:
        self._problem = problem
        self._data = data
        self._random = random
        nodes = len(data.nodes)
        self.search = SearchState(
            tally=blank(1, TALLY),
            stops=blank(nodes, STOP),
            trail=blank(_TRAIL_DEPTH * nodes + 1000, STOP),
            best=blank(nodes, STOP),
            queue=np.zeros(8 * (nodes + len(data.links)) + 100, np.int64),
            loose=np.zeros(nodes, np.int64),
            pending=np.zeros(nodes, np.int64),
            tail=np.zeros(nodes, np.int64),
            keys=np.zeros(nodes, np.float64),
            absent=np.zeros(len(data.units), np.int64),
            absences=np.ones(len(data.units), np.int64),
            marks=np.zeros(nodes, np.int64),
            worker_marks=np.zeros(len(data.duties), np.int64),
            slots=blank(SHORTLIST, SLOT),
            lead_slots=blank(SHORTLIST, SLOT),
        )
        self._tally = self.search.tally[0]
        self._tally.random = random.integers(1, 1 << 32)
        self._tally.best_missing = NEVER

    @property
    def score(self) -> Pair:
        return int(self._tally.missing), int(self._tally.cost)

    @property
    def best_score(self) -> Pair:
        return int(self._tally.best_missing), int(self._tally.best_cost)

    @property
    def has_absent(self) -> bool:
        return bool(self._tally.absent)

    def start_from(self, schedule: Schedule) -> None:
        """Takes over a schedule, and adds what it leaves out, the weightiest units first."""
        visits = [
            (task, w, schedule.starts[task])
            for w, route in enumerate(schedule.routes)
            for task in route
        ]
        self._adopt(self._data, np.array(visits, np.int64).reshape(-1, 3))
        units = self._data.units
        difficulty = units.difficulty * (1 + self._random.random(len(units)))
        annealing.fill(self._data, self.search, np.lexsort((-difficulty, -units.weight)))

    def take_up(self, visits: Array) -> None:
        self._adopt(self._data, visits)
        annealing.fill(self._data, self.search, np.empty(0, np.int64))

    def follow(self, other: "Annealer") -> None:
        """Goes on from where another annealer stands."""
        self.search.stops[:] = other.search.stops
        self.search.absent[:] = other.search.absent
        for field in ("cost", "worst", "missing", "absent", "epoch"):
            self._tally[field] = other._tally[field]

    def anneal(self, steps: int, temperature: float, *, chasing: bool) -> None:
        annealing.anneal(self._data, self.search, steps, temperature, chasing and self.has_absent)

    def anneal_half(
        self, data: ProblemData, visits: Array, steps: int, temperature: float
    ) -> Array:
        """Returns the half's new visits. `take_up` must follow."""
        best, self._tally.best_missing = self._tally.best_missing, -1  # A half is no plan to keep.
        self._adopt(data, visits)
        annealing.anneal(data, self.search, steps if len(data.seeds) else 0, temperature, False)
        self._tally.best_missing = best
        return self.visits()

    def visits(self) -> Array:
        """Rows of task, worker and start, with each route in its order."""
        return self._visits(self.search.stops)

    def best(self) -> Schedule:
        return schedule_of(self._problem, self._visits(self.search.best).tolist())

    def _visits(self, stops: Array) -> Array:
        visits = np.empty((len(stops), 3), np.int64)
        return visits[: annealing.list_visits(self._data, stops, visits)]

    def _adopt(self, data: ProblemData, visits: Array) -> None:
        if not annealing.adopt(data, self.search, np.ascontiguousarray(visits)):
            raise RuntimeError("The search refused a valid schedule.")
