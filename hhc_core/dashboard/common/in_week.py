"""A date that is planned, repaired or asked about alone gets only what its week leaves open."""

from dataclasses import dataclass
from functools import cached_property

from hhc_core.dashboard import session
from hhc_core.dashboard.common.week_view import week_view_of
from hhc_core.geo.legs import travel_of
from hhc_core.model.day import Day
from hhc_core.model.editing.differences import rebased
from hhc_core.model.plan import Plan
from hhc_core.model.text.clock import span
from hhc_core.model.text.sentences import duration_text
from hhc_core.model.week.whole import DayAndPlan
from hhc_core.model.week.within import for_own_day, within_week
from hhc_core.store.revisions import Entry
from hhc_core.store.store import Stored


@dataclass(frozen=True)
class InWeek:
    """Solvers and advice are given `tighter`. What they return is stored through `own`."""

    day: Day
    tighter: Day

    def own(self, plan: Plan) -> Plan:
        return for_own_day(self.day, self.tighter, plan, travel_of)

    def own_with_edit(self, edited: Day, plan: Plan) -> DayAndPlan:
        """For a plan of an edited copy of `tighter`."""
        day = edited if self.tighter == self.day else rebased(self.tighter, edited, self.day)
        return day, InWeek(day, edited).own(plan)

    @cached_property
    def limits(self) -> dict[str, str]:
        """A sentence for each worker who has less time than the day itself allows."""
        told = {}
        for usual in self.day.on_duty:
            left, parts = self.tighter.worker[usual.id], []
            if left.max_visits != usual.max_visits:
                told[usual.id] = (
                    f"Rest or a weekly limit leaves {usual.label} no time on this date."
                )
                continue
            if left.max_work and left.max_work != usual.max_work:
                parts.append(f"has {duration_text(left.max_work)} of work left this week")
            if (hours := (left.shift_start, left.shift_end)) != (
                usual.shift_start,
                usual.shift_end,
            ):
                parts.append(f"can work only within {span(*hours)}, to get enough rest")
            if parts:
                told[usual.id] = f"{usual.label} {', and '.join(parts)}."
        return told


def in_week(entry: Entry, day: Day, plan: Plan | None) -> InWeek:
    """`day` and `plan` are the entry's, or those of one of its scenarios."""
    if (view := week_view_of(entry)) is None or entry.week_date is None:
        return InWeek(day, day)
    week = view.stored.with_days({entry.week_date: day})
    return InWeek(day, within_week(week, entry.week_date, travel_of, plan))


def as_stored(stored: Stored) -> InWeek:
    view = week_view_of(stored.entry)
    key = (view, stored.day, stored.plan)
    return session.remembered("in-week", key, lambda: in_week(stored.entry, *key[1:]))
