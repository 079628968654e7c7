"""The earliest times of given routes. Plain Python, and the kernels' naive twin."""

import math
from collections import Counter, deque
from collections.abc import Mapping, Sequence

from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Pair, Problem
from hhc_core.solving.schedule import ClashError, Routes, Schedule, binding_lags
from hhc_core.solving.schedule.cost import route_cost


def earliest_schedule(problem: Problem, routes: Routes, hints: Mapping[int, float]) -> Schedule:
    """Exclusive services keep the order of their `hints`. Raises ClashError."""
    worker_of = {task: worker for worker, route in enumerate(routes) for task in route}
    _check_assignment(problem, worker_of)
    starts = {task: problem.tasks[task].opens for task in worker_of}
    lags_from: dict[int, list[Pair]] = {task: [] for task in worker_of}
    for (first, second), least in binding_lags(problem, {t: hints.get(t, 0) for t in starts}):
        lags_from[first].append((second, least))
    timed: dict[int, tuple[tuple[int, ...], int]] = {}
    stale, rounds = deque(range(len(routes))), Counter[int]()
    while stale:
        worker = stale.popleft()
        timed[worker] = time_route(problem, worker, routes[worker], starts)
        rounds[worker] += 1
        for first in routes[worker]:
            for second, least in lags_from[first]:
                if starts[second] < starts[first] + least:
                    if rounds[worker] > _most_rounds(problem):  # The lags close a cycle.
                        raise ClashError(worker_of[second], second)
                    starts[second] = starts[first] + least
                    if worker_of[second] not in stale:
                        stale.append(worker_of[second])
    drives = tuple(timed[worker][0] for worker in range(len(routes)))
    cost = sum(route_cost(problem, w, routes[w], starts, *timed[w]) for w in timed)
    late = (starts[t] - problem.tasks[t].due for t in starts if problem.tasks[t].counts_as_late)
    cost += problem.worst_late_rate * max(0, max(late, default=0))
    missing = sum(unit.weight for unit in problem.units if unit.services[0] not in starts)
    return Schedule(tuple(map(tuple, routes)), starts, drives, missing, cost)


def _most_rounds(problem: Problem) -> int:
    return 2 * (len(problem.lags) + len(problem.exclusive)) + 20


def _check_assignment(problem: Problem, worker_of: dict[int, int]) -> None:
    for task, worker in worker_of.items():
        mates = () if problem.tasks[task].is_pause else problem.unit_of[task].services
        if problem.fees[task, worker] == FORBIDDEN or any(m not in worker_of for m in mates):
            raise ClashError(worker, task)
    for pairs, shared in ((problem.same_worker, True), (problem.different_worker, False)):
        for one, other in pairs:
            both = one in worker_of and other in worker_of
            if both and (worker_of[one] == worker_of[other]) != shared:
                raise ClashError(worker_of[other], other)


def time_route(
    problem: Problem, worker: int, route: Sequence[int], starts: dict[int, int]
) -> tuple[tuple[int, ...], int]:
    """Raises `starts` as far as this route demands. Returns its drives, and when it is back."""
    duty, tasks = problem.duties[worker], problem.tasks
    drives: list[int] = []
    pauses: list[int] = []
    here, free = duty.origin, duty.starts
    last_service = next((task for task in route if not tasks[task].is_pause), None)

    def arrive(drive: int) -> float:
        ways = [_cross(problem, free, drive, pauses, cut) for cut in range(len(pauses) + 1)]
        cut = min(range(len(ways)), key=lambda cut: ways[cut][0])
        starts.update(ways[cut][1])
        drives.extend(drive if place == cut else 0 for place in range(len(ways)))
        pauses.clear()
        return ways[cut][0]

    for index in route:
        task = tasks[index]
        if task.site == NOWHERE:
            pauses.append(index)
            continue
        last_service = last_service if task.is_pause else index
        ready = max(starts[index], arrive(problem.drive(worker, here, task.site)))
        if ready > task.closes:
            raise ClashError(worker, last_service)
        starts[index] = task.first_start(int(ready))
        here, free = task.site, starts[index] + task.duration
    sets_off = bool(drives) or duty.is_out
    returns = arrive(problem.drive(worker, here, duty.destination) if sets_off else 0)
    if returns > duty.deadline:
        raise ClashError(worker, last_service)
    return tuple(drives), int(returns)


def _cross(
    problem: Problem, time: int, drive: int, pauses: list[int], cut: int
) -> tuple[float, dict[int, int]]:
    """Takes `cut` of the pauses, drives, and takes the rest. Returns the end and their starts."""
    starts = {}
    for place, index in enumerate(pauses):
        pause = problem.tasks[index]
        starts[index] = max(time + drive * (place == cut), pause.opens)
        if starts[index] > pause.closes:
            return math.inf, {}
        time = starts[index] + pause.duration
    return time + drive * (cut == len(pauses)), starts
