"""From routes to a schedule, with start times that keep every rule.

Where early is best, these are the earliest starts. Otherwise the hinted starts stay wherever they
hold, and linear programmes find good ones for the rest. That may miss a timing that exists.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress

from hhc_core.solving.problem import Pair, Problem
from hhc_core.solving.schedule import ClashError, Routes, Schedule, binding_lags, blame, whole_ticks
from hhc_core.solving.schedule.cost import drive_gaps, drives_in, priced, working_day_cost
from hhc_core.solving.schedule.earliest import check_assignment, earliest_starts, time_route
from hhc_core.solving.schedule.linear import StartsProgramme

Hints = Mapping[int, float]
_STAYING = 1e-3  # What a tick away from a hint costs, in cost units: only enough to break ties.
_MOST_WIDENINGS = 3


def timed_schedule(problem: Problem, routes: Routes, hints: Hints) -> Schedule:
    """Exclusive services keep the order of their `hints`. Raises ClashError."""
    if problem.early_is_best:
        return priced(problem, routes, *earliest_starts(problem, routes, hints))
    check_assignment(problem, {task: w for w, route in enumerate(routes) for task in route})
    routes = [without_idle_extras(problem, w, route) for w, route in enumerate(routes)]
    starts = _whole([task for route in routes for task in route], hints)
    if stale := [w for w, route in enumerate(routes) if not _holds(problem, w, route, starts)]:
        earliest_starts(problem, [_without_break(problem, r) for r in routes], hints)  # Fails soon.
    timed = list(routes)
    for worker in stale:
        timed[worker], own_starts = timed_route(problem, worker, routes[worker], hints)
        starts |= own_starts
    return _linked(problem, timed, {t: starts[t] for route in timed for t in route}, hints)


def timed_route(
    problem: Problem, worker: int, route: Sequence[int], hints: Hints
) -> tuple[list[int], dict[int, int]]:
    """One route by itself, with a break if it needs one. Raises ClashError."""
    route = without_idle_extras(problem, worker, route)
    if _holds(problem, worker, route, hinted := _whole(route, hints)):
        return route, hinted
    route = _without_break(problem, route)
    time_route(problem, worker, route, {task: problem.tasks[task].opens for task in route})
    for order in _with_breaks(problem, worker, route):
        for reference in _references(problem, worker, order, hints):
            starts = _nearest(StartsProgramme(problem, {worker: order}, reference, [worker]), hints)
            if starts and _holds(problem, worker, order, starts):
                return order, starts
    raise ClashError(worker, blame(problem, route, len(route)))


def schedule_at(problem: Problem, routes: Routes, starts: dict[int, int]) -> Schedule:
    """With exactly these starts. Raises ClashError."""
    drives = [_checked_drives(problem, w, route, starts) for w, route in enumerate(routes)]
    for _, second in _broken_lags(problem, starts):
        raise ClashError(next(w for w, route in enumerate(routes) if second in route), second)
    return priced(problem, routes, starts, drives)


def cheapest_times(problem: Problem, schedule: Schedule) -> Schedule:
    """Moves all starts at once, which no step of the search does."""
    if problem.early_is_best:
        return schedule
    routes = dict(enumerate(schedule.routes))
    programme = StartsProgramme(problem, routes, schedule.starts, routes)
    with suppress(ClashError):
        if starts := programme.minimise(programme.cost):
            found = schedule_at(problem, schedule.routes, starts)
            return min(schedule, found, key=lambda one: one.cost)
    return schedule


def with_routes_retimed(
    problem: Problem, schedule: Schedule, workers: Collection[int], hints: Hints
) -> Schedule:
    """These routes at their cheapest times, and among those at the nearest to the hints."""
    routes = due_breaks_only(problem, schedule.routes, schedule.starts)
    starts = {task: schedule.starts[task] for route in routes for task in route}
    programme = StartsProgramme(problem, dict(enumerate(routes)), starts, workers)
    with suppress(ClashError):
        if programme.variables and (cheapest := _nearest(programme, hints)):
            found = schedule_at(problem, routes, cheapest)
            return min(found, schedule, key=lambda one: one.cost)
    return schedule


def due_breaks_only(problem: Problem, routes: Routes, starts: Mapping[int, int]) -> Routes:
    """A break that is not due costs nothing, so nothing else removes it. It can save idle time."""
    if problem.worst_idle_rate:
        return routes
    bare = (_without_break(problem, route) for route in routes)
    return [
        without if len(without) < len(route) and _holds(problem, worker, without, starts) else route
        for worker, (route, without) in enumerate(zip(routes, bare, strict=True))
    ]


def schedule_of(problem: Problem, visits: Sequence[Sequence[int]]) -> Schedule:
    """From rows of task, worker and start, with each route in its order."""
    routes: list[list[int]] = [[] for _ in problem.duties]
    for task, worker, _ in visits:
        routes[worker].append(task)
    return timed_schedule(problem, routes, {task: start for task, _, start in visits})


def idle_schedule(problem: Problem) -> Schedule:
    routes = [duty.pauses for duty in problem.duties]
    return priced(problem, routes, *earliest_starts(problem, routes, {}))


def _whole(tasks: Sequence[int], hints: Hints) -> dict[int, int]:
    return {task: whole_ticks(hints[task]) for task in tasks if task in hints}


def _holds(problem: Problem, worker: int, route: Sequence[int], starts: Mapping[int, int]) -> bool:
    if not all(task in starts for task in route):
        return False
    try:
        _checked_drives(problem, worker, route, starts)
        working_day_cost(problem, worker, route, starts)
    except ClashError:
        return False
    return True


def _checked_drives(
    problem: Problem, worker: int, route: Sequence[int], starts: Mapping[int, int]
) -> tuple[int, ...]:
    duty = problem.duties[worker]
    free = duty.starts
    for place, index in enumerate(route):
        task, start = problem.tasks[index], starts[index]
        is_open = any(opens <= start <= closes for opens, closes in task.windows)
        if not (is_open and free <= start <= duty.deadline - task.duration):
            raise ClashError(worker, blame(problem, route, place))
        free = start + task.duration
    return drives_in(problem, worker, route, drive_gaps(problem, worker, route, starts))


def without_idle_extras(problem: Problem, worker: int, route: Sequence[int]) -> list[int]:
    """The break and optional pauses belong to a working day, which takes a care."""
    works = any(task in problem.services for task in route)
    return [task for task in route if works or task in problem.duties[worker].pauses]


def _without_break(problem: Problem, route: Sequence[int]) -> list[int]:
    return [task for task in route if not problem.tasks[task].is_break]


def _with_breaks(problem: Problem, worker: int, route: list[int]) -> Iterator[list[int]]:
    """The route as it is, and then with its break, from the middle outwards."""
    yield route
    if (pause := problem.duties[worker].break_task) is not None:
        for place in sorted(range(len(route) + 1), key=lambda place: abs(2 * place - len(route))):
            yield [*route[:place], pause, *route[place:]]


def _references(
    problem: Problem, worker: int, route: list[int], hints: Hints
) -> Iterator[dict[int, int]]:
    """The first times from the hints on, and the earliest. They may lie in different windows."""
    opens = {task: problem.tasks[task].opens for task in route}
    hinted = {task: max(opens[task], start) for task, start in _whole(route, hints).items()}
    for starts in (opens | hinted, opens):
        try:
            time_route(problem, worker, route, starts)
        except ClashError:
            continue
        yield starts


def _nearest(programme: StartsProgramme, hints: Hints) -> dict[int, int] | None:
    hinted = _whole(list(programme.variables), hints)
    moved = sum(programme.distance(task, start) for task, start in hinted.items())
    return programme.minimise(programme.cost + _STAYING * moved)


def _broken_lags(problem: Problem, starts: Mapping[int, int]) -> list[Pair]:
    lags = binding_lags(problem, starts)
    return [pair for pair, least in lags if starts[pair[1]] < starts[pair[0]] + least]


def _linked(problem: Problem, routes: Routes, starts: dict[int, int], hints: Hints) -> Schedule:
    """Frees the routes between which a link is broken, and then those linked to them in turn."""
    if not (broken := _broken_lags(problem, starts)):
        return schedule_at(problem, routes, starts)
    worker_of = {task: worker for worker, route in enumerate(routes) for task in route}
    pairs = [{worker_of[a], worker_of[b]} for (a, b), _ in binding_lags(problem, starts)]
    free, order = {worker_of[task] for pair in broken for task in pair}, {**starts, **hints}
    for _ in range(_MOST_WIDENINGS):
        programme = StartsProgramme(problem, dict(enumerate(routes)), starts, free, order)
        if found := _nearest(programme, hints):
            return schedule_at(problem, routes, found)
        if (wider := free.union(*(pair for pair in pairs if pair & free))) == free:
            break
        free = wider
    raise ClashError(worker_of[broken[0][1]], broken[0][1])
