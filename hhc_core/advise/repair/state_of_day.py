"""How a plan stands at a moment of its day: what has begun, and where everyone is."""

from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.itinerary import EPSILON, Itinerary, Step, itineraries
from hhc_core.model.plan import Plan, Repair, Route, Stop, StopKey, Waypoint, stop_key
from hhc_core.model.text.clock import DECIMALS, clock
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.replanning.past import known_part


def at_the_moment(day: Day, plan: Plan, repair: Repair, travel: TravelTimes) -> Plan:
    """The plan with a waypoint for each worker, and with what an overrun holds up put off."""
    plan, now = known_part(day, replace(plan, repair=repair)), repair.now
    routes = {route.worker.id: route for route in itineraries(day, plan, travel)}
    held_up = {key for route in routes.values() for key in _held_up(route, repair)}
    waypoints = [waypoint for waypoint in repair.waypoints if waypoint.free_from < now]
    still_busy = {w.worker: w.free_from for w in repair.waypoints if w.free_from >= now}
    for worker in (worker for worker in day.on_duty if worker.id not in repair.absent):
        step = _last_begun(routes[worker.id].steps, now, held_up) if worker.id in routes else None
        site, free_from = (step.site, step.end) if step else (worker.origin, now)
        free_from = max(free_from, still_busy.get(worker.id, now))
        waypoints.append(Waypoint(worker.id, site, round(free_from, DECIMALS)))

    def put_off(stop: Stop, worker: str) -> Stop:
        is_held_up = stop_key(stop, worker) in held_up
        return replace(stop, start=max(stop.start, now)) if is_held_up else stop

    return replace(
        plan,
        routes=tuple(
            Route(r.worker, tuple(put_off(stop, r.worker) for stop in r.stops)) for r in plan.routes
        ),
        repair=replace(repair, waypoints=tuple(waypoints)),
    )


def _held_up(route: Itinerary, repair: Repair) -> set[StopKey]:
    """Behind a visit that is still running, nothing has begun, whatever the plan said."""
    overrun: Step | None = None
    free_from = route.worker.shift_start
    for index, step in enumerate(route.steps):
        if overrun and step.id and step.start < min(free_from - EPSILON, repair.now):
            if free_from < repair.now:
                message = (
                    f"“{overrun.id}” would have ended at {clock(overrun.end)}, and the next "
                    "stop has begun since. Report an overrun only for a visit that is still going."
                )
                raise InputError(Fault(message))
            return {(later.kind, later.id) for later in route.steps[index:] if later.id}
        if step.id:
            overrun = step if step.kind == "care" and step.id in dict(repair.overruns) else None
        free_from = step.end
    return set()


def _last_begun(steps: tuple[Step, ...], now: float, held_up: set[StopKey]) -> Step | None:
    """The last care or pause that has begun, or the drive after it. That drive is finished."""
    begun = [
        n for n, s in enumerate(steps) if s.id and s.start < now and (s.kind, s.id) not in held_up
    ]
    last = max(begun, default=-1)
    while last + 1 < len(steps) and steps[last + 1].kind == "drive" and steps[last + 1].start < now:
        last += 1
    return steps[last] if last >= 0 else None
