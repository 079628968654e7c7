"""Moves other starts just enough to make room for those that are fixed.

Unlike `timed_schedule`, this keeps every start that can stay, and accepts routes that break a
rule. A team moves as one, so in every route its first service stands for it.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence, Set
from itertools import pairwise

from hhc_core.solving.problem import Pair, Problem
from hhc_core.solving.schedule.working_day import legs

_Lag = tuple[Pair, int]
_MOST_MOVES_A_TASK = 6  # More means that the lags close a cycle, which the checker then reports.


def with_room_made(
    problem: Problem,
    routes: Mapping[int, Sequence[int]],
    wanted: Mapping[int, int],
    limits: Mapping[int, Pair],
    fixed: Set[int],
) -> dict[int, int]:
    """Pushes starts later, then pulls others earlier, until the lags hold or `limits` stop it."""
    starts, limits = dict(wanted), dict(limits)
    lags = list(_link_lags(problem, starts))
    for worker, route in routes.items():
        if route:
            drives = _drives(problem, worker, route, starts)
            _keep_within_duty(problem, worker, route, drives, limits)
            lags += [
                (pair, problem.tasks[pair[0]].duration + drive)
                for pair, drive in zip(pairwise(route), drives[1:], strict=False)
            ]
    for direction in (1, -1):
        arcs: dict[int, list[Pair]] = {task: [] for task in starts}
        for pair, least in lags:
            source, target = pair[::direction]
            arcs[source].append((target, least))
        pending, moves = deque(starts), dict.fromkeys(starts, 0)
        while pending:
            source = pending.popleft()
            for target, least in arcs[source]:
                opens, closes = limits[target]
                start = starts[source] + direction * least
                start = min(start, closes) if direction == 1 else max(start, opens)
                may_move = target not in fixed and moves[target] < _MOST_MOVES_A_TASK
                if may_move and direction * (start - starts[target]) > 0:
                    starts[target], moves[target] = start, moves[target] + 1
                    pending.append(target)
    return starts


def _link_lags(problem: Problem, starts: Mapping[int, int]) -> Iterator[_Lag]:
    """Cares that take turns keep the order of their starts."""
    for (first, second), least in problem.lags.items():
        if first in starts and second in starts:
            yield (first, second), least
    for cares in problem.turns:
        services = (problem.service_index[care, 1] for care in cares)
        for pair in pairwise(sorted((s for s in services if s in starts), key=starts.__getitem__)):
            yield pair, problem.tasks[pair[0]].duration


def _drives(
    problem: Problem, worker: int, route: Sequence[int], starts: Mapping[int, int]
) -> list[int]:
    """Before each task, and after the last. Among pauses, a drive takes the widest gap."""
    duty, tasks = problem.duties[worker], problem.tasks
    ends = [duty.starts, *(starts[task] + tasks[task].duration for task in route)]
    begins = [*(starts[task] for task in route), duty.deadline]
    gaps = [begin - end for end, begin in zip(ends, begins, strict=True)]
    drives = [0] * len(gaps)
    for leg in legs(problem, worker, route):
        drives[max(leg.gaps, key=gaps.__getitem__)] = leg.drive
    return drives


def _keep_within_duty(
    problem: Problem, worker: int, route: Sequence[int], drives: list[int], limits: dict[int, Pair]
) -> None:
    duty, first, last = problem.duties[worker], route[0], route[-1]
    limits[first] = max(limits[first][0], duty.starts + drives[0]), limits[first][1]
    last_start = duty.deadline - drives[-1] - problem.tasks[last].duration
    limits[last] = limits[last][0], min(limits[last][1], last_start)
