"""One thread's search, as Python sees it."""

import numpy as np

from hhc_core.solving.numba_tools.records import Array, blank
from hhc_core.solving.problem import Pair, Problem
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.search.kernels import annealing
from hhc_core.solving.search.kernels.state import (
    CHANGE,
    DAY,
    ITEM,
    KINK,
    NEVER,
    NONE,
    OUTLINE,
    RANGE,
    ROOM,
    ROUTE,
    SHORTLIST,
    SLOT,
    STOP,
    TALLY,
    TURN,
    ProblemData,
    SearchState,
)
from hhc_core.solving.search.kernels.trail import COUNTER_CHANGES_A_NODE

_TRAIL_DEPTH = 24  # In whole plans. A step that needs more is given up.
_NO_ROWS = np.empty((0, 3), np.int64)
_KINKS_AN_ITEM = 16  # One for each pull in `best_times.py`.


def visits_of(schedule: Schedule) -> Array:
    """Rows of task, worker and start, with each route in its order."""
    routes = enumerate(schedule.routes)
    rows = [(task, worker, schedule.starts[task]) for worker, route in routes for task in route]
    return np.array(rows, np.int64).reshape(-1, 3)


class Annealer:
    def __init__(self, problem: Problem, data: ProblemData, random: np.random.Generator) -> None:
        self._problem = problem
        self._data = data
        self._random = random
        nodes, workers = len(data.nodes), len(data.duties)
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
            worker_marks=np.zeros(workers, np.int64),
            slots=blank(SHORTLIST, SLOT),
            lead_slots=blank(SHORTLIST, SLOT),
            routes=blank(workers, ROUTE),
            route_trail=blank(_TRAIL_DEPTH * workers + 1000, ROUTE),
            outlines=blank(workers, OUTLINE),
            ranges=blank(nodes, RANGE),
            turns=blank(workers, TURN),
            day=blank(1, DAY),
            items=blank(nodes, ITEM),
            kinks=blank(_KINKS_AN_ITEM * nodes, KINK),
            rooms=blank(workers, ROOM),
            counters=data.counters.copy(),
            counter_trail=blank(4 * COUNTER_CHANGES_A_NODE * nodes + 1000, CHANGE),
        )
        self._tally = self.search.tally[0]
        self._tally.random = random.integers(1, 1 << 32)
        self._tally.best_missing = NEVER

    @property
    def score(self) -> Pair:
        return int(self._tally.missing), int(self._tally.total)

    @property
    def best_score(self) -> Pair:
        return int(self._tally.best_missing), int(self._tally.best_cost)

    @property
    def has_a_best(self) -> bool:
        return bool(self._tally.best_missing != NEVER)

    @property
    def has_absent(self) -> bool:
        """Whether a unit that is not optional is left out, and may yet find a place."""
        return bool(self._tally.missing > self._problem.hopeless_weight)

    def start_from(self, visits: Array) -> None:
        """Takes over a plan, and adds what it leaves out, the weightiest units first."""
        self._adopt(self._data, visits)
        units = self._data.units
        difficulty = units.difficulty * (1 + self._random.random(len(units)))
        self._fill(np.lexsort((-difficulty, -units.weight)))

    def take_up(self, visits: Array) -> None:
        self._adopt(self._data, visits)
        self._fill(np.empty(0, np.int64))

    def follow(self, other: "Annealer") -> None:
        """Goes on from where another annealer stands."""
        self.search.stops[:] = other.search.stops
        self.search.absent[:] = other.search.absent
        self.search.routes[:] = other.search.routes
        self.search.counters[:] = other.search.counters
        self.search.outlines.version = self.search.rooms.version = NONE
        for field in (
            "cost",
            "pressure",
            "total",
            "skipped",
            "worst",
            "missing",
            "absent",
            "epoch",
            "versions",
        ):
            self._tally[field] = other._tally[field]

    def anneal(self, steps: int, temperature: float, *, chasing: bool) -> None:
        self._anneal(self._data, steps, temperature, chasing and self.has_absent)

    def anneal_half(
        self, data: ProblemData, visits: Array, steps: int, temperature: float
    ) -> Array:
        """Returns the half's new visits. `take_up` must follow."""
        best, self._tally.best_missing = self._tally.best_missing, -1  # A half is no plan to keep.
        self._adopt(data, visits)
        self._anneal(data, steps if len(data.seeds) else 0, temperature, False)
        self._tally.best_missing = best
        return self.visits()

    def visits(self) -> Array:
        return self._visits(self.search.stops)

    def best_visits(self) -> Array:
        return self._visits(self.search.best)

    def unlawful_duties(self, visits: Array) -> list[int]:
        """Of a week's duties, those that break a limit together with the ones before them."""
        self._work_on(self._data, annealing.ADOPT, visits)
        return [int(duty) for duty in np.flatnonzero(self.search.routes.is_lawful == 0)]

    def _visits(self, stops: Array) -> Array:
        visits = np.empty((len(stops), 3), np.int64)
        return visits[: annealing.list_visits(self._data, stops, visits)]

    def _adopt(self, data: ProblemData, visits: Array) -> None:
        if not self._work_on(data, annealing.ADOPT, visits):
            raise RuntimeError("The search refused a valid schedule.")

    def _fill(self, units: Array) -> None:
        self._work_on(self._data, annealing.FILL, units.reshape(-1, 1))

    def _work_on(self, data: ProblemData, job: int, rows: Array) -> bool:
        return annealing.work(data, self.search, job, np.ascontiguousarray(rows), 0, 0.0, False)

    def _anneal(self, data: ProblemData, steps: int, temperature: float, chasing: bool) -> None:
        annealing.work(data, self.search, annealing.ANNEAL, _NO_ROWS, steps, temperature, chasing)
