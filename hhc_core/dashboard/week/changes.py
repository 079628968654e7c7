"""What the last planning or repair of the week changed, and whom that concerns."""

import datetime
from dataclasses import dataclass

import streamlit as st

from hhc_core.advise.reports.changes import Call, names
from hhc_core.advise.week.changes import WeekChange, pin_notices, week_call_list, week_changes
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common.calls import call_table
from hhc_core.dashboard.common.week_view import WeekView
from hhc_core.model.day import Day
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import care_label, counted, short_date
from hhc_core.model.week.whole import WeekPlan
from hhc_core.store.weeks import Weeks


@dataclass(frozen=True)
class _Changes:
    visits: list[tuple[str, str, str]]  # Each with what it was, and what it is now.
    calls: list[Call]
    pins: list[str]


def last_step(view: WeekView, summary: str) -> None:
    found = session.remembered("week-changes", view, lambda: _find(view))
    if found.pins:
        ui.note("warning", "These pins had to give way:", found.pins)
    if not found.visits:
        return
    label = (
        f"{counted(len(found.visits), 'visit')} changed, and "
        f"{counted(len(found.calls), 'person', 'people')} to tell"
    )
    with st.expander(label, icon=":material/call:"):
        ui.text(summary, muted=True)
        visits, calls = st.tabs(["What changed", "Whom to tell"])
        with visits:
            ui.table(("Visit", "Was", "Now"), found.visits)
        with calls:
            call_table(found.calls)


def _find(view: WeekView) -> _Changes:
    """It compares with the plans as they are now, so that nobody is told what is true no more."""
    week, new = view.stored.as_planned, view.stored.planned
    replaced = Weeks(session.store()).replaced_plans(view.stored.entry)
    old = new | {date: planned for date, planned in replaced.items() if date in new}
    before, after = WeekPlan(days={d: plan for d, (_, plan) in old.items()}), view.stored.plan
    return _Changes(
        [
            change_cells(change, old[change.old_date][0], new[change.new_date][0])
            for change in week_changes(week, before, after)
        ],
        week_call_list(week, before, after),
        pin_notices(week, before, after),
    )


def change_cells(change: WeekChange, old: Day, new: Day) -> tuple[str, str, str]:
    def told(day: Day, date: datetime.date, start: float | None, team: tuple[str, ...]) -> str:
        if start is not None:
            return f"{short_date(date)} {clock(start)}, {names(day, team)}"
        is_needed = change.care in day.care and day.care[change.care].active
        return "Left out" if is_needed else "Not needed"

    return (
        care_label(new if change.care in new.care else old, change.care),
        told(old, change.old_date, change.old_start, change.old_team),
        told(new, change.new_date, change.new_start, change.new_team),
    )
