"""A week's cost and headline figures, measured from its plans."""

import datetime
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from hhc_core.model.checker import Figures
from hhc_core.model.in_force import in_force
from hhc_core.model.tables import PRIORITIES, Care
from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.week.checker.facts import WeekFacts


@dataclass(frozen=True, kw_only=True)
class WeekTotals:
    """Times are minutes. The week's kept dates are included, and other weeks' are not."""

    cost: float
    unavoidable: float  # Of the cost, as for a day.
    planned: int
    left_out: tuple[int, ...]  # Required visits, at priority 1, 2 and 3.
    skipped: int  # Optional visits that are left out.
    missed: dict[str, int]  # By movable care, where any are. They are in the two figures above.
    days: dict[datetime.date, Figures]
    work: dict[str, float]  # These three are by worker.
    paid: dict[str, float]
    shortfall: dict[str, float]  # Contract time that is paid, and not worked.
    money: float  # The days' money, and `shortfall_pay`.
    shortfall_pay: float
    faces: dict[str, frozenset[str]]  # The workers whom each patient sees.
    new_faces: int  # Those who are not their usual workers.
    spread: dict[str, float]  # By care, between its earliest and its latest time of day.


def add_up(facts: WeekFacts) -> WeekTotals:
    week, weights = facts.week, facts.week.standing.settings
    days = {date: verdict.figures for date, verdict in facts.verdicts.items() if verdict.figures}
    workers = dict.fromkeys([*week.standing.worker, *filter(facts.worked_this_week, facts.worked)])
    worked = {worker: facts.worked_this_week(worker).values() for worker in workers}
    paid = {worker: round(sum(d.paid for d in own), 6) for worker, own in worked.items()}
    shortfall = {w: max(0, round(week.contract_minutes.get(w, 0) - paid[w], 6)) for w in workers}
    shortfall_pay = sum(w.hourly_pay * shortfall[w.id] / 60 for w in week.standing.workers)
    faces, familiar, spread = _faces(facts), week.familiar, _spread(facts)
    new_faces = sum(len(seen - familiar.get(patient, set())) for patient, seen in faces.items())
    missed = _missed(facts)
    # A day's cost holds the movable cares that it lists as left out. The week counts for itself.
    undone = [*_fixed_cares_left_out(facts), *missed]
    listed = (care for care in _cares_left_out(facts) if care.id in week.movable)
    cost = (
        sum(figures.cost for figures in days.values())
        - sum(care.skip_cost or 0 for care in listed)
        + sum(care.skip_cost or 0 for care in missed)
        + weights.pay_weight * shortfall_pay
        + weights.face_weight * new_faces
        + weights.regularity_weight * sum(spread.values())
    )
    priorities = [care.priority for care in undone if not care.is_optional]
    return WeekTotals(
        cost=round(cost, 6),
        unavoidable=round(sum(figures.unavoidable for figures in days.values()), 6),
        planned=sum(figures.planned for figures in days.values()),
        left_out=tuple(priorities.count(priority) for priority in PRIORITIES),
        skipped=len(undone) - len(priorities),
        missed=dict(Counter(care.id for care in missed)),
        days=days,
        work={worker: round(sum(d.work for d in own), 6) for worker, own in worked.items()},
        paid=paid,
        shortfall=shortfall,
        money=round(sum(figures.money for figures in days.values()) + shortfall_pay, 6),
        shortfall_pay=round(shortfall_pay, 6),
        faces=faces,
        new_faces=new_faces,
        spread=spread,
    )


def _cares_left_out(facts: WeekFacts) -> Iterator[Care]:
    for date, planned in facts.this_week.items():
        yield from (c for c in in_force(*planned).active_cares if c.id not in facts.visits[date])


def _fixed_cares_left_out(facts: WeekFacts) -> list[Care]:
    """A date with no plan leaves out all of its cares."""
    unplanned = (day for date, day in facts.week.days.items() if date not in facts.this_week)
    cares = (*_cares_left_out(facts), *(care for day in unplanned for care in day.active_cares))
    return [care for care in cares if care.id not in facts.week.movable]


def _missed(facts: WeekFacts) -> list[Care]:
    """Each movable care, once for every visit that it lacks."""
    week = facts.week
    rows = dict(week.standing.care)
    for day in (*(day for day, _ in facts.this_week.values()), *week.days.values()):
        rows |= {id_: day.care[id_] for id_ in week.movable if id_ in day.care}
    return [
        rows[care]
        for care, movable in week.movable.items()
        for _ in range(movable.times - len(facts.dates_visited(care)))
    ]


def _faces(facts: WeekFacts) -> dict[str, frozenset[str]]:
    seen: dict[str, frozenset[str]] = {}
    for date, (day, _) in facts.this_week.items():
        for care, visit in facts.visits[date].items():
            if (patient := day.care[care].patient) in day.patient:  # A place sees no faces.
                seen[patient] = seen.get(patient, frozenset()).union(visit.team)
    return seen


def _spread(facts: WeekFacts) -> dict[str, float]:
    """02:00 is the same time of day whether a night shift makes that visit or an early one."""
    starts: dict[str, list[float]] = {}
    for date in facts.this_week:
        own_ids = facts.week.from_next_date.get(date, {})
        for care, visit in facts.visits[date].items():
            start = visit.start - DAY_MINUTES * (care in own_ids)
            starts.setdefault(own_ids.get(care, care), []).append(start)
    return {care: round(max(own) - min(own), 6) for care, own in starts.items()}
