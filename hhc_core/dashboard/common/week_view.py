"""A stored week with its verdict. The Week page and each date's pages take their state from it."""

import datetime
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property

from hhc_core.checking import check, check_week
from hhc_core.dashboard import session, ui
from hhc_core.model.checker import Violation
from hhc_core.model.day import Day
from hhc_core.model.left_out import required_left_out
from hhc_core.model.plan import Plan
from hhc_core.model.text.sentences import counted
from hhc_core.model.week.checker import WeekVerdict, WeekViolation
from hhc_core.model.week.whole import WeekPlan
from hhc_core.store.revisions import Entry
from hhc_core.store.stored_week import StoredWeek
from hhc_core.store.weeks import Weeks


class WeekView:
    def __init__(self, stored: StoredWeek) -> None:
        self.stored = stored

    @cached_property
    def verdict(self) -> WeekVerdict:
        """An edit of a date leaves it as it is, since plans answer to the days as they were."""
        week = self.stored
        plan = replace(week.plan, repaired_from=min(week.open_dates, default=datetime.date.max))
        given = [own.given for own in week.stored.values()]
        key = (week.standing, week.planned, week.around, week.today, given, plan)
        return session.remembered("week-verdict", key, lambda: check_week(week.as_planned, plan))

    @cached_property
    def days(self) -> dict[datetime.date, Day]:
        return {date: self.stored.day_on(date) for date in self.stored.dates}

    @property
    def out_of_date(self) -> list[datetime.date]:
        return [date for date, own in self.stored.stored.items() if own.entry.is_stale]

    @property
    def unplanned(self) -> list[datetime.date]:
        """The open dates that have visits, and no plan."""
        dates = (date for date in self.stored.open_dates if date not in self.stored.planned)
        return [date for date in dates if self.days[date].active_cares]

    @cached_property
    def without_a_date(self) -> dict[str, int]:
        """By movable care, the visits that are wanted, and that no date has or lists."""
        if self.verdict.figures is None or self.unplanned or self.out_of_date:
            return {}
        listed = [e.care for plan in self.stored.plan.days.values() for e in plan.unassigned]
        missed = self.verdict.figures.missed.items()
        return {care: n for care, count in missed if (n := count - listed.count(care)) > 0}

    def broken_on(
        self, date: datetime.date, own: Collection[Violation] = ()
    ) -> list[WeekViolation]:
        """The broken rules that a date has a part in, besides its `own`."""
        known = {*map(_about, own)}
        return [v for v in self.verdict.violations if date in v.dates and _about(v) not in known]

    def badges(self, date: datetime.date) -> list[tuple[ui.Tone, str]]:
        if date not in self.stored.planned:
            return [("info", "Not planned" if self.days[date].active_cares else "Nothing to plan")]
        return list(self._troubles(date)) or [("good", "Planned")]

    def _troubles(self, date: datetime.date) -> Iterator[tuple[ui.Tone, str]]:
        if broken := self.broken_on(date):
            yield "error", f"Breaks {counted(len(broken), 'rule')}"
        if date in self.out_of_date:
            yield "warning", "Out of date"
        elif left_out := required_left_out(*self.stored.planned[date]):
            yield "error", f"{len(left_out)} left out"


def week_view(week: int, date: datetime.date) -> WeekView:
    stored = Weeks(session.store()).load(week, date)
    return session.remembered("week-view", stored, lambda: WeekView(stored))


def weekly_rules_broken_by(entry: Entry, day: Day, plan: Plan) -> list[WeekViolation]:
    """Those that hold now, and would not if a date had this day and plan."""
    if (view := week_view_of(entry)) is None or (date := entry.week_date) is None:
        return []
    week = view.stored.with_days({date: day})
    found = check_week(week, WeekPlan(days={date: plan})).violations
    known = {*map(_about, (*view.verdict.violations, *check(day, plan).violations))}
    return [violation for violation in found if _about(violation) not in known]


def _about(violation: Violation) -> tuple[object, ...]:
    return violation.rule, violation.cares, violation.workers


def week_view_of(entry: Entry) -> WeekView | None:
    """For a date of a standing week."""
    return week_view(entry.week, entry.week_date) if entry.week and entry.week_date else None
