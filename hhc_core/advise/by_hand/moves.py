"""Edits of a plan by hand. The result may break rules: the checker says which."""

from dataclasses import replace

from hhc_core.advise.by_hand.giving_way import Retiming
from hhc_core.advise.by_hand.rests import Rests
from hhc_core.geo.legs import with_legs
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import without_idle_pauses
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.plan import CareStop, PauseStop, Plan, Stop, stop_key
from hhc_core.model.text.clock import DECIMALS, LAST_MINUTE, clock
from hhc_core.model.text.sentences import care_label
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import Problem
from hhc_core.solving.replanning.past import require_known


def move(day: Day, plan: Plan, care: str, worker: str, start: float, position: int = 1) -> Plan:
    """Gives one person's part in a planned care to `worker` at `start`. Raises InputError.

    Its team and synchronised cares follow in time, and its same-worker cares follow to the worker.
    Other stops give way as far as their windows allow. In each route that changes, the break is
    placed anew if it is due, and optional pauses are taken where they fit.
    """
    require_known(day, plan)
    travel, rules = travel_times(day), in_force(day, plan)
    old_start = _check_request(rules, plan, care, worker, start, position)
    retiming = Retiming(rules, travel, plan, care, start)
    rests = Rests(rules, travel, plan, retiming)
    partners = (c for c in rules.synchronised[care] if ("care", c) not in retiming.fixed)
    carried = {care, *(c for c in partners if _is_rigid(rules, c))}
    companions = _companions(retiming.problem, plan, care)
    handed = {(care, position)} | {(c, 1) for c in companions if position == 1}
    routes: dict[str, list[Stop]] = {on_duty.id: [] for on_duty in day.on_duty}
    for route in plan.routes:
        for stop in rests.without(route.stops):
            part = (stop.care, stop.position) if isinstance(stop, CareStop) else ("", 0)
            shift = (start - old_start) * (part[0] in carried)
            moved = replace(stop, start=round(stop.start + shift, DECIMALS)) if shift else stop
            routes[worker if part in handed else route.worker].append(moved)
    routes[worker] += _missing_pauses(rules, travel, plan, routes[worker], worker)
    routes = retiming.by_links(routes)
    for owner, stops in routes.items():
        stops.sort(key=lambda stop: (stop.start, stop_key(stop, owner) != ("care", care)))
    return restated(day, replace(plan, routes=rests.fitted(retiming.in_order(routes))), travel)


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


def _missing_pauses(
    day: Day, travel: TravelTimes, plan: Plan, stops: list[Stop], worker: str
) -> list[Stop]:
    """A worker who had nothing to do had no pauses in the plan."""
    floor = max(day.worker[worker].shift_start, plan.repair.now if plan.repair else 0)
    settled = {stop.pause for stop in stops if isinstance(stop, PauseStop)}
    settled |= plan.repair.released_ids("pause") if plan.repair else set()
    return [
        PauseStop(pause.id, max(floor, pause.earliest_start))
        for pause in binding_pauses(day, travel)[worker]
        if pause.id not in settled
    ]
