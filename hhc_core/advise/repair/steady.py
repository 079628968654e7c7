"""Solving again while disturbing people as little as possible."""

import statistics
import threading
from dataclasses import replace

from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.options import Options, Progress
from hhc_core.solving.problem import FORBIDDEN, Problem
from hhc_core.solving.problem.narrowing import clipped
from hhc_core.solving.problem.scale import STEPS_A_KILOMETRE
from hhc_core.solving.replanning.salvage import repaired
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.schedule.settling import settled_starts
from hhc_core.solving.solve import OnProgress, check_pins, open_board

_DROPPED = 2  # In changes of worker.
# To turn mileage and the cost of a day into rough costs of a minute.
_STEPS_A_MINUTE, _MINUTES_A_DAY = STEPS_A_KILOMETRE / 2, 8 * 60


def with_change_prices(
    compiled: CompiledDay, worker_changed: float, minute_moved: float
) -> Problem:
    """The day's problem, with prices in minutes on the road on what departs from its base plan.

    For an optional care, being taken up is one such change, and being dropped is worse than one.
    """
    problem, rate = compiled.problem, minute_rate(compiled.problem)
    number = {duty.id: worker for worker, duty in enumerate(problem.duties)}
    teams, fees, tasks = compiled.base.teams(), problem.fees.copy(), list(problem.tasks)
    change = round(worker_changed * rate * problem.ticks_per_minute)
    passed_over = {entry.care for entry in compiled.base.unassigned}
    for service in problem.services:
        task, team = tasks[service], teams.get(tasks[service].id, ())
        if task.position <= len(team) and team[task.position - 1] in number:
            others = fees[service] != FORBIDDEN
            others[[number[worker] for worker in team if worker in number]] = False
            fees[service, others] += change
        elif task.id in passed_over and not problem.unit_of[service].weight:
            fees[service, fees[service] != FORBIDDEN] += change
        if service in compiled.promised and task.position == 1:
            delay_rate = round(minute_moved * rate)
            tasks[service] = replace(
                task,
                promised=compiled.promised[service],
                delay_rate=delay_rate,
                advance_rate=0 if problem.early_is_best else delay_rate,
            )
    units = tuple(
        replace(unit, skip_cost=unit.skip_cost + _DROPPED * change * len(unit.services))
        if not unit.weight and tasks[unit.services[0]].id in teams
        else unit
        for unit in problem.units
    )
    return replace(problem, tasks=tuple(tasks), fees=fees, units=units)


def minute_rate(problem: Problem) -> float:
    """The cost of a tick on the road: a typical worker's travel, and the dearest one's pay."""
    travel = statistics.median([duty.travel_rate for duty in problem.duties] or [1])
    pay = (
        max(duty.pay_rate, duty.wait_rate)
        + (duty.distance_rate * _STEPS_A_MINUTE + duty.day_cost / _MINUTES_A_DAY)
        / problem.ticks_per_minute
        for duty in problem.duties
    )
    return max(1, travel + max(pay, default=0))


class SteadySearch:
    """Where early is best, the search keeps each start at its earliest, and sees no advances.

    So it first forbids early starts. If that leaves cares out or changes workers, it allows them,
    and then holds each care to the time that it turned out to need.
    """

    def __init__(self, compiled: CompiledDay, worker_changed: float, minute_moved: float) -> None:
        self._compiled = compiled
        self._minute_moved = minute_moved
        self._priced = with_change_prices(compiled, worker_changed, minute_moved)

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

        if not (self._minute_moved and self._priced.early_is_best):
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
            minute = minute_rate(problem) * problem.ticks_per_minute
            SearchRun(board, options, (minute * max(1, 10 * self._minute_moved), minute / 20)).run(
                board.seconds
            )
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
