"""Holds a Problem to a plan's pins."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from hhc_core.model.plan import CareStop, Pins, Plan
from hhc_core.solving.problem import FORBIDDEN, Problem, Unit
from hhc_core.solving.problem.narrowing import clipped


def pinned(problem: Problem, plan: Plan, pins: Pins) -> Problem:
    """What is pinned also outweighs all that is not, so it is the last to be left out."""
    tasks, fees, lags = list(problem.tasks), problem.fees.copy(), dict(problem.lags)
    held: set[int] = set()
    stops = {route.worker: route.stops for route in plan.routes}
    for worker, duty in enumerate(problem.duties):
        route = {
            problem.service_index[stop.care, stop.position]: stop
            for stop in stops.get(duty.id, ())
            if isinstance(stop, CareStop) and (stop.care, stop.position) in problem.service_index
        }
        if is_whole := duty.id in pins.route_of:
            fees[[s for s in problem.services if s not in route], worker] = FORBIDDEN
            for pair in pairwise(route):
                lags[pair] = max(lags.get(pair, 0), tasks[pair[0]].duration)
        for service, stop in route.items():
            if is_whole or stop.care in pins.worker_of:
                held.add(service)
                fees[service, :worker] = fees[service, worker + 1 :] = FORBIDDEN
            if stop.care in pins.time_of:
                held.add(service)
                fixed = clipped(
                    tasks[service], problem.ticks(stop.start), problem.ticks(stop.start)
                )
                if fixed.windows:
                    tasks[service] = fixed
                else:
                    fees[service] = FORBIDDEN
    units = outweighing(problem, held)
    return replace(problem, tasks=tuple(tasks), fees=fees, lags=lags, units=units)


def outweighing(problem: Problem, services: Iterable[int]) -> tuple[Unit, ...]:
    """The units, with those of `services` made heavier than all the others together."""
    heavy = {problem.unit_of[service] for service in services}
    extra = 1 + sum(unit.weight for unit in problem.units)
    return tuple(replace(u, weight=u.weight + extra) if u in heavy else u for u in problem.units)


def pinned_cares(plan: Plan) -> set[str]:
    """Those that the plan's pins hold, and that have not begun."""
    pins = plan.pins
    return {
        care
        for care, team in plan.visits().items()
        for worker, stop in team
        if care in pins.worker_of or care in pins.time_of or worker in pins.route_of
        if not plan.has_begun(stop)
    }
