"""Which stops and arcs of a worker's route lie inside their working day.

All of them do, but for the commutes where those are not work, and for the pauses at home that come
before all work or after it. A route with no care has no working day.
"""

from typing import Any

import mip

from hhc_core.solving.exact.highs import require
from hhc_core.solving.exact.ilp.floating_pauses import HOME
from hhc_core.solving.problem import Pair, Problem


class RouteAtWork:
    """`works` is 1 if the route has a care. `stops` and `arcs` are 1 where used within the day."""

    def __init__(
        self,
        model: mip.Model,
        problem: Problem,
        worker: int,
        x: dict[Pair, mip.Var],
        y: dict[int, mip.LinExpr],
    ) -> None:
        self._model, self._duty, tasks = model, problem.duties[worker], problem.tasks
        self.cares = {i: y[i] for i in y if i in problem.services}
        pauses = [i for i in y if i not in self.cares]
        self.works = self._any_care() if pauses else 1 - x[HOME, HOME]
        has_begun = self._duty.worked is not None
        self._before = {p: self._outside(tasks[p].is_home_before and not has_begun) for p in pauses}
        self._after = {p: self._outside(tasks[p].is_home_after) for p in pauses}
        self._keep_to_the_ends(x)
        self.stops = self.cares | {
            p: self._without(y[p], [self._before[p], self._after[p]]) for p in pauses
        }
        self.arcs = {
            (i, j): self._without(used, self._reasons_outside(i, j))
            for (i, j), used in x.items()
            if not self._is_never_work(i, j)
        }

    def _any_care(self) -> mip.Var:
        works = self._model.add_var(var_type=mip.BINARY)
        require(self._model, works <= mip.xsum(self.cares.values()))
        require(self._model, *(works >= visited for visited in self.cares.values()))
        return works

    def _outside(self, is_at_home: bool) -> Any:
        """Whether a pause with a place lies beyond one end of the working day."""
        if not is_at_home:
            return 1 - self.works
        outside = self._model.add_var(var_type=mip.BINARY)
        require(self._model, outside >= 1 - self.works)
        return outside

    def _keep_to_the_ends(self, x: dict[Pair, mip.Var]) -> None:
        """Only what is before the day can lead to a pause that is. The same goes for after it."""
        for (i, j), used in x.items():
            if j in self._before and i != HOME:
                require(self._model, self._before[j] + used - 1 <= self._before.get(i, 0))
            if i in self._after and j != HOME:
                require(self._model, self._after[i] + used - 1 <= self._after.get(j, 0))

    def _is_never_work(self, i: int, j: int) -> bool:
        is_commute = j == HOME or (i == HOME and not self._duty.worked)
        return i == j or (is_commute and not self._duty.commutes)

    def _reasons_outside(self, i: int, j: int) -> list[Any]:
        """The drives to and from the working day are inside it only where commutes are work."""
        early, late = (j, i) if self._duty.commutes else (j if i == HOME else i, j)
        reasons = [self._before.get(early), self._after.get(late)]
        return [reason for reason in reasons if reason is not None]

    def _without(self, used: Any, reasons: list[Any]) -> Any:
        """1 where `used` is, and none of the reasons are."""
        if not reasons:
            return used
        kept = self._model.add_var()
        require(self._model, kept <= used, kept >= used - mip.xsum(reasons))
        require(self._model, *(kept <= 1 - reason for reason in reasons))
        return kept
