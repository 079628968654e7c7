"""Whether the part of a repaired plan that has begun still agrees with its day."""

from dataclasses import replace

from hhc_core.model.checker import Violation, judge
from hhc_core.model.checker.plan_rules import names_are_known
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.in_force import in_force
from hhc_core.model.plan import BreakStop, CareStop, Plan, Route, Stop
from hhc_core.model.text.clock import clock
from hhc_core.model.travel import TravelTimes

_RULES_OF_A_WHOLE_DAY = ("coverage", "shift", "release", "pauses taken")


def known_part(day: Day, plan: Plan) -> Plan:
    """Without the stops that the day has lost since. Raises InputError if one has begun."""

    def is_known(worker: str, stop: Stop) -> bool:
        if isinstance(stop, CareStop):
            name, care = stop.care, day.care.get(stop.care)
            exists = care is not None and care.active and stop.position <= len(care.skills)
        elif isinstance(stop, BreakStop):
            name, exists = "the break", True
        else:
            name = stop.pause
            exists = name in day.pause and day.pause[name].worker == worker
        if exists and worker in day.worker and day.worker[worker].active:
            return True
        if plan.has_begun(stop):
            message = (
                f"The plan has “{name}” begun at {clock(stop.start)} with “{worker}”, but the day "
                "lacks one of them, or has it switched off. Once the day is under way, report an "
                "absence or a cancellation in place of such an edit."
            )
            raise InputError(Fault(message))
        return False

    routes = (
        Route(r.worker, tuple(s for s in r.stops if is_known(r.worker, s))) for r in plan.routes
    )
    return replace(plan, routes=tuple(routes))


def past_part(plan: Plan) -> Plan:
    routes = tuple(Route(r.worker, tuple(filter(plan.has_begun, r.stops))) for r in plan.routes)
    return Plan(routes=routes, repair=plan.repair)


def past_violations(day: Day, plan: Plan, travel: TravelTimes) -> set[Violation]:
    """What has begun cannot be mended. It stays marked, and the rest is planned all the same."""
    violations = judge(day, past_part(plan), travel).violations
    return {violation for violation in violations if violation.rule not in _RULES_OF_A_WHOLE_DAY}


def require_known(day: Day, plan: Plan) -> None:
    if strangers := list(names_are_known(in_force(day, plan), plan)):
        raise InputError(*(Fault(violation.sentence) for violation in strangers))
