"""One route's working day: where its drives may fall, and what it consists of.

Gap `n` of a route lies before its task `n`, and the last gap after its last task. The working day
runs between two *anchors*: the first and the last task that is a care, an optional pause, or a
pause at a place other than home.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from hhc_core.solving.problem import NOWHERE, Pair, Problem, Task

Time = Any  # Whole ticks, or an expression of a linear programme.


@dataclass(frozen=True)
class Leg:
    """A drive between two places, which may fall into any of `gaps`."""

    origin: int
    goal: int
    drive: int
    gaps: range
    leads_to_work: bool = False  # It is made as late as may be, and the others as early.


@dataclass(frozen=True)
class Stretch:
    """Work between two long pauses."""

    begins: Time
    ends: Time
    break_start: Time | None


@dataclass(frozen=True)
class WorkingDay:
    span: Time
    unpaid: Time  # Pauses. The unpaid part of the break is not in it.
    unused: Time  # Waiting, and the break.
    stretches: list[Stretch]
    busy_cost: int  # For the day as such, the cares and the drives.


def anchors(problem: Problem, worker: int, route: Sequence[int]) -> Pair | None:
    """Their places in the route. None without a care. The first is -1 once the day has begun."""
    tasks = [problem.tasks[task] for task in route]
    if all(task.is_pause for task in tasks):
        return None

    def is_work(task: Task, is_home: bool) -> bool:
        return task.is_optional or (task.site != NOWHERE and not is_home)

    first = next(n for n, task in enumerate(tasks) if is_work(task, task.is_home_before))
    last = next(n for n in reversed(range(len(tasks))) if is_work(tasks[n], tasks[n].is_home_after))
    return -1 if problem.duties[worker].worked else first, last


def legs(problem: Problem, worker: int, route: Sequence[int]) -> list[Leg]:
    """None at all for a worker who has nowhere to go."""
    duty, found = problem.duties[worker], []
    sites = [duty.origin, *(problem.tasks[task].site for task in route), duty.destination]
    placed = [place for place, site in enumerate(sites) if site != NOWHERE]
    first, last = anchors(problem, worker, route) or (-1, -2)
    for since, until in pairwise(placed if len(placed) > 2 or duty.is_out else ()):
        gaps, origin, goal = range(since, until), sites[since], sites[until]
        if first in gaps:
            gaps = range(since, first + 1)
        elif last + 1 in gaps:
            gaps = range(last + 1, until)
        found.append(Leg(origin, goal, problem.drive(worker, origin, goal), gaps, first in gaps))
    return found


def working_day(
    problem: Problem,
    worker: int,
    route: Sequence[int],
    starts: Mapping[int, Time],
    drive_gaps: Sequence[int],
) -> WorkingDay | None:
    """`drive_gaps` has the gap of each leg's drive. None for a route with no care."""
    if (ends_of_work := anchors(problem, worker, route)) is None:
        return None
    duty, tasks, worked = problem.duties[worker], problem.tasks, problem.duties[worker].worked
    first, last = ends_of_work
    drives = dict(zip(drive_gaps, legs(problem, worker, route), strict=True))
    before = after = 0
    if duty.commutes:
        out = min(gap for gap in drives if gap > last)
        last, after = out - 1, drives[out].drive
        if not worked:
            first = max(gap for gap in drives if gap <= first)
            before = drives[first].drive
    inside = route[max(0, first) : last + 1]
    within = range(first + (not duty.commutes), last + 1 + duty.commutes)
    driven = [leg for gap, leg in drives.items() if gap in within]
    begins = worked.began if worked else starts[inside[0]] - before
    ends = starts[inside[-1]] + tasks[inside[-1]].duration + after
    stretches, paused = _stretches(problem, worker, inside, starts, begins, ends)
    busy = sum(leg.drive for leg in driven)
    busy += sum(tasks[task].duration for task in inside if not tasks[task].is_pause)
    distance = sum(problem.distance(worker, leg.origin, leg.goal) for leg in driven)
    return WorkingDay(
        span=ends - begins,
        unpaid=paused + (worked.unpaid if worked else 0),
        unused=ends - (worked.until if worked else begins) - paused - busy,
        stretches=stretches,
        busy_cost=duty.day_cost + duty.pay_rate * busy + duty.distance_rate * distance,
    )


def _stretches(
    problem: Problem,
    worker: int,
    inside: Sequence[int],
    starts: Mapping[int, Time],
    begins: Time,
    ends: Time,
) -> tuple[list[Stretch], Time]:
    """Also returns the time spent in pauses."""
    tasks, worked = problem.tasks, problem.duties[worker].worked
    since, break_start = (worked.stretch_began, worked.break_start) if worked else (begins, None)
    first_care = next(place for place, task in enumerate(inside) if not tasks[task].is_pause)
    stretches, paused = [], 0
    for place, index in enumerate(inside):
        task, start = tasks[index], starts[index]
        if task.is_break:
            break_start = start
        elif task.is_pause:
            end = start + task.duration
            if task.is_optional and place + 1 == first_care and not worked:
                end = starts[inside[first_care]]
            paused = paused + end - start
            if task.duration >= problem.break_length:
                stretches.append(Stretch(since, start, break_start))
                since, break_start = end, None
    return [*stretches, Stretch(since, ends, break_start)], paused


def unbroken_parts(problem: Problem, day: WorkingDay) -> Iterator[Time]:
    """The lengths that `break_after` limits."""
    for stretch in day.stretches:
        if stretch.break_start is None:
            yield stretch.ends - stretch.begins
        else:
            yield stretch.break_start - stretch.begins
            yield stretch.ends - stretch.break_start - problem.break_length
