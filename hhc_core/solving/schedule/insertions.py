"""The ways to add one unit to a schedule while everything else keeps its worker and its order."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.problem import NOWHERE, Pair, Problem, Task, Unit
from hhc_core.solving.schedule import ClashError, Routes, Schedule
from hhc_core.solving.schedule.earliest import time_route
from hhc_core.solving.schedule.timing import timed_route, timed_schedule

_BEAM = 400  # How many partial placings of a unit are kept.


@dataclass(frozen=True)
class Slot:
    """Before the stop at `index` of a route. Its times ignore links, and may be too wide."""

    service: int
    worker: int
    index: int
    detour: int  # A guess at the added cost.
    earliest: int
    latest: int


Placing = tuple[Slot, ...]


def placings(
    problem: Problem, schedule: Schedule, unit: Unit, only: dict[int, int]
) -> list[Placing]:
    """A slot for each of the unit's services, cheapest first. `only` fixes some workers."""
    beam: list[Placing] = [()]
    for service in sorted(unit.services, key=lambda service: service not in only):
        workers = [w for w in problem.workers_for(service) if only.get(service, w) == w]
        slots = [slot for worker in workers for slot in _slots(problem, schedule, service, worker)]
        longer = ((*chosen, slot) for chosen in beam for slot in slots)
        beam = sorted((p for p in longer if _agree(problem, p)), key=_detour)[:_BEAM]
    return beam


def inserted(problem: Problem, schedule: Schedule, placing: Placing) -> Schedule | None:
    """An optional pause that stands in the way is given up."""
    routes = [list(route) for route in schedule.routes]
    for slot in sorted(placing, key=lambda slot: (slot.index, slot.earliest), reverse=True):
        routes[slot.worker].insert(slot.index, slot.service)
    is_exclusive = any(slot.service in pair for slot in placing for pair in problem.exclusive)
    for orders in _with_and_without_optional_pauses(problem, routes, placing):
        if not all(_holds_alone(problem, s.worker, orders[s.worker], schedule) for s in placing):
            continue
        for share in (0, 0.5, 1) if is_exclusive else (0,):  # Each may give another order.
            hints = {s.service: s.earliest + share * (s.latest - s.earliest) for s in placing}
            with suppress(ClashError):
                return timed_schedule(problem, orders, {**schedule.starts, **hints})
    return None


def _holds_alone(problem: Problem, worker: int, route: Sequence[int], schedule: Schedule) -> bool:
    """Most trials fail here, which is far quicker than timing every route."""
    try:
        timed_route(problem, worker, route, schedule.starts)
    except ClashError:
        return False
    return True


def _with_and_without_optional_pauses(
    problem: Problem, routes: Routes, placing: Placing
) -> Iterator[Routes]:
    yield routes
    pauses = {pause for slot in placing for pause in problem.duties[slot.worker].optional_pauses}
    if any(task in pauses for slot in placing for task in routes[slot.worker]):
        yield [[task for task in route if task not in pauses] for route in routes]


def workers_with_room(problem: Problem, service: int, gaps: NDArray[np.int64]) -> set[int]:
    """Who has time for it between two stops that stay as they are. Ignores links.

    Each row of `gaps` has a worker, their travel table, and a site and a time for each end.
    """
    task, (worker, table, origin, free_from, goal, needed_at) = problem.tasks[service], gaps.T
    earliest = free_from + problem.drives[table, origin, task.site]
    latest = needed_at - problem.drives[table, task.site, goal] - task.duration
    fits = (np.maximum(earliest, a) <= np.minimum(latest, b) for a, b in task.windows)
    return set(worker[np.any(list(fits), axis=0)].tolist())


def _starts_between(problem: Problem, service: int, worker: int, free: Pair, needed: Pair) -> Pair:
    """The first and the last start. `free` and `needed` are each a site and a time."""
    task, (origin, free_from), (goal, needed_at) = problem.tasks[service], free, needed
    return (
        free_from + problem.drive(worker, origin, task.site),
        needed_at - problem.drive(worker, task.site, goal) - task.duration,
    )


def _detour(placing: Placing) -> int:
    return sum(slot.detour for slot in placing)


def _agree(problem: Problem, placing: Placing) -> bool:
    for one, other in combinations(placing, 2):
        pair = (min(one.service, other.service), max(one.service, other.service))
        if pair in (
            problem.different_worker if one.worker == other.worker else problem.same_worker
        ):
            return False
        for first, second in ((one, other), (other, one)):
            least = problem.lags.get((first.service, second.service))
            if least is not None and first.earliest + least > second.latest:
                return False
    return True


def _slots(problem: Problem, schedule: Schedule, service: int, worker: int) -> Iterator[Slot]:
    duty, task, route = problem.duties[worker], problem.tasks[service], schedule.routes[worker]
    if sum(stop in problem.services for stop in route) >= duty.max_visits:
        return
    soonest = schedule.starts if problem.early_is_best else _soonest(problem, worker, route)
    for index in range(len(route) + 1):
        if index and problem.tasks[route[index - 1]].is_break:
            continue  # Timing places the break anew.
        earlier, later = _firm(problem, route[:index]), _firm(problem, route[index:])
        before = next((t for t in reversed(earlier) if earlier[t].site != NOWHERE), None)
        behind = next((t for t in later if later[t].site != NOWHERE), None)
        free = (duty.origin, duty.starts)
        if before is not None:
            free = (earlier[before].site, soonest[before] + earlier[before].duration)
        needed = (duty.destination, duty.deadline)
        if behind is not None:
            needed = (later[behind].site, later[behind].closes)
        earliest, latest = _starts_between(problem, service, worker, free, needed)
        earliest = max(earliest, task.opens, *(s.opens + s.duration for s in earlier.values()))
        latest = min(latest, task.closes, *(s.closes - task.duration for s in later.values()))
        if earliest > latest:
            continue
        driven = problem.travel(worker, free[0], task.site)
        driven += problem.travel(worker, task.site, needed[0])
        if before is not None or behind is not None or duty.is_out:
            driven -= problem.travel(worker, free[0], needed[0])
        start = min(max(earliest, task.preferred), latest) if task.preferred_rate else earliest
        detour = duty.travel_rate * driven + int(problem.fees[service, worker])
        detour += task.time_cost(start)
        slot = Slot(service, worker, index, detour, earliest, latest)
        yield replace(slot, detour=detour + _added_pay(problem, schedule, slot, driven))


def _firm(problem: Problem, tasks: Sequence[int]) -> dict[int, Task]:
    """Without the break and optional pauses, which can give way."""
    stops = ((index, problem.tasks[index]) for index in tasks)
    return {index: stop for index, stop in stops if not (stop.is_break or stop.is_optional)}


def _soonest(problem: Problem, worker: int, route: Sequence[int]) -> dict[int, int]:
    firm = _firm(problem, route)
    starts = {index: task.opens for index, task in firm.items()}
    time_route(problem, worker, list(firm), starts)
    return starts


def _added_pay(problem: Problem, schedule: Schedule, slot: Slot, driven: int) -> int:
    """A guess from the route's present times: a visit may fill a wait, or bring one."""
    duty, task = problem.duties[slot.worker], problem.tasks[slot.service]
    route, starts = schedule.routes[slot.worker], schedule.starts
    before = [stop for stop in route[: slot.index] if stop in problem.services][-1:]
    behind = [stop for stop in route[slot.index :] if stop in problem.services][:1]
    ended = [starts[stop] + problem.tasks[stop].duration for stop in before]
    sites = [problem.tasks[stop].site for stop in (*before, *behind)]
    if before and behind:
        busy = task.duration + driven
        waited = starts[behind[0]] - ended[0] - problem.drive(slot.worker, *sites)
        return duty.pay_rate * busy - duty.wait_rate * max(0, min(busy, waited))
    drive = problem.drive(slot.worker, sites[0], task.site) if sites else 0
    pay = duty.pay_rate * (task.duration + (driven if duty.commutes else drive))
    if before:
        return pay + duty.wait_rate * max(0, slot.earliest - ended[0] - drive)
    if behind:
        waiting = starts[behind[0]] - slot.latest - task.duration - drive
        return pay + duty.wait_rate * max(0, waiting)
    return pay + duty.day_cost
