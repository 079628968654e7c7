"""Whether the part of a repaired plan that has begun still agrees with its day."""

from dataclasses import replace

from hhc_core.model.checker import judge
from hhc_core.model.clock import clock
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import CareStop, Plan, Route, Stop
from hhc_core.model.travel import TravelTimes

_RULES_OF_A_WHOLE_DAY = ("coverage", "shift", "release", "pauses taken")


def known_part(day: Day, plan: Plan) -> Plan:
    """The plan without the stops that the day has lost since. Raises InputError if one has begun."""

    def is_known(worker: str, stop: Stop) -> bool:
        if isinstance(stop, CareStop):
            name, care = stop.care, day.care.get(stop.care)
            exists = care is not None and care.active and stop.position <= len(care.skills)
        else:
            name = stop.pause
            exists = name in day.pause and day.pause[name].worker == worker
        if exists and worker in day.worker and day.worker[worker].active:
            return True
        if plan.has_begun(stop):
            message = (
                f"“{name}” began at {clock(stop.start)} with “{worker}”, but one of them has since "
                "been removed from the day or switched off. Undo that edit, and report an absence "
                "or a cancellation in its place."
            )
            raise InputError(Fault(message))
        return False

    routes = (
        Route(r.worker, tuple(s for s in r.stops if is_known(r.worker, s))) for r in plan.routes
    )
    return replace(plan, routes=tuple(routes))


def refuse_a_broken_past(day: Day, plan: Plan, travel: TravelTimes) -> None:
    routes = tuple(Route(r.worker, tuple(filter(plan.has_begun, r.stops))) for r in plan.routes)
    past = Plan(routes=routes, repair=plan.repair)
    begun = past.visits()
    faults = [
        Fault(f"What has begun breaks a rule, so the rest cannot be planned. {violation.sentence}")
        for violation in judge(day, past, travel).violations
        if violation.rule not in _RULES_OF_A_WHOLE_DAY and set(violation.cares) <= set(begun)
    ]
    if faults:
        raise InputError(*faults)
