"""When cares start if a plan is followed while cares and drives vary in length."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.itinerary import Step
from hhc_core.model.plan import Plan
from hhc_core.solving.problem import Problem

Times = NDArray[np.float64]  # One for each run.


@dataclass(frozen=True, kw_only=True)
class Spread:
    """Standard deviations, as shares of the planned minutes. All are log-normal around the plan."""

    care: float = 0.2
    drive: float = 0.2
    traffic: float = 0.1  # One draw a day, for every drive.

    def __str__(self) -> str:
        return (
            f"Each care varies by {self.care:.0%} of its length, each drive by {self.drive:.0%}, "
            f"and the whole day's traffic by {self.traffic:.0%} "
            "(one standard deviation, log-normal). "
            "Nobody starts before the planned time, and teams wait for each other."
        )


class Simulation:
    """Times are minutes. Drives come with the routes, so the problem's own are never read."""

    def __init__(self, problem: Problem, plan: Plan, spread: Spread, runs: int, seed: int) -> None:
        self.started: dict[str, Times] = {}
        self.finished: dict[str, Times] = {}  # By worker, the end of the last of their steps.
        self._ended: dict[str, Times] = {}
        self._problem, self._spread, self._runs = problem, spread, runs
        self._planned, self._teams = plan.starts(), plan.teams()
        self._now = plan.repair.now if plan.repair else -np.inf
        self._random = np.random.default_rng(seed)
        self._traffic = self._factor(spread.traffic)

    def play(self, routes: dict[str, tuple[Step, ...]]) -> None:
        """Goes through the cares by planned time. Those synchronised at one time start as one."""
        ahead = {worker: list(steps) for worker, steps in routes.items()}
        free = {worker: np.full(self._runs, -np.inf) for worker in routes}
        for care in sorted(self._planned, key=self._planned.__getitem__):
            if care in self.started:
                continue
            planned = self._planned[care]
            together = [c for c in self._unit(care) if self._planned.get(c) == planned]
            start = np.full(self._runs, float(planned))
            for member in together if planned >= self._now else ():
                arrivals = [self._arrive(ahead[w], free[w], member) for w in self._teams[member]]
                start = np.max([start, *arrivals, *self._held_by_links(member)], axis=0)
            for member in together:
                length = self._duration(member)
                varies = planned + length > self._now
                self.started[member] = start
                self._ended[member] = start + length * (
                    self._factor(self._spread.care) if varies else 1
                )
                free |= dict.fromkeys(self._teams[member], self._ended[member])
        self.finished = {worker: self._arrive(ahead[worker], free[worker], "") for worker in routes}

    def _arrive(self, steps: list[Step], free: Times, care: str) -> Times:
        """Takes the steps up to `care`, and returns when the worker is ready for it."""
        while steps and not ((step := steps.pop(0)).kind == "care" and step.id == care):
            if step.kind == "care" or step.end <= self._now:
                continue
            if step.kind != "drive":
                free = np.maximum(free, step.start) + step.minutes
                continue
            minutes = step.minutes * self._traffic * self._factor(self._spread.drive)
            if step.is_free:  # It may overlap a pause.
                free = np.maximum(free, step.start + minutes)
            else:  # All but the first drive begin as soon as the worker is free.
                free = np.where(np.isfinite(free), free, step.start) + minutes
        return free

    def _held_by_links(self, care: str) -> list[Times]:
        problem = self._problem
        rivals = (other for cares in problem.turns if care in cares for other in cares)
        held = [self._ended[other] for other in rivals if other in self._ended]
        for wait in problem.waits:
            if wait.second == care and wait.first in self.started:
                edge = self._ended if wait.from_end else self.started
                held.append(edge[wait.first] + wait.least / problem.ticks_per_minute)
        return held

    def _unit(self, care: str) -> list[str]:
        problem = self._problem
        services = problem.unit_of[problem.service_index[care, 1]].services
        return list(dict.fromkeys(problem.tasks[service].id for service in services))

    def _duration(self, care: str) -> float:
        problem = self._problem
        return problem.tasks[problem.service_index[care, 1]].duration / problem.ticks_per_minute

    def _factor(self, deviation: float) -> Times:
        variance = np.log1p(deviation**2)
        return self._random.lognormal(-variance / 2, np.sqrt(variance), self._runs)
