"""One thread's search, as Python sees it."""

import numpy as np

from hhc_core.solving.numba_tools.records import Array, blank
from hhc_core.solving.problem import Pair, Problem
from hhc_core.solving.schedule import Schedule, earliest_schedule
from hhc_core.solving.search import annealing
from hhc_core.solving.search.state import (
    KEPT,
    NEVER,
    NONE,
    SHORTLIST,
    SLOT,
    STOP,
    TALLY,
    Network,
    Search,
)

_TRAIL_DEPTH = 24  # In whole plans. A step that needs more is given up.


class Walker:
    def __init__(self, problem: Problem, net: Network, random: np.random.Generator) -> None:
        self._problem = problem
        self._net = net
        self._random = random
        nodes = len(net.nodes)
        self.search = Search(
            tally=blank(1, TALLY),
            stops=blank(nodes, STOP),
            trail=blank(_TRAIL_DEPTH * nodes + 1000, STOP),
            best=blank(nodes, KEPT),
            queue=np.zeros(8 * (nodes + len(net.links)) + 100, np.int64),
            loose=np.zeros(nodes, np.int64),
            pending=np.zeros(nodes, np.int64),
            keys=np.zeros(nodes, np.float64),
            absent=np.zeros(len(net.units), np.int64),
            absences=np.ones(len(net.units), np.int64),
            marks=np.zeros(nodes, np.int64),
            worker_marks=np.zeros(len(net.shifts), np.int64),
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

    def start_from(self, schedule: Schedule) -> None:
        """Takes over a schedule, and adds what it leaves out, the weightiest units first."""
        visits = [
            (task, worker, schedule.starts[task])
            for worker, route in enumerate(schedule.routes)
            for task in route
        ]
        self._clear()
        if not annealing.adopt(self._net, self.search, np.array(visits, np.int64).reshape(-1, 3)):
            raise RuntimeError("The search refused a valid schedule.")
        units = self._net.units
        difficulty = units.difficulty * (1 + self._random.random(len(units)))
        annealing.fill(self._net, self.search, np.lexsort((-difficulty, -units.weight)))

    def follow(self, other: "Walker") -> None:
        """Goes on from where another walker stands."""
        self.search.stops[:] = other.search.stops
        self.search.absent[:] = other.search.absent
        for field in ("cost", "worst", "missing", "absent", "epoch"):
            self._tally[field] = other._tally[field]

    def walk(self, steps: int, temperature: float, *, chasing: bool) -> None:
        chasing = chasing and bool(self._tally.absent)
        annealing.anneal(self._net, self.search, steps, temperature, chasing)

    def best(self) -> Schedule:
        return self._schedule(self.search.best)

    def current(self) -> Schedule:
        return self._schedule(self.search.stops)

    def _schedule(self, stops: Array) -> Schedule:
        following, pause, routes = stops.next.tolist(), stops.pause.tolist(), []
        for node in self._net.shifts.departure.tolist():
            route = []
            while following[node] != NONE:
                chained = node
                while chained != NONE:
                    route.append(chained)
                    chained = pause[chained]
                node = following[node]
            routes.append(route[1:])
        return earliest_schedule(self._problem, routes, dict(enumerate(stops.start.tolist())))

    def _clear(self) -> None:
        stops, nodes, shifts = self.search.stops, self._net.nodes, self._net.shifts
        departures, returns = shifts.departure, shifts.departure + len(shifts)
        stops.node = np.arange(len(stops))
        stops.worker = stops.next = stops.previous = stops.pause = NONE
        stops.leg = stops.load = 0
        stops.start, stops.latest, stops.on_time = nodes.opens, nodes.closes, nodes.free_until
        stops.worker[departures] = stops.worker[returns] = np.arange(len(shifts))
        stops.next[departures], stops.previous[returns] = returns, departures
        stops.leg[departures] = shifts.idle_drive
        late = (nodes.late_rate * (nodes.opens - nodes.due).clip(min=0))[returns]
        self._tally.cost = (shifts.idle_drive * shifts.travel_rate + late).sum()
        self._tally.worst = self._tally.trail = 0
