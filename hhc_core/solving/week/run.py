"""The search of a week: coolings one after another, and the best plan so far."""

from collections.abc import Callable

from hhc_core.solving.clock import SECONDS_BETWEEN_REPORTS, SolveClock
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.options import Options, Progress
from hhc_core.solving.problem import Pair
from hhc_core.solving.search.annealer import Annealer
from hhc_core.solving.search.cooling import Cooler, Heat, is_afresh
from hhc_core.solving.solve import warn_of_memory
from hhc_core.solving.week.compiled_week import CompiledWeek
from hhc_core.solving.week.first_visits import lawful_visits
from hhc_core.solving.week.retiming import retimed

_RETIMING_SECONDS_A_SERVICE, _MOST_RETIMING_SHARE = 0.001, 0.15


class WeekRun:
    def __init__(
        self,
        compiled: CompiledWeek,
        clock: SolveClock,
        options: Options,
        heat: Heat | None,
        on_progress: Callable[[Progress], None] | None,
    ) -> None:
        self.clock, self._on_progress, self._reported = clock, on_progress, 0.0
        self._counts_steps = options.iterations is not None
        self._compiled, self._problem = compiled, compiled.problem
        self._cooler = Cooler(self._problem, self, options, heat)
        firsts = [own.first for own in compiled.dates.values()]
        self._best = lawful_visits(
            self._problem,
            firsts,
            compiled.overnight.services,
            compiled.pinned,
            self._cooler.annealers[0],
        )
        self.score: Pair | None = None

    def run(self) -> Array:
        try:
            self._cool_and_retime()
        except MemoryError:
            if not self._cooler.leader().has_a_best:
                raise
            self.keep(self._cooler.leader())
            warn_of_memory()
        self._report()
        return self._best

    def _cool_and_retime(self) -> None:
        clock, retiming = self.clock, _RETIMING_SECONDS_A_SERVICE * len(self._problem.services)
        retimes = retiming < _MOST_RETIMING_SHARE * clock.remaining or self._counts_steps
        until = clock.seconds - retiming * retimes
        for count, steps in enumerate(self._cooler.coolings(until)):
            first = self._compiled.idle_visits() if is_afresh(count) else self._best
            self._cooler.cool(first, until, steps)
            if retimes and not clock.is_over:
                self._retime()

    def _retime(self) -> None:
        annealer, lags = self._cooler.annealers[0], self._compiled.overnight.lags
        visits = retimed(self._problem, self._best, lags, self.clock.remaining)
        if not annealer.unlawful_duties(visits):
            annealer.take_up(visits)
            self.keep(annealer)

    def best_visits(self) -> Array:
        return self._best

    def keep(self, leader: Annealer) -> None:
        if self.score is None or leader.best_score < self.score:
            self.score, self._best = leader.best_score, leader.best_visits()

    def after_round(self, leader: Annealer) -> None:
        if self._on_progress and self.clock.elapsed >= self._reported + SECONDS_BETWEEN_REPORTS:
            self.keep(leader)
            self._report()

    def _report(self) -> None:
        if self._on_progress and self.score:
            self._reported, left_out = self.clock.elapsed, self._compiled.left_out(self._best)
            progress = Progress(
                seconds=self._reported,
                cost=None,
                left_out=left_out,
                bound=None,
                complete="unknown" if left_out else "found",
            )
            self._on_progress(progress)
