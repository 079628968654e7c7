"""Limits on each worker's week."""

from collections.abc import Iterator
from itertools import pairwise

from hhc_core.model.text.clock import DAY_MINUTES, exact_clock
from hhc_core.model.text.sentences import counted, exact_duration
from hhc_core.model.week.checker.facts import WeekFacts, WeekViolation, dates_text
from hhc_core.model.week.clock_change import minutes_between


def hours_are_within_their_limit(facts: WeekFacts) -> Iterator[WeekViolation]:
    for worker in facts.week.standing.workers:
        days, most = facts.worked_this_week(worker.id), worker.max_week_hours
        work = sum(own.work for own in days.values())
        if most is not None and work > 60 * most + facts.slack and facts.is_planned_here(days):
            sentence = (
                f"{worker.label} works {exact_duration(work)} in the week of "
                f"{dates_text([facts.week.monday])}, but may work {exact_duration(60 * most)} "
                "at most."
            )
            yield WeekViolation("max_week_hours", sentence, (), (worker.id,), tuple(days))


def days_are_within_their_limit(facts: WeekFacts) -> Iterator[WeekViolation]:
    for worker in facts.week.standing.workers:
        days, most = facts.worked_this_week(worker.id), worker.max_days
        if most is not None and len(days) > most and facts.is_planned_here(days):
            sentence = (
                f"{worker.label} works on {counted(len(days), 'day')} in the week of "
                f"{dates_text([facts.week.monday])}, but may work on {most:.0f} at most."
            )
            yield WeekViolation("max_days", sentence, (), (worker.id,), tuple(days))


def there_is_rest_between_days(facts: WeekFacts) -> Iterator[WeekViolation]:
    """With no rest asked for, one working day must still end before the next begins."""
    settings = facts.week.standing.settings
    for worker, days in facts.worked.items():
        for dates in filter(facts.is_planned_here, pairwise(days)):
            first, second = (days[date] for date in dates)
            begins = second.begins + DAY_MINUTES * (dates[1] - dates[0]).days
            rest = minutes_between(settings, dates[0], first.ends, begins)
            if rest >= settings.min_rest - facts.slack:
                continue
            told = (
                f"{first.worker.label} works until {exact_clock(first.ends)} on "
                f"{dates_text(dates[:1])}, and from {exact_clock(second.begins)} on "
                f"{dates_text(dates[1:])}."
            )
            if rest < -facts.slack:
                rule, fault = "overlap", "Nobody can be in two places at once."
            else:
                due = exact_duration(settings.min_rest)
                rule, fault = "min_rest", f"That is {exact_duration(rest)} of rest, and not {due}."
            yield WeekViolation(rule, f"{told} {fault}", (), (worker,), dates)


WORKER_RULES = (
    hours_are_within_their_limit,
    days_are_within_their_limit,
    there_is_rest_between_days,
)
