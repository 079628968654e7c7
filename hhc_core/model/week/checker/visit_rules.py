"""Rules between visits that stand under different dates."""

import datetime
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from hhc_core.model.checker.constraint_rules import Visit, broken_pairs
from hhc_core.model.in_force import in_force
from hhc_core.model.text.clock import DAY_MINUTES, exact_clock
from hhc_core.model.text.sentences import counted, rule_sentence, workers_named
from hhc_core.model.week.checker.facts import WeekFacts, WeekViolation, dates_text
from hhc_core.model.week.whole import OvernightRule


def movable_cares_are_not_too_many(facts: WeekFacts) -> Iterator[WeekViolation]:
    """An absence may lower the number below the visits that were made before it was known."""
    since = facts.plan.repaired_from or facts.week.monday
    for care, movable in facts.week.movable.items():
        dates = facts.dates_visited(care)
        if len(dates) > movable.times and facts.is_planned_here(d for d in dates if d >= since):
            sentence = (
                f"{facts.label(dates[0], care)} is wanted {counted(movable.times, 'time')} this "
                f"week, but is on {dates_text(dates)}."
            )
            yield WeekViolation("times_a_week", sentence, (care,), (), tuple(dates))


def movable_cares_are_days_apart(facts: WeekFacts) -> Iterator[WeekViolation]:
    for care, movable in facts.week.movable.items():
        for dates in filter(facts.is_planned_here, pairwise(facts.dates_visited(care))):
            if (dates[1] - dates[0]).days < movable.days_apart:
                sentence = (
                    f"{facts.label(dates[0], care)} is on {dates_text(dates)}, "
                    f"but its visits must be {movable.days_apart} days apart."
                )
                yield WeekViolation("min_days_apart", sentence, (care,), (), dates)


def overnight_rules_hold(facts: WeekFacts) -> Iterator[WeekViolation]:
    for overnight in facts.week.overnight:
        date_of = _dates_in_force(facts, overnight)
        rule = replace(overnight.rule, cares=tuple(date_of))
        visits = {
            care: _later_by(visit, date - min(overnight.dates))
            for care, date in date_of.items()
            if (visit := facts.visits[date].get(care))
        }
        for pair in broken_pairs(rule, visits, facts.slack):
            if facts.is_planned_here(dates := tuple(date_of[care] for care in pair)):
                asked = rule_sentence(rule, [facts.label(d, care) for care, d in date_of.items()])
                found = "; ".join(_as_planned(facts, date_of[care], care) for care in pair)
                yield WeekViolation(rule.kind, f"{asked} But {found}.", pair, (), dates)


def _dates_in_force(facts: WeekFacts, overnight: OvernightRule) -> dict[str, datetime.date]:
    """By care, without those that were not chosen for their date, or were cancelled."""
    days = {
        date: in_force(*facts.with_neighbours[date])
        for date in facts.with_neighbours.keys() & overnight.dates
    }
    return {
        care: date
        for care, date in zip(overnight.rule.cares, overnight.dates, strict=True)
        if date in days and care in days[date].care and days[date].care[care].active
    }


def _later_by(visit: Visit, days: datetime.timedelta) -> Visit:
    minutes = DAY_MINUTES * days.days
    return visit._replace(start=visit.start + minutes, end=visit.end + minutes)


def _as_planned(facts: WeekFacts, date: datetime.date, care: str) -> str:
    if (visit := facts.visits[date].get(care)) is None:
        return f"{care} is left out on {dates_text([date])}"
    team = workers_named(facts.with_neighbours[date][0], visit.team)
    return f"{care} is at {exact_clock(visit.start)} on {dates_text([date])} with {team}"


VISIT_RULES = (movable_cares_are_not_too_many, movable_cares_are_days_apart, overnight_rules_hold)
