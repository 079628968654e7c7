"""Which nodes are near each service, in place and time."""

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.problem import FORBIDDEN, Problem
from hhc_core.solving.problem.week import WeekProblem

_MOST_NEIGHBOURS = 200
_WAIT_WEIGHT = 0.6  # Of a tick between two windows, against a tick of travel.
_MOST_ROWS, _MOST_CELLS = 256, 1 << 17  # At once, so that they stay in the processor's cache.


def nearest_nodes(problem: Problem) -> NDArray[np.int64]:
    """For each service: itself, then services and departures that could share its route."""
    if isinstance(problem, WeekProblem):
        return _nearest_on_each_date(problem)
    services, duties = [problem.tasks[index] for index in problem.services], problem.duties
    node = np.r_[problem.services, len(problem.tasks) + np.arange(len(duties))].astype(np.int64)
    site = np.array(
        [task.site for task in services] + [problem.true_site(duty.origin) for duty in duties]
    )
    opens = np.array([task.opens for task in services] + [duty.starts for duty in duties])
    ends = np.array([t.due + t.duration for t in services] + [duty.ends for duty in duties])
    kind, share_nobody = _kinds(problem)
    nearest, at_once = [], min(_MOST_ROWS, 1 + _MOST_CELLS // len(node))
    for first in range(0, len(services), at_once):
        rows = np.arange(first, min(len(services), first + at_once))
        apart = np.maximum(opens - ends[rows, None], opens[rows, None] - ends).clip(min=0)
        there, back = (problem.drives.take(site[rows], axis).min(axis=0) for axis in (1, 2))
        distance = np.minimum(there, back.T).take(site, axis=1) + _WAIT_WEIGHT * apart
        distance += distance.max() * share_nobody[kind[rows]].take(kind, axis=1)
        distance[np.arange(len(rows)), rows] = -1
        nearest += [node[_least(row)] for row in distance]
    return np.array(nearest)


def _kinds(problem: Problem) -> tuple[NDArray[np.int64], NDArray[np.bool_]]:
    """Services that the same workers may do are of one kind, and each departure is of its own.

    Also gives, for a service's kind and any other, whether no worker may do both.
    """
    numbers: dict[bytes, int] = {}
    rows = problem.fees[: len(problem.services)] != FORBIDDEN
    kinds = [numbers.setdefault(row.tobytes(), len(numbers)) for row in rows]
    may_do = np.array([np.frombuffer(row, bool) for row in numbers])
    bits = np.packbits(may_do, axis=1)
    shared = np.array([(bits & own).any(axis=1) for own in bits])
    return np.r_[kinds, len(numbers) + np.arange(len(problem.duties))], ~np.c_[shared, may_do]


def _least(distance: NDArray[np.float64]) -> NDArray[np.int64]:
    """Sorts only those that can be among the nearest."""
    last = min(len(distance), _MOST_NEIGHBOURS) - 1
    near = np.flatnonzero(distance <= np.partition(distance, last)[last])
    return near[np.argsort(distance[near], kind="stable")[:_MOST_NEIGHBOURS]]


def _nearest_on_each_date(problem: WeekProblem) -> NDArray[np.int64]:
    blocks = []
    for part in problem.parts:
        if not part.duties:  # With nobody on duty there are no travel times, and no neighbours.
            blocks.append(np.array(part.tasks, np.int64)[:, None])
        elif part.problem.services:
            departures = [len(problem.tasks) + duty for duty in part.duties]
            blocks.append(np.array([*part.tasks, *departures])[nearest_nodes(part.problem)])
    width = max(block.shape[1] for block in blocks)
    return np.concatenate([np.pad(b, ((0, 0), (0, width - b.shape[1])), "edge") for b in blocks])
