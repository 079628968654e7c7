"""The loop that owns the search's time: rounds of steps on each thread, cooling as they go."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from hhc_core.solving.options import Options
from hhc_core.solving.schedule import idle_schedule
from hhc_core.solving.scoreboard import Scoreboard
from hhc_core.solving.search.network import build_network
from hhc_core.solving.search.walker import Walker

_THREADS = 2
_ROUND_SECONDS = 0.03
_ROUND_STEPS = 200  # With an iteration limit, so that the clock has no say.
# Temperatures, in mean costs of a service.
_HOT, _COLD = 0.5, 0.01
_CHASE_SHARE = 0.5  # Of one cooling, the part in which left-out units may take turns.
_MEETINGS = 20  # How often in one cooling all threads go on from the best of them.

Heat = tuple[float, float]  # The first and the last temperature of a cooling, in cost units.


class SearchRun:
    def __init__(self, board: Scoreboard, options: Options, heat: Heat | None = None) -> None:
        self._board = board
        self._heat = heat
        self._iterations = options.iterations
        problem = board.problem
        net, seeds = build_network(problem), np.random.default_rng(options.seed).spawn(_THREADS)
        self._walkers = [Walker(problem, net, random) for random in seeds]
        services = len(problem.services)
        # A small day is better served by many short coolings, and is soon exhausted.
        self._cooling_steps = 500 + 60 * services**2
        self._most_steps = 3000 + 40 * services**3
        self._steps = 0
        self._round_steps = 20
        self._coolings = 0

    @property
    def is_exhausted(self) -> bool:
        return self._steps >= (self._most_steps if self._iterations is None else self._iterations)

    def run(self, until: float, threads: Callable[[], int] = lambda: _THREADS) -> None:
        """Cools again and again, up to `until` seconds into the solve."""
        with ThreadPoolExecutor(_THREADS - 1) as pool:
            self._cool(pool, until, threads)
            while self._board.elapsed < until and not (self._board.is_over or self.is_exhausted):
                self._cool(pool, until, threads)

    def glance(self, until: float) -> None:
        """One short cooling, for a first good plan."""
        usual, self._cooling_steps = self._cooling_steps, self._cooling_steps // 20 + 100
        with ThreadPoolExecutor(_THREADS - 1) as pool:
            self._cool(pool, until, lambda: _THREADS)
        self._cooling_steps = usual

    def _cool(self, pool: ThreadPoolExecutor, until: float, threads: Callable[[], int]) -> None:
        board, walkers = self._board, self._walkers
        afresh = self._coolings % 2 == 1 and self._steps >= self._cooling_steps
        for walker in walkers:
            walker.start_from(idle_schedule(board.problem) if afresh else board.best)
        self._coolings += 1
        scale = max(1, walkers[0].score[1] / len(board.problem.services))
        hot, cold = self._heat or (_HOT * scale, _COLD * scale)
        began, first_step, meetings = board.elapsed, self._steps, 0
        while not board.is_over and (share := self._share(began, until, first_step)) < 1:
            active = walkers[: threads()]
            if share * _MEETINGS >= meetings + 1:
                meetings += 1
                self._meet(active)
            self._round(pool, active, hot * (cold / hot) ** share, share < _CHASE_SHARE)
            if board.wants_report or min(w.best_score for w in active)[0] <= board.enough:
                self._post_best()
                board.report()
        self._post_best()

    def _share(self, began: float, until: float, first_step: int) -> float:
        """How far this cooling has come."""
        steps = self._steps - first_step
        if self._iterations is not None:
            return (steps + 1e-9) / max(
                1e-9, min(self._cooling_steps, self._iterations - first_step)
            )
        return max(
            steps / self._cooling_steps, (self._board.elapsed - began) / max(1e-9, until - began)
        )

    def _round(
        self, pool: ThreadPoolExecutor, walkers: list[Walker], temperature: float, chasing: bool
    ) -> None:
        steps = self._round_steps if self._iterations is None else _ROUND_STEPS
        steps = min(steps, self._cooling_steps // _MEETINGS)
        began = time.monotonic()
        others = [pool.submit(w.walk, steps, temperature, chasing=chasing) for w in walkers[1:]]
        walkers[0].walk(steps, temperature, chasing=chasing)
        for other in others:
            other.result()
        self._steps += steps
        speed = steps / max(1e-6, time.monotonic() - began)
        self._round_steps = max(1, min(4 * steps, round(speed * _ROUND_SECONDS)))

    @staticmethod
    def _meet(walkers: list[Walker]) -> None:
        leader = min(walkers, key=lambda walker: walker.score)
        for walker in walkers:
            if walker is not leader:
                walker.follow(leader)

    def _post_best(self) -> None:
        leader = min(self._walkers, key=lambda walker: walker.best_score)
        if leader.best_score < self._board.best.score:
            self._board.post(leader.best())
