"""What pricing knows of a working day. Each figure is at most the true one.

Only what lies between two cares is sure to be inside the working day, and so is a commute that is
work. A drive to or from a pause may be outside it, and is not counted.
"""

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.problem import NOWHERE, Problem, Task
from hhc_core.solving.problem.reach import longest_stretch


class WorkingArcs:
    """Tables by arc between a worker's `stops`, with home last.

    `busy` has the ticks of work for the drive and the care that it leads to. `surcharges` has what
    the arc costs beyond its time on the road and its fee.
    """

    def __init__(self, problem: Problem, worker: int, stops: list[int]) -> None:
        duty, tasks = problem.duties[worker], [problem.tasks[stop] for stop in stops]
        sites = [task.site for task in tasks]
        origin, destination = problem.true_site(duty.origin), problem.true_site(duty.destination)
        arcs = np.ix_([*sites, origin], [*sites, destination])
        travel = problem.drives[duty.table][arcs].astype(float)
        is_care = np.array([*(not task.is_pause for task in tasks), False])
        is_work = np.r_[is_care[:-1], duty.commutes]
        inside: NDArray[np.bool_] = np.outer(is_work, is_work)
        self.busy = inside * travel + is_care * [*(task.duration for task in tasks), 0]
        self.surcharges = duty.pay_rate * self.busy
        self.surcharges[-1] += duty.day_cost * is_care
        if not duty.commutes:  # They take no time, and are charged all the same.
            self.surcharges[-1] += duty.travel_rate * travel[-1]
            self.surcharges[:, -1] += duty.travel_rate * travel[:, -1]
        if problem.distances is not None:
            self.surcharges += duty.distance_rate * (
                inside * problem.distances[duty.table][arcs]
            ).astype(float)


def labelled_pause(problem: Problem, worker: int) -> Task | None:
    """The one pause without a place that labels keep track of."""
    pauses = (problem.tasks[pause] for pause in problem.duties[worker].pauses)
    floating = (task for task in pauses if task.site == NOWHERE)
    return max(floating, key=lambda task: task.duration, default=None)


def free_waiting(problem: Problem, worker: int) -> int:
    """The most time between cares that may be unpaid, in the pauses that labels know nothing of."""
    duty, known = problem.duties[worker], labelled_pause(problem, worker)
    pauses = (problem.tasks[pause] for pause in (*duty.pauses, *duty.optional_pauses))
    others = sum(task.duration for task in pauses if task.site == NOWHERE and task is not known)
    excess = longest_stretch(problem, duty) - problem.break_after
    return others + max(0, min(problem.break_length, excess))
