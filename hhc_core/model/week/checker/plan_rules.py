"""Rules on the week's plan as a document: its dates, their plans, and the cost that it states."""

import datetime
from collections.abc import Iterator

from hhc_core.model.checker import Violation
from hhc_core.model.plan import Plan, Route
from hhc_core.model.text.clock import number
from hhc_core.model.week.checker.facts import WeekFacts, WeekViolation, dates_text
from hhc_core.model.week.checker.totals import WeekTotals
from hhc_core.model.week.whole import WeekPlan

_COST_ROUNDING = 0.005


def dates_agree(facts: WeekFacts) -> Iterator[WeekViolation]:
    week, plans = facts.week, facts.plan.days
    for date in sorted({*week.days, *plans}):
        if date in week.kept:
            is_same = date not in plans or _routes(plans[date]) == _routes(week.kept[date][1])
            fault = "" if is_same else "Its plan was to be kept, but has been changed."
        elif date not in week.days:
            fault = "It has a plan, but is not a date of this week's planning."
        else:
            is_due = any(care.id not in week.movable for care in week.days[date].active_cares)
            fault = "It has visits to make, but no plan." if is_due and date not in plans else ""
        if fault:
            yield _on(date, Violation("date", fault))


def each_day_holds(facts: WeekFacts) -> Iterator[WeekViolation]:
    """A kept plan may break its day's rules, as long as it can be measured."""
    for date in facts.with_neighbours:
        is_kept = date in facts.week.kept
        found = facts.unreadable.get(date, ()) if is_kept else facts.verdicts[date].violations
        yield from (_on(date, violation) for violation in found)


def cost_agrees(plan: WeekPlan, totals: WeekTotals) -> Iterator[WeekViolation]:
    if plan.cost is not None and abs(plan.cost - totals.cost) > _COST_ROUNDING:
        stated, cost = number(plan.cost), number(totals.cost)
        yield WeekViolation("cost", f"The week's plan states a cost of {stated}; it costs {cost}.")


def _routes(plan: Plan) -> set[Route]:
    return {route for route in plan.routes if route.stops}


def _on(date: datetime.date, found: Violation) -> WeekViolation:
    sentence = f"{dates_text([date])}: {found.sentence}"
    return WeekViolation(found.rule, sentence, found.cares, found.workers, (date,))
