"""The top of every page about a day: its name, its state, and undo."""

import datetime
from collections.abc import Callable, Iterator

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.plan_view import PlanView
from hhc_core.dashboard.common.week_view import week_view_of
from hhc_core.dashboard.runtime import jobs
from hhc_core.model.checker import Violation
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import counted, date_text, weekdays_named
from hhc_core.store.revisions import Entry
from hhc_core.store.store import Stored
from hhc_core.store.weeks import Weeks


def view_of(stored: Stored, name: str = "open") -> PlanView | None:
    day, plan = stored.planned_day, stored.plan
    if day is None or plan is None:
        return None
    return session.remembered(f"view-{name}", (day, plan), lambda: PlanView(day, plan))


def broken_rules(stored: Stored, view: PlanView) -> list[Violation]:
    """The day's own, and those of its week in which it has a part."""
    own, date, week = view.verdict.violations, stored.entry.week_date, week_view_of(stored.entry)
    return [*own, *(week.broken_on(date, own) if week and date else ())]


def may_change_plan(stored: Stored) -> bool:
    """A solve that is running would overwrite the change."""
    return not (stored.entry.is_stale or jobs.running(stored.entry.id))


def day_bar(stored: Stored) -> DeltaGenerator:
    """Returns the bar, for a page to add its own buttons."""
    entry, weeks = stored.entry, Weeks(session.store())
    bar = st.container(horizontal=True, vertical_alignment="center")
    with bar:
        ui.title(entry.name, date_text(entry.date), _badges(stored))
        if entry.scenario_of and st.button("Back to the comparison", icon=":material/arrow_back:"):
            session.go_to("what_if", entry.scenario_of)
        for label, action, what in (
            ("Undo", weeks.undo, stored.undoes),
            ("Redo", weeks.redo, stored.redoes),
        ):
            icon, arguments = f":material/{label.lower()}:", (_step, label, action, entry, what)
            st.button(
                label,
                icon=icon,
                type="tertiary",
                disabled=not what or bool(jobs.running(entry.id)),
                on_click=session.attempt,
                args=arguments,
            )
    session.show_messages()
    return bar


def required_view(stored: Stored) -> PlanView:
    """Ends a page that needs a plan, where there is none."""
    if (view := view_of(stored)) is None:
        ui.note("info", "This day has no plan yet.")
        if st.button("Go to Plan", type="primary"):
            session.go_to("plan")
        st.stop()
    return view


def _step(
    label: str, action: Callable[[Entry], list[datetime.date]], entry: Entry, what: str
) -> None:
    left_alone = action(entry)
    session.redraw_forms()
    is_standing = entry.week and what.endswith(f"from {entry.week_date} on")
    scope = ". That is for this day only: the Week page has its own Undo." if is_standing else ""
    session.tell("info", f"{label}ne: {what}{scope}")
    if left_alone:
        dates = weekdays_named(left_alone)
        session.tell("warning", f"That leaves out {dates}, as past or changed since.")


def _badges(stored: Stored) -> Iterator[tuple[ui.Tone, str]]:
    if stored.entry.is_week:
        yield "info", "Standing week"
    if stored.entry.scenario_of:
        yield "info", "Scenario"
    if stored.entry.is_stale:
        yield "warning", "Plan out of date"
    if view := view_of(stored):
        if broken := broken_rules(stored, view):
            yield "error", f"Plan breaks {counted(len(broken), 'rule')}"
        if left_out := sum(view.figures.left_out):
            yield "warning", f"{left_out} left out"
        if view.plan.repair:
            yield "info", f"Repaired at {clock(view.plan.repair.now)}"
