"""The earliest times of given routes. Plain Python, and the kernels' naive twin."""

import math
from collections import Counter, deque
from collections.abc import Mapping, Sequence

from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Pair, Problem
from hhc_core.solving.schedule import ClashError, Routes, binding_lags, blame
from hhc_core.solving.schedule.working_day import Leg, legs


def earliest_starts(
    problem: Problem, routes: Routes, hints: Mapping[int, float]
) -> tuple[dict[int, int], list[tuple[int, ...]]]:
    """Also returns the drives. Exclusive services keep the order of their `hints`.

    The limits on a working day are not looked at. Raises ClashError.
    """
    worker_of = {task: worker for worker, route in enumerate(routes) for task in route}
    check_assignment(problem, worker_of)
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
    return starts, [timed[worker][0] for worker in range(len(routes))]


def _most_rounds(problem: Problem) -> int:
    return 2 * (len(problem.lags) + len(problem.exclusive)) + 20


def check_assignment(problem: Problem, worker_of: dict[int, int]) -> None:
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
    duty, drives = problem.duties[worker], [0] * (len(route) + 1)
    stay_home = Leg(duty.origin, duty.origin, 0, range(len(drives)))
    ends = [place for place, task in enumerate(route) if problem.tasks[task].site != NOWHERE]
    free, first = duty.starts, 0
    for leg, end in zip(
        legs(problem, worker, route) or [stay_home], [*ends, len(route)], strict=True
    ):
        ways = {g: _cross(problem, free, leg.drive, route[first:end], g - first) for g in leg.gaps}
        gap = min(ways, key=lambda gap: ways[gap][0])
        drives[gap], (ready, pause_starts) = leg.drive, ways[gap]
        starts.update(pause_starts)
        task = problem.tasks[route[end]] if end < len(route) else None
        ready = max(ready, starts[route[end]]) if task else ready
        if ready > (task.closes if task else duty.deadline):
            raise ClashError(worker, blame(problem, route, end))
        if task:
            starts[route[end]] = task.first_start(int(ready))
            free, first = starts[route[end]] + task.duration, end + 1
    return tuple(drives), int(ready)


def _cross(
    problem: Problem, time: int, drive: int, pauses: Sequence[int], cut: int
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
