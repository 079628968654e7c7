"""The loop that owns the search's time: rounds of steps on each thread, cooling as they go."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from hhc_core.solving.clock import SolveClock
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.options import Options
from hhc_core.solving.problem import Problem
from hhc_core.solving.search.annealer import Annealer
from hhc_core.solving.search.halving import halves
from hhc_core.solving.search.problem_data import problem_data
from hhc_core.solving.search.week_data import face_fees

Heat = tuple[float, float]  # The first and the last temperature of a cooling, in cost units.

THREADS = 2
_ROUND_SECONDS, _SHORTEST_ROUND_SECONDS = 0.05, 0.004
_ROUND_STEPS = 500  # With an iteration limit, so that the clock has no say.
# In mean costs of a service. A week is held together by its other dates, and so melts later.
_DAY_HEAT, _WEEK_HEAT = (2, 0.1), (4.5, 0.35)
# Shares of one cooling.
_CHASE_UNTIL = 0.6  # Left-out units may take turns, so that the hardest gets a place.
_QUENCH_FROM = 0.96  # The best plan so far is taken up again, and frozen.
_PRESSURE_EASES = (0.55, 0.85)  # From and until. See `face_fees`.
_MEETINGS = 20  # How often in one cooling all threads go on from the best of them.
_SERVICES_TO_PRESS, _SERVICES_TO_HALVE = 100, 350
_WHOLE_ROUND_EVERY = 6  # Only then can a unit cross between the halves' times.


@dataclass
class _Cooling:
    began: float
    until: float
    first_step: int
    steps: int
    rounds: int = 0
    meetings: int = 0
    is_quenching: bool = False


def is_afresh(cooling: int) -> bool:
    """Whether a cooling starts from nothing, and not from the best plan."""
    return cooling % 2 == 1 and cooling > 1


class Keeper(Protocol):
    """Whoever runs the search keeps its time, and its best plan."""

    @property
    def clock(self) -> SolveClock: ...

    def best_visits(self) -> Array: ...

    def keep(self, leader: Annealer) -> None:
        """Takes over the annealer's best plan, if that is better."""

    def after_round(self, leader: Annealer) -> None: ...


class Cooler:
    def __init__(
        self, problem: Problem, keeper: Keeper, options: Options, heat: Heat | None = None
    ) -> None:
        self._keeper, self._heat, self._iterations = keeper, heat, options.iterations
        self._data = problem_data(problem)
        self._random, *streams = np.random.default_rng(options.seed).spawn(1 + THREADS)
        self.annealers = [Annealer(problem, self._data, random) for random in streams]
        self._services = len(problem.services)
        self._care_pay = problem.least_care_pay
        self._steps = 0
        self._round_steps = 20

    def coolings(self, until: float) -> Iterator[int]:
        """The steps for each cooling. A small problem gains more from many short coolings than from
        a long one, and is soon exhausted.
        """
        clock = self._keeper.clock
        most = 3000 + 40 * self._services**3 if self._iterations is None else self._iterations
        while True:
            yield min(500 + 60 * self._services**2, most - self._steps)
            if clock.is_over or clock.elapsed >= until or self._steps >= most:
                return

    def cool(
        self, first: Array, until: float, steps: int, cores: Callable[[], int] = lambda: THREADS
    ) -> None:
        """From the visits `first`. It ends after `steps`, or at `until` seconds into the solve."""
        keeper = self._keeper
        for annealer in self.annealers:
            annealer.start_from(first)
        cooling = _Cooling(keeper.clock.elapsed, until, self._steps, steps)
        with ThreadPoolExecutor(THREADS - 1) as pool:
            while not keeper.clock.is_over and (share := self._share(cooling)) < 1:
                self._round(pool, cooling, self.annealers[: cores()], share)
                if self._iterations is not None:  # Among equal plans, the clock must not choose.
                    keeper.keep(self.leader())
                keeper.after_round(self.leader())
        keeper.keep(self.leader())

    def _share(self, cooling: _Cooling) -> float:
        by_steps = (self._steps - cooling.first_step) / cooling.steps if cooling.steps > 0 else 1
        if self._iterations is not None:
            return by_steps
        return max(
            by_steps,
            (self._keeper.clock.elapsed - cooling.began) / max(1e-9, cooling.until - cooling.began),
        )

    def _temperature(self, share: float) -> float:
        scale = max(1, (self.leader().best_score[1] - self._care_pay) / self._services)
        usual = _WEEK_HEAT if self._data.rules.is_week[0] else _DAY_HEAT
        hot, cold = self._heat or (usual[0] * scale, usual[1] * scale)
        return (
            float(hot * (cold / hot) ** (share / _QUENCH_FROM))
            if share < _QUENCH_FROM
            else cold / 10
        )

    def _press_faces(self, share: float) -> None:
        """The best plan is always chosen by its true cost."""
        face_cost = self._data.rules.face_cost[0]
        if not face_cost or self._heat or self._services < _SERVICES_TO_PRESS:
            return
        pressure = np.interp(share, _PRESSURE_EASES, (1, 0))
        fees = face_fees(face_cost, round(pressure, 1))
        if (fees != self._data.face_fees).any():
            self._data.face_fees[:] = fees
            for annealer in self.annealers:
                annealer.take_up(annealer.visits())

    def _round(
        self, pool: ThreadPoolExecutor, cooling: _Cooling, annealers: list[Annealer], share: float
    ) -> None:
        cooling.rounds += 1
        chasing = share < _CHASE_UNTIL and all(annealer.has_absent for annealer in annealers)
        may_halve = len(annealers) == 2 and self._services >= _SERVICES_TO_HALVE and not chasing
        if share >= _QUENCH_FROM and not cooling.is_quenching:
            cooling.is_quenching = True
            self._keeper.keep(self.leader())
            for annealer in annealers:
                annealer.start_from(self._keeper.best_visits())
        self._press_faces(share)
        if may_halve or share * _MEETINGS >= cooling.meetings + 1:
            cooling.meetings = int(share * _MEETINGS)
            leader = min(annealers, key=lambda annealer: annealer.score)
            for annealer in annealers:
                annealer.follow(leader)
        steps = self._round_steps if self._iterations is None else _ROUND_STEPS
        steps, temperature = min(steps, 1 + cooling.steps // 30), self._temperature(share)
        began = time.monotonic()
        if may_halve and cooling.rounds % _WHOLE_ROUND_EVERY:
            parts = halves(self._data, annealers[0].visits(), self._random)
            other = pool.submit(annealers[1].anneal_half, *parts[1], steps, temperature)
            visits = np.concatenate(
                [annealers[0].anneal_half(*parts[0], steps, temperature), other.result()]
            )
            for annealer in annealers:
                annealer.take_up(visits)
        else:
            others = [
                pool.submit(w.anneal, steps, temperature, chasing=chasing) for w in annealers[1:]
            ]
            annealers[0].anneal(steps, temperature, chasing=chasing)
            for pending in others:
                pending.result()
        self._steps += steps
        speed = steps / max(1e-6, time.monotonic() - began)
        seconds = _ROUND_SECONDS * max(1, self._services / 1000)
        if not may_halve:  # A proof that comes early must not wait for a long round to end.
            seconds = min(seconds, max(_SHORTEST_ROUND_SECONDS, self._keeper.clock.elapsed / 20))
        self._round_steps = max(1, min(4 * steps, round(speed * seconds)))

    def leader(self) -> Annealer:
        return min(self.annealers, key=lambda annealer: annealer.best_score)
