"""Edits of a plan by hand. The result may break rules: the checker says which."""

from dataclasses import replace

from hhc_core.advise.by_hand.giving_way import Retiming
from hhc_core.geo.legs import with_legs
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import without_idle_pauses
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.plan import CareStop, PauseStop, Plan, Route, Stop, StopKey, stop_key
from hhc_core.model.text.clock import DECIMALS, LAST_MINUTE, clock
from hhc_core.model.text.sentences import care_label
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import Problem
from hhc_core.solving.replanning.past import require_known


def move(day: Day, plan: Plan, care: str, worker: str, start: float, position: int = 1) -> Plan:
    """Gives one person's part in a planned care to `worker` at `start`. Raises InputError.

    Its team and synchronised cares follow in time, and its same-worker cares follow to the worker.
    Other stops give way as far as their windows allow.
    """
    require_known(day, plan)
    travel, rules = travel_times(day), in_force(day, plan)
    old_start = _check_request(rules, plan, care, worker, start, position)
    retiming = Retiming(rules, travel, plan, start)
    routes: dict[str, list[Stop]] = {on_duty.id: [] for on_duty in day.on_duty}
    routes |= {route.worker: list(route.stops) for route in plan.routes}
    by_key = {stop_key(stop, owner): stop for owner, stops in routes.items() for stop in stops}
    starts = {key: stop.start for key, stop in by_key.items()}
    fixed = {key for key, stop in by_key.items() if plan.has_begun(stop)}
    fixed |= {("care", pinned) for pinned in plan.pins.time_of}
    carried = [c for c in rules.synchronised[care] if ("care", c) in starts.keys() - fixed]
    for other in {*carried, care}:
        if other == care or _is_rigid(rules, other):
            starts["care", other] = round(starts["care", other] + start - old_start, DECIMALS)
    companions = _companions(retiming.problem, plan, care)
    handed = {(care, position)} | {(c, 1) for c in companions if position == 1}
    for owner in list(routes):
        leaving = [
            s for s in routes[owner] if isinstance(s, CareStop) and (s.care, s.position) in handed
        ]
        routes[owner] = [stop for stop in routes[owner] if stop not in leaving]
        routes[worker] += leaving
    _add_pauses(rules, travel, plan, routes, starts, worker)
    fixed.add(("care", care))
    retiming.give_way({}, starts, fixed)  # By the constraints alone, to find the order.
    for owner, stops in routes.items():
        stops.sort(key=lambda stop: (starts[key := stop_key(stop, owner)], key != ("care", care)))
    retiming.give_way(routes, starts, fixed)
    timed = (
        Route(owner, tuple(replace(stop, start=starts[stop_key(stop, owner)]) for stop in stops))
        for owner, stops in routes.items()
    )
    return restated(day, replace(plan, routes=tuple(timed)), travel)


def restated(day: Day, plan: Plan, travel: TravelTimes) -> Plan:
    """A changed plan with its true cost, and no claim to be the best."""
    routes = without_idle_pauses(day, plan, travel)
    plan = with_legs(
        day, replace(plan, routes=routes, status="feasible", bound=None, cost=None), travel
    )
    figures = judge(day, plan, travel).figures
    return replace(plan, cost=figures.cost if figures else None)


def _check_request(
    day: Day, plan: Plan, care: str, worker: str, start: float, position: int
) -> float:
    team = plan.visits().get(care, [])
    if not 1 <= position <= len(team) or care not in day.synchronised:
        raise InputError(Fault(f"“{care}” is not planned, or has no position {position}."))
    if worker not in day.worker or not day.worker[worker].active:
        raise InputError(Fault(f"“{worker}” is not a worker on duty."))
    if any(other == worker and stop.position != position for other, stop in team):
        label = day.worker[worker].label
        raise InputError(Fault(f"{label} is already in the team of {care_label(day, care)}."))
    if not 0 <= start < LAST_MINUTE:
        raise InputError(Fault(f"{start} is not a time of this day, in minutes after midnight."))
    if plan.repair and min(start, team[0][1].start) < plan.repair.now:
        raise InputError(Fault(f"Nothing before {clock(plan.repair.now)} can be changed any more."))
    return team[0][1].start


def _is_rigid(day: Day, care: str) -> bool:
    rules = (r for r in day.binding_constraints if r.kind == "sync" and care in r.cares)
    return all(rule.least == rule.most for rule in rules)


def _companions(problem: Problem, plan: Plan, care: str) -> set[str]:
    found, visits = {care}, plan.visits()
    pairs = [{problem.tasks[service].id for service in pair} for pair in problem.same_worker]
    while more := {c for pair in pairs if pair & found for c in pair if c in visits} - found:
        found |= more
    return {
        c for c in found if not plan.has_begun(visits[c][0][1]) and c not in plan.pins.worker_of
    }


def _add_pauses(
    day: Day,
    travel: TravelTimes,
    plan: Plan,
    routes: dict[str, list[Stop]],
    starts: dict[StopKey, float],
    worker: str,
) -> None:
    """A worker who had nothing to do had no pauses in the plan."""
    floor = max(day.worker[worker].shift_start, plan.repair.now if plan.repair else 0)
    released = plan.repair.released_ids("pause") if plan.repair else set()
    for pause in binding_pauses(day, travel)[worker]:
        if ("pause", pause.id) not in starts and pause.id not in released:
            starts["pause", pause.id] = max(floor, pause.earliest_start)
            routes[worker].append(PauseStop(pause.id, starts["pause", pause.id]))
