"""Solving again while disturbing people as little as possible."""

import threading
from dataclasses import replace

from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.options import Options, Progress
from hhc_core.solving.problem import Problem
from hhc_core.solving.problem.narrowing import clipped
from hhc_core.solving.replanning.change_prices import ChangePrices, steady_heat, with_change_prices
from hhc_core.solving.replanning.salvage import repaired
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.schedule.settling import settled_starts
from hhc_core.solving.solve import OnProgress, check_pins, open_board


class SteadySearch:
    """Where early is best, the search keeps each start at its earliest, and sees no advances.

    So it first forbids early starts. If that leaves cares out or changes workers, it allows them,
    and then holds each care to the time that it turned out to need.
    """

    def __init__(self, compiled: CompiledDay, prices: ChangePrices) -> None:
        self._compiled = compiled
        self._prices = prices
        self._priced = with_change_prices(compiled, prices)

    def run(
        self, options: Options, on_progress: OnProgress, stop: threading.Event | None
    ) -> Schedule:
        """The schedule's cost includes the price of its changes of worker."""
        compiled, seconds = self._compiled, options.time_limit

        def stage(problem: Problem, first: Schedule, begins: float, share: float) -> Schedule:
            def tell(progress: Progress) -> None:
                if on_progress:
                    on_progress(
                        replace(progress, seconds=begins * seconds + progress.seconds, cost=None)
                    )

            return self._search(
                problem, first, replace(options, time_limit=share * seconds), tell, stop
            )

        if not (self._prices.minute_moved and self._priced.early_is_best):
            best = stage(self._priced, compiled.first, 0, 1)
        else:
            on_time = stage(self._not_before(compiled.promised), compiled.first, 0, 0.3)
            found = [on_time]
            if on_time.missing > self._priced.hopeless_weight or self._fees(on_time):
                found.append(stage(self._priced, on_time, 0.3, 0.4))
            needed = self._settled(found[-1])
            floor = {
                task: min(start, needed.get(task, start))
                for task, start in compiled.promised.items()
            }
            found.append(stage(self._not_before(floor), found[-1], 0.7, 0.3))
            best = min((self._retimed(self._priced, s) for s in found), key=self._true_score)
        check_pins(compiled, best)
        return best

    def _search(
        self,
        problem: Problem,
        first: Schedule,
        options: Options,
        on_progress: OnProgress,
        stop: threading.Event | None,
    ) -> Schedule:
        from hhc_core.solving.search.run import SearchRun  # Slow to import.

        board = open_board(problem, self._retimed(problem, first), options, on_progress, stop)
        if problem.has_choices:
            SearchRun(board, options, steady_heat(problem, self._prices)).run(board.seconds)
        return board.best

    def _not_before(self, floor: dict[int, int]) -> Problem:
        tasks = list(self._priced.tasks)
        for index, task in enumerate(tasks):
            if index in floor and not task.is_pause:
                tasks[index] = clipped(task, min(floor[index], task.closes), task.closes)
        return replace(self._priced, tasks=tuple(tasks))

    @staticmethod
    def _retimed(problem: Problem, schedule: Schedule) -> Schedule:
        return repaired(problem, [list(route) for route in schedule.routes], schedule.starts)

    def _settled(self, schedule: Schedule) -> dict[int, int]:
        free = self._retimed(self._priced, schedule)
        return settled_starts(self._priced, free, self._compiled.promised)

    def _fees(self, schedule: Schedule) -> int:
        extra = self._priced.fees - self._compiled.problem.fees
        return sum(int(extra[task, w]) for w, route in enumerate(schedule.routes) for task in route)

    def _true_score(self, schedule: Schedule) -> tuple[int, int]:
        tasks, starts = self._priced.tasks, self._settled(schedule)
        advances = sum(tasks[i].delay_rate * max(0, tasks[i].promised - starts[i]) for i in starts)
        return schedule.missing, schedule.cost + advances
