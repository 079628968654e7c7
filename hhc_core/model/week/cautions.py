"""Warnings about a week, or one of its dates, that only the calendar gives rise to."""

import datetime
from collections import Counter
from collections.abc import Iterator

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault
from hhc_core.model.in_force import in_force
from hhc_core.model.schema.cautions import clock_cautions, spacing_caution
from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.text.sentences import care_label, date_text, listed
from hhc_core.model.week.clock_change import clock_change
from hhc_core.model.week.nights import on_another_clock
from hhc_core.model.week.occurrences import Occurrences
from hhc_core.model.week.recurrence import ONE_DAY
from hhc_core.model.week.whole import DayAndPlan, Week

_MOST_NAMED = 6


def visits_of_the_night_before(
    standing: Day, date: datetime.date, eve: DayAndPlan | None = None
) -> Iterator[Fault]:
    """Names those of a date's visits that stand under the date before, unless `eve` makes them."""
    before = date - ONE_DAY
    visits = Occurrences(standing, {before: eve[0]} if eve else {}).of_date(date)
    early = [visit for visit in visits if visit.is_active and visit.date == before]
    if eve:
        unplanned = {care.id for care in in_force(*eve).active_cares} - eve[1].visits().keys()
        early = [visit for visit in early if visit.id in unplanned]
    if early:
        names = listed((care_label(standing, visit.row.id) for visit in early), _MOST_NAMED)
        plan = "the week before" if date.weekday() == 0 else "that date"
        state = "which leaves it out" if eve else "and is not in this one"
        yield Fault(
            f"Early on {date:%A}, only the night shift of {date_text(before)} can do {names}. "
            f"That belongs to the plan of {plan}, {state}."
        )


def left_without_a_date(week: Week, visits: Counter[str]) -> Iterator[tuple[str, str]]:
    """A label and a reason for each visit from `Week.without_a_date`, unless it is optional."""
    for care in visits.elements():
        day = next(day for day in (*week.days.values(), week.standing) if care in day.care)
        if not day.care[care].is_optional:
            yield care_label(day, care), "One of its visits this week has no date."


def week_cautions(week: Week) -> Iterator[Fault]:
    for date in (date for date in week.days if date - ONE_DAY not in week.days):
        yield from visits_of_the_night_before(week.standing, date, week.kept.get(date - ONE_DAY))
    for date, day in week.days.items():
        yield from (Fault(f"{date_text(date)}: {found.message}") for found in clock_cautions(day))
    days = {date: day for date, (day, _) in week.kept.items()} | dict(week.days)
    for overnight in week.overnight:
        change = clock_change(week.standing.settings, first := min(overnight.dates))
        held = [  # A day lacks the movable cares that were not chosen for it.
            (care, date)
            for care, date in zip(overnight.rule.cares, overnight.dates, strict=True)
            if date in days and care in days[date].care
        ]
        if change and len(held) > 1:
            cares = [
                on_another_clock(days[date].care[care], DAY_MINUTES * (date - first).days)
                for care, date in held
            ]
            names = [care_label(days[date], care) for care, date in held]
            if message := spacing_caution(change, overnight.rule, cares, names):
                yield Fault(f"{date_text(first)}: {message}")
