"""Which nodes are near each service, in place and time."""

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.problem import FORBIDDEN, Problem

_MOST_NEIGHBOURS = 200
_WAIT_WEIGHT = 0.6  # Of a tick between two windows, against a tick of travel.
_ROWS_AT_ONCE = 256


def nearest_nodes(problem: Problem) -> NDArray[np.int64]:
    """For each service: itself, then services and departures that could share its route."""
    services, duties = [problem.tasks[index] for index in problem.services], problem.duties
    node = np.r_[problem.services, len(problem.tasks) + np.arange(len(duties))].astype(np.int64)
    site = np.array(
        [task.site for task in services] + [problem.true_site(duty.origin) for duty in duties]
    )
    opens = np.array([task.opens for task in services] + [duty.starts for duty in duties])
    ends = np.array([t.due + t.duration for t in services] + [duty.ends for duty in duties])
    may_do = np.r_[problem.fees[: len(services)] != FORBIDDEN, np.eye(len(duties))]
    may_do = may_do.astype(np.float32)
    drives = problem.drives.min(axis=0)
    nearest = []
    for first in range(0, len(services), _ROWS_AT_ONCE):
        rows = np.arange(first, min(len(services), first + _ROWS_AT_ONCE))
        apart = np.maximum(opens - ends[rows, None], opens[rows, None] - ends).clip(min=0)
        there, back = drives[site[rows, None], site], drives[site, site[rows, None]]
        distance = np.minimum(there, back) + _WAIT_WEIGHT * apart
        distance[may_do[rows] @ may_do.T == 0] += distance.max()
        distance[np.arange(len(rows)), rows] = -1
        nearest.append(node[np.argsort(distance, kind="stable")[:, :_MOST_NEIGHBOURS]])
    return np.concatenate(nearest)
