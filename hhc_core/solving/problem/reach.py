"""Who can get to a service in time. A way through other visits may beat the direct one."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Duty, Problem

Ticks = NDArray[np.int64]
_IMPASSABLE = 1 << 40
_SITES_AT_ONCE = 128


def longest_stretch(problem: Problem, duty: Duty) -> int:
    """No stretch of work is longer, because it lies on one side of each long pause."""
    begins = duty.worked.stretch_began if duty.worked else duty.starts
    sides = (
        max(pause.closes - begins, duty.deadline - pause.opens - pause.duration)
        for pause in (problem.tasks[index] for index in duty.pauses)
        if pause.duration >= problem.break_length
    )
    return min([duty.deadline - begins, duty.max_span, *sides])


class Reach:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._table, self._origin, self._destination, self._starts, self.deadlines = (
            np.array([getattr(duty, field) for duty in problem.duties], dtype=np.int64)
            for field in ("table", "origin", "destination", "starts", "deadline")
        )
        self._quickest: dict[tuple[int, bool], Ticks] = {}

    def limits(self, task: int, *, direct: bool = False) -> tuple[Ticks, Ticks]:
        """For each worker, the earliest arrival, and the latest start that gets them back."""
        facts, drives = self._problem.tasks[task], self._problem.drives
        inward = drives[:, :, facts.site] if direct else self.quickest(facts.site, inward=True)
        outward = drives[:, facts.site] if direct else self.quickest(facts.site, inward=False)
        return (
            self._starts + inward[self._table, self._origin],
            self.deadlines - outward[self._table, self._destination] - facts.duration,
        )

    def able(self, task: int, *, direct: bool = False) -> NDArray[np.bool_]:
        earliest, latest = self.limits(task, direct=direct)
        in_time = np.zeros(len(earliest), dtype=bool)
        for opens, closes in self._problem.tasks[task].windows:
            in_time |= np.maximum(earliest, opens) <= np.minimum(latest, closes)
        able: NDArray[np.bool_] = in_time & (self._problem.fees[task] != FORBIDDEN)
        return able

    def quickest(self, site: int, *, inward: bool) -> Ticks:
        """By table and other site, the least time to or from `site`, stops on the way included."""
        if (site, inward) not in self._quickest:
            drives = self._problem.drives.transpose(0, 2, 1) if inward else self._problem.drives
            best = drives[:, site].astype(np.int64)
            nearer = np.arange(best.shape[1])
            while len(nearer):
                before = best.copy()
                may_help = best + self._dwell < best.max(axis=1, keepdims=True)
                nearer = nearer[may_help.any(axis=0)[nearer]]
                for first in range(0, len(nearer), _SITES_AT_ONCE):
                    via = nearer[first : first + _SITES_AT_ONCE]
                    through = (best[:, via] + self._dwell[via])[:, :, None] + drives[:, via]
                    np.minimum(best, through.min(axis=1), out=best)
                nearer = np.flatnonzero((best < before).any(axis=0))
            self._quickest[site, inward] = best
        return self._quickest[site, inward]

    def has_shortcuts(self) -> bool:
        drives = self._problem.drives
        through = (
            drives[:, :, [n]] + dwell + drives[:, [n]] for n, dwell in enumerate(self._dwell)
        )
        return any((way < drives).any() for way in through)

    @cached_property
    def _dwell(self) -> Ticks:
        """A route passes a site only to do a task there."""
        dwell = np.full(self._problem.drives.shape[1], _IMPASSABLE)
        for task in self._problem.tasks:
            if task.site != NOWHERE:
                dwell[task.site] = min(dwell[task.site], task.duration)
        return dwell
