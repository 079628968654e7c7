"""A plan's cost and headline figures, measured from its stops."""

import math
from dataclasses import dataclass

from hhc_core.model.checker.facts import PlanFacts
from hhc_core.model.itinerary import Itinerary
from hhc_core.model.tables import PRIORITIES


@dataclass(frozen=True)
class Figures:
    """Times are minutes, summed over the day."""

    cost: float
    planned: int
    left_out: tuple[int, ...]  # Cares, at priority 1, 2 and 3.
    workers_used: int
    travel: float
    lateness: float
    worst_lateness: float
    overtime: float
    unfamiliar: int  # Services by someone outside the patient's usual workers.
    above_fair_share: float
    utilisation: float  # Care and travel, as a share of the shifts less their pauses.


def measure(facts: PlanFacts) -> Figures:
    day, routes, weights = facts.day, facts.itineraries, facts.day.settings
    late = [max(0, facts.start(care) - day.care[care].due) for care in facts.visits]
    unplanned = [care.priority for care in day.active_cares if care.id not in facts.visits]
    overtime = sum(route.overtime for route in routes)
    unfamiliar = sum(_unfamiliar_visits(facts, route) for route in routes)
    excess = sum(max(0, r.minutes("care") - day.fair_share[r.worker.id]) for r in routes)
    cost = (
        sum(route.worker.travel_cost * route.minutes("drive") for route in routes)
        + weights.late_weight * sum(late)
        + weights.worst_late_weight * max(late, default=0)
        + weights.overtime_weight * overtime
        + weights.continuity_weight * unfamiliar
        + weights.balance_weight * excess
    )
    travel = sum(route.minutes("drive") for route in routes)
    busy = travel + sum(route.minutes("care") for route in routes)
    return Figures(
        cost=round(cost, 6),
        planned=len(facts.visits),
        left_out=tuple(unplanned.count(priority) for priority in PRIORITIES),
        workers_used=sum(bool(route.of_kind("care")) for route in routes),
        travel=round(travel, 6),
        lateness=round(sum(late), 6),
        worst_lateness=round(max(late, default=0), 6),
        overtime=round(overtime, 6),
        unfamiliar=unfamiliar,
        above_fair_share=round(excess, 6),
        utilisation=busy / max(1, _working_minutes(facts)),
    )


def _unfamiliar_visits(facts: PlanFacts, route: Itinerary) -> int:
    usual = (facts.day.visited[step.site].usual_workers for step in route.of_kind("care"))
    return sum(bool(workers) and route.worker.id not in workers for workers in usual)


def _working_minutes(facts: PlanFacts) -> float:
    """A shift with no end counts until the last worker is back."""
    last_return = max((route.returns for route in facts.itineraries), default=0)
    shifts = sum(
        max(0, (w.shift_end if math.isfinite(w.shift_end) else last_return) - w.shift_start)
        for w in facts.day.on_duty
    )
    return shifts - sum(route.minutes("pause") for route in facts.itineraries)
