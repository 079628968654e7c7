"""The ways to add one unit to a schedule while everything else keeps its worker and its order."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from hhc_core.solving.problem import NOWHERE, Pair, Problem, Unit
from hhc_core.solving.schedule import ClashError, Schedule
from hhc_core.solving.schedule.timing import timed_schedule

_BEAM = 400  # How many partial placings of a unit are kept.


@dataclass(frozen=True)
class Slot:
    """Before the stop at `index` of a route. Its times ignore links, and may be too wide."""

    service: int
    worker: int
    index: int
    detour: int
    earliest: int
    latest: int


def placings(
    problem: Problem, schedule: Schedule, unit: Unit, only: dict[int, int]
) -> list[tuple[Slot, ...]]:
    """A slot for each of the unit's services, least travel first. `only` fixes some workers."""
    beam: list[tuple[Slot, ...]] = [()]
    for service in sorted(unit.services, key=lambda service: service not in only):
        workers = [w for w in problem.workers_for(service) if only.get(service, w) == w]
        slots = [slot for worker in workers for slot in _slots(problem, schedule, service, worker)]
        longer = ((*chosen, slot) for chosen in beam for slot in slots)
        beam = sorted((p for p in longer if _agree(problem, p)), key=_detour)[:_BEAM]
    return beam


def inserted(problem: Problem, schedule: Schedule, placing: tuple[Slot, ...]) -> Schedule | None:
    routes = [list(route) for route in schedule.routes]
    for slot in sorted(placing, key=lambda slot: (slot.index, slot.earliest), reverse=True):
        routes[slot.worker].insert(slot.index, slot.service)
    is_exclusive = any(slot.service in pair for slot in placing for pair in problem.exclusive)
    for share in (0, 0.5, 1) if is_exclusive else (0,):  # Each may give another order of the two.
        hints = {s.service: s.earliest + share * (s.latest - s.earliest) for s in placing}
        try:
            return timed_schedule(problem, routes, {**schedule.starts, **hints})
        except ClashError:
            continue
    return None


def fits_between(problem: Problem, service: int, worker: int, free: Pair, needed: Pair) -> bool:
    """Whether there is time for it between two stops that stay as they are. Ignores links."""
    earliest, latest = _starts_between(problem, service, worker, free, needed)
    task = problem.tasks[service]
    return task.first_start(earliest) <= min(latest, task.closes)


def _starts_between(problem: Problem, service: int, worker: int, free: Pair, needed: Pair) -> Pair:
    """The first and the last start. `free` and `needed` are each a site and a time."""
    task, (origin, free_from), (goal, needed_at) = problem.tasks[service], free, needed
    return (
        free_from + problem.drive(worker, origin, task.site),
        needed_at - problem.drive(worker, task.site, goal) - task.duration,
    )


def _detour(placing: tuple[Slot, ...]) -> int:
    return sum(slot.detour for slot in placing)


def _agree(problem: Problem, placing: tuple[Slot, ...]) -> bool:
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
    stops = [problem.tasks[stop] for stop in route]
    for index in range(len(route) + 1):
        before = [(n, s) for n, s in enumerate(stops[:index]) if s.site != NOWHERE][-1:]
        behind = [stop for stop in stops[index:] if stop.site != NOWHERE][:1]
        origin = before[0][1].site if before else duty.origin
        goal = behind[0].site if behind else duty.destination
        free = (
            schedule.starts[route[before[0][0]]] + before[0][1].duration if before else duty.starts
        )
        needed = behind[0].closes if behind else duty.deadline
        earliest, latest = _starts_between(problem, service, worker, (origin, free), (goal, needed))
        earliest = max(earliest, task.opens, *(s.opens + s.duration for s in stops[:index]))
        latest = min(latest, task.closes, *(s.closes - task.duration for s in stops[index:]))
        if earliest <= latest:
            there = problem.drive(worker, origin, task.site)
            onward = problem.drive(worker, task.site, goal)
            saved = problem.drive(worker, origin, goal) if before or behind or duty.is_out else 0
            detour = duty.travel_rate * (there + onward - saved) + int(
                problem.fees[service, worker]
            )
            yield Slot(service, worker, index, detour + task.time_cost(earliest), earliest, latest)
