"""The best schedule and the proofs so far, and the clock. Every engine of a solve shares one."""

import logging
import threading
from collections.abc import Callable

from hhc_core.model.checker import Figures
from hhc_core.solving.clock import SECONDS_BETWEEN_REPORTS, SolveClock
from hhc_core.solving.findings import CostBound, Finding, MustMiss
from hhc_core.solving.options import Progress
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import Schedule

_SHARE_FOR_FIGURES = 0.01  # Of the time. Measuring a large plan takes as long as many steps.
_log = logging.getLogger(__name__)


class Scoreboard(SolveClock):
    def __init__(
        self,
        problem: Problem,
        first: Schedule,
        seconds: float,
        stop: threading.Event | None = None,
        on_progress: Callable[[Progress], None] | None = None,
    ) -> None:
        super().__init__(seconds, stop)
        self.problem = problem
        self.best = first
        self._reported = -SECONDS_BETWEEN_REPORTS
        self._on_progress = on_progress
        self._lock = threading.Lock()
        self._must_miss = problem.hopeless_weight
        self._bounds: list[CostBound] = []
        self._trusts_proofs = True
        self._told_best, self._told_impossible = first, bool(self._must_miss)
        self.on_better: Callable[[Schedule], None] | None = None  # Told along with progress.
        self.measure: Callable[[Schedule], Figures] | None = None  # For progress.
        self._figures: Figures | None = None
        self._measure_from = 0.0
        self.enough = -1  # A plan that leaves out no more than this weight ends the solve.

    def post(self, finding: Finding) -> None:
        with self._lock:
            match finding:
                case Schedule():
                    self.best = min(self.best, finding, key=lambda schedule: schedule.score)
                case MustMiss():
                    self._must_miss = max(self._must_miss, finding.weight)
                case CostBound():
                    self._bounds.append(finding)
            # Solvers work in floating point. One that a plan refutes is not believed again.
            if self.best.missing < self.must_miss or self.best.cost < (self.bound or 0):
                _log.warning("A plan refutes what the MIP solver proved. No claim is made.")
                self._trusts_proofs = False

    @property
    def must_miss(self) -> int:
        return self._must_miss if self._trusts_proofs else self.problem.hopeless_weight

    @property
    def bound(self) -> int | None:
        valid = (bound.cost for bound in self._bounds if bound.missing >= self.best.missing)
        return max(valid, default=None) if self._trusts_proofs else None

    @property
    def is_whole(self) -> bool:
        """Whether the best plan leaves out no more than every plan must."""
        return self.best.missing == self.must_miss

    @property
    def is_proven(self) -> bool:
        return self.is_whole and self.best.cost == (self.bound or 0)

    @property
    def is_over(self) -> bool:
        is_content = self.is_proven or self.best.missing <= self.enough
        return is_content or super().is_over

    @property
    def wants_report(self) -> bool:
        is_due = self.elapsed >= self._reported + SECONDS_BETWEEN_REPORTS
        return bool(self._on_progress) and (is_due or bool(self.must_miss) > self._told_impossible)

    def report(self) -> None:
        """Called by the thread that began the solve, so that callers need no locks."""
        if self._on_progress:
            self._reported = self.elapsed
            problem, best, bound = self.problem, self.best, self.bound
            if self.on_better and best is not self._told_best:
                self.on_better(best)
            self._told_best, self._told_impossible = best, bool(self.must_miss)
            left_out = {
                problem.tasks[s].id
                for unit in problem.units
                if unit.weight
                for s in unit.services
                if s not in best.starts
            }
            progress = Progress(
                seconds=self._reported,
                cost=best.cost / problem.units_per_cost,
                left_out=len(left_out),
                complete="impossible" if self.must_miss else "unknown" if left_out else "found",
                bound=None if bound is None else bound / problem.units_per_cost,
                figures=self._recent_figures(best),
            )
            self._on_progress(progress)

    def _recent_figures(self, best: Schedule) -> Figures | None:
        began = self.elapsed
        has_visits = any(task in self.problem.services for task in best.starts)
        if self.measure and has_visits and began >= self._measure_from:
            self._figures = self.measure(best)
            self._measure_from = began + (self.elapsed - began) / _SHARE_FOR_FIGURES
        return self._figures
