"""A plan's cost and headline figures, measured from its stops."""

import math
from collections import defaultdict
from dataclasses import dataclass

from hhc_core.model.checker.facts import PlanFacts
from hhc_core.model.itinerary import Itinerary
from hhc_core.model.tables import PRIORITIES, Worker


@dataclass(frozen=True)
class Figures:
    """Times are minutes, summed over the day."""

    cost: float
    unavoidable: (
        float  # Of the cost: the planned required cares, at the least pay that can do them.
    )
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
    care_minutes: float
    with_patients: float  # The care that is not at a place.
    work: float
    waiting: float
    paid: float
    money: float  # The next three together.
    pay: float
    day_costs: float
    mileage: float
    skipped: int  # Optional cares that are left out. They are not in `left_out`.
    missed_pauses: int  # Optional ones.
    off_preferred: float  # Between the starts and their preferred times.
    worst_idle: float  # The most that any shift has unused. Endless shifts are not counted.


def measure(facts: PlanFacts) -> Figures:
    day, routes, weights = facts.day, facts.itineraries, facts.day.settings
    late = [max(0, facts.start(care) - facts.due(care)) for care in facts.visits]
    unplanned = [care for care in day.active_cares if care.id not in facts.visits]
    priorities = [care.priority for care in unplanned if not care.is_optional]
    skip_costs = [care.skip_cost for care in unplanned if care.skip_cost is not None]
    missed_pause_costs = _missed_pause_costs(facts)
    overtime = sum(route.overtime for route in routes)
    unfamiliar = sum(_unfamiliar_visits(facts, route) for route in routes)
    excess = sum(max(0, r.minutes("care") - day.fair_share[r.worker.id]) for r in routes)
    worked = facts.working_days
    money, waiting = sum(own.money for own in worked), sum(own.waiting for own in worked)
    off_preferred, worst_idle = _off_preferred(facts), _worst_idle(facts)
    cost = (
        sum(route.worker.travel_cost * route.minutes("drive") for route in routes)
        + weights.late_weight * sum(late)
        + weights.worst_late_weight * max(late, default=0)
        + weights.overtime_weight * overtime
        + weights.continuity_weight * unfamiliar
        + weights.balance_weight * excess
        + weights.pay_weight * money
        + weights.waiting_weight * waiting
        + weights.preferred_weight * off_preferred
        + weights.worst_idle_weight * worst_idle
        + sum(skip_costs)
        + sum(missed_pause_costs)
    )
    travel = sum(route.minutes("drive") for route in routes)
    care_minutes = sum(route.minutes("care") for route in routes)
    cares = [step for route in routes for step in route.of_kind("care")]
    return Figures(
        cost=round(cost, 6),
        unavoidable=round(weights.pay_weight * _least_pay(facts), 6),
        planned=len(facts.visits),
        left_out=tuple(priorities.count(priority) for priority in PRIORITIES),
        workers_used=len(worked),
        travel=round(travel, 6),
        lateness=round(sum(late), 6),
        worst_lateness=round(max(late, default=0), 6),
        overtime=round(overtime, 6),
        unfamiliar=unfamiliar,
        above_fair_share=round(excess, 6),
        utilisation=(travel + care_minutes) / max(1, _working_minutes(facts)),
        care_minutes=round(care_minutes, 6),
        with_patients=round(sum(s.minutes for s in cares if s.site in day.patient), 6),
        work=round(sum(own.work for own in worked), 6),
        waiting=round(waiting, 6),
        paid=round(sum(own.paid for own in worked), 6),
        money=round(money, 6),
        pay=round(sum(own.pay for own in worked), 6),
        day_costs=round(sum(own.worker.day_cost for own in worked), 6),
        mileage=round(sum(own.mileage for own in worked), 6),
        skipped=len(skip_costs),
        missed_pauses=len(missed_pause_costs),
        off_preferred=round(off_preferred, 6),
        worst_idle=round(worst_idle, 6),
    )


def _least_pay(facts: PlanFacts) -> float:
    day, minutes = facts.day, defaultdict[tuple[str, ...], float](float)
    for care in (day.care[id_] for id_ in facts.visits):
        for skills in () if care.is_optional else care.skills:
            minutes[skills] += care.duration

    def lowest_rate(skills: tuple[str, ...]) -> float:
        return min((w.hourly_pay for w in day.on_duty if day.is_qualified(w, skills)), default=0)

    return sum(lowest_rate(skills) * total / 60 for skills, total in minutes.items())


def _present(facts: PlanFacts) -> list[Worker]:
    return [worker for worker in facts.day.on_duty if worker.id not in facts.repair.absent]


def _missed_pause_costs(facts: PlanFacts) -> list[float]:
    taken = {step.id for route in facts.itineraries for step in route.of_kind("pause")}
    present = {worker.id for worker in _present(facts)}
    return [
        pause.skip_cost
        for pause in facts.day.pauses
        if pause.skip_cost is not None and pause.worker in present and pause.id not in taken
    ]


def _off_preferred(facts: PlanFacts) -> float:
    wishes = ((facts.start(care), facts.day.care[care].preferred_start) for care in facts.visits)
    return sum(abs(start - preferred) for start, preferred in wishes if preferred is not None)


def _worst_idle(facts: PlanFacts) -> float:
    used = {
        route.worker.id: sum(s.minutes for s in route.steps if not s.is_free) - route.overtime
        for route in facts.itineraries
    }
    idle = (w.shift_end - w.shift_start - used.get(w.id, 0) for w in _present(facts))
    return max([0, *filter(math.isfinite, idle)])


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
