"""As much of an earlier plan as still holds, for a search to start from."""

from collections.abc import Mapping

from hhc_core.model.plan import CareStop, PauseStop, Plan, Stop
from hhc_core.solving.problem import Problem
from hhc_core.solving.schedule import ClashError, Schedule
from hhc_core.solving.schedule.timing import timed_schedule


def salvage(problem: Problem, plan: Plan) -> Schedule:
    stops = {route.worker: route.stops for route in plan.routes}
    hints: dict[int, float] = {}
    routes = [_route(problem, w, stops.get(s.id, ()), hints) for w, s in enumerate(problem.duties)]
    return repaired(problem, routes, hints)


def repaired(problem: Problem, routes: list[list[int]], hints: Mapping[int, float]) -> Schedule:
    """Takes units out of the routes until they hold."""
    while True:
        try:
            return timed_schedule(problem, routes, hints)
        except ClashError as clash:
            if clash.service is None:
                routes[clash.worker] = list(problem.duties[clash.worker].pauses)
            else:
                unit = problem.unit_of[clash.service].services
                routes = [[task for task in route if task not in unit] for route in routes]


def _route(
    problem: Problem, worker: int, stops: tuple[Stop, ...], hints: dict[int, float]
) -> list[int]:
    pauses = {problem.tasks[pause].id: pause for pause in problem.duties[worker].pauses}
    route = []
    for stop in stops:
        if isinstance(stop, CareStop):
            task = problem.service_index.get((stop.care, stop.position))
        else:
            task = pauses.get(stop.pause) if isinstance(stop, PauseStop) else None
        if task is not None and task not in hints:
            hints[task] = stop.start * problem.ticks_per_minute
            route.append(task)
    for pause in pauses.values():
        if pause not in hints:
            hints[pause] = problem.tasks[pause].opens
            route.insert(sum(hints[task] <= hints[pause] for task in route), pause)
    return route
