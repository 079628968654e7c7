"""As much of an earlier plan as still holds, for a search to start from."""

from collections.abc import Collection, Mapping

from hhc_core.model.plan import CareStop, PauseStop, Plan, Stop
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import ClashError, Schedule
from hhc_core.solving.schedule.timing import timed_route, timed_schedule


def salvage(problem: Problem, plan: Plan) -> Schedule:
    stops = {route.worker: route.stops for route in plan.routes}
    hints: dict[int, float] = {}
    routes = [_route(problem, w, stops.get(s.id, ()), hints) for w, s in enumerate(problem.duties)]
    return repaired(problem, routes, hints)


def repaired(problem: Problem, routes: list[list[int]], hints: Mapping[int, float]) -> Schedule:
    """Takes units out of the routes until they hold."""
    routes, hints = list(routes), dict(hints)
    # Timing a route by a linear programme is slow, so each is mended by itself first, and once.
    unchecked = [] if problem.early_is_best else list(range(len(routes)))
    while True:
        try:
            while unchecked:
                worker = unchecked[-1]
                routes[worker], starts = timed_route(problem, worker, routes[worker], hints)
                hints |= starts
                unchecked.pop()
            return timed_schedule(problem, routes, hints)
        except ClashError as clash:
            route = routes[clash.worker]
            if optional := [task for task in route if problem.tasks[task].is_optional]:
                gone: Collection[int] = optional
            elif clash.service is not None:
                gone = problem.unit_of[clash.service].services
            else:
                gone, routes[clash.worker] = (), list(problem.duties[clash.worker].pauses)
            routes = [[task for task in route if task not in gone] for route in routes]


def _route(
    problem: Problem, worker: int, stops: tuple[Stop, ...], hints: dict[int, float]
) -> list[int]:
    duty = problem.duties[worker]
    pauses = {problem.tasks[pause].id: pause for pause in duty.all_pauses}
    route = []
    for stop in stops:
        if isinstance(stop, CareStop):
            task = problem.service_index.get((stop.care, stop.position))
        else:
            task = pauses.get(stop.pause) if isinstance(stop, PauseStop) else duty.break_task
        if task is not None and task not in hints:
            hints[task] = stop.start * problem.ticks_per_minute
            route.append(task)
    for pause in duty.pauses:
        if pause not in hints:
            hints[pause] = problem.tasks[pause].opens
            route.insert(sum(hints[task] <= hints[pause] for task in route), pause)
    return route
