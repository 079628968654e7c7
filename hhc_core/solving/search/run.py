"""The search of one day: coolings one after another, which post to its scoreboard."""

from collections.abc import Callable

from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.options import Options
from hhc_core.solving.schedule.timing import cheapest_times, idle_schedule, schedule_of
from hhc_core.solving.scoreboard import Scoreboard
from hhc_core.solving.search.annealer import Annealer, visits_of
from hhc_core.solving.search.cooling import THREADS, Cooler, Heat, is_afresh

_SERVICES_PROVEN_SOON = 60


class SearchRun:
    def __init__(self, board: Scoreboard, options: Options, heat: Heat | None = None) -> None:
        self.clock = board
        self._cooler = Cooler(board.problem, self, options, heat)
        self._coolings = 0

    def glance(self, until: float) -> None:
        """One short cooling, for a first good plan. On a small day a proof finds that sooner."""
        services = len(self.clock.problem.services)
        effort = 0.3 if services <= _SERVICES_PROVEN_SOON else 3
        self._cool(until, 100 + int(effort * services**2), lambda: THREADS)

    def run(self, until: float, cores: Callable[[], int] = lambda: THREADS) -> None:
        """Up to `until` seconds into the solve. `cores` is asked before each round."""
        for steps in self._cooler.coolings(until):
            self._cool(until, steps, cores)

    def current(self) -> list[list[list[int]]]:
        """Each thread's plan as it stands: rows of task, worker and start."""
        return [annealer.visits().tolist() for annealer in self._cooler.annealers]

    def post_best(self) -> None:
        self.keep(self._cooler.leader())

    def _cool(self, until: float, steps: int, cores: Callable[[], int]) -> None:
        board = self.clock
        first = idle_schedule(board.problem) if is_afresh(self._coolings) else board.best
        self._coolings += 1
        self._cooler.cool(visits_of(first), until, steps, cores)
        if board.enough < 0 and not board.is_proven:
            board.post(cheapest_times(board.problem, board.best))

    def best_visits(self) -> Array:
        return visits_of(self.clock.best)

    def keep(self, leader: Annealer) -> None:
        if leader.best_score < self.clock.best.score:
            self.clock.post(schedule_of(self.clock.problem, leader.best_visits().tolist()))

    def after_round(self, leader: Annealer) -> None:
        if self.clock.wants_report or leader.best_score[0] <= self.clock.enough:
            self.keep(leader)
            self.clock.report()
