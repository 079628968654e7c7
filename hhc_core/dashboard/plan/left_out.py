"""Visits that are not in the plan: why not, what would fix it, and where a new one fits."""

import streamlit as st

from hhc_core.advise.by_hand.openings import openings
from hhc_core.advise.explain.conflict import why_not
from hhc_core.advise.explain.fixes import Fix, fixes
from hhc_core.advise.reports.changes import names, visit_changes
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.plan_view import PlanView
from hhc_core.dashboard.common.day_bar import may_change_plan
from hhc_core.dashboard.common.in_week import as_stored
from hhc_core.dashboard.common.solving import wait_until_ready
from hhc_core.dashboard.common.week_view import weekly_rules_broken_by
from hhc_core.dashboard.runtime import jobs
from hhc_core.model.day import Day
from hhc_core.model.plan import LeftOut, Plan
from hhc_core.model.text.clock import clock
from hhc_core.model.text.figures import difference_text
from hhc_core.model.text.sentences import care_label, counted
from hhc_core.store.store import Stored

_MOST_SHOWN = 25


def left_out(stored: Stored, view: PlanView) -> None:
    day = view.day
    entries = sorted(view.plan.unassigned, key=lambda entry: day.care[entry.care].priority)
    if needed := [entry for entry in entries if not day.care[entry.care].is_optional]:
        proof = " No plan can hold every visit." * (view.plan.complete == "impossible")
        ui.heading(f"{counted(len(needed), 'visit')} could not be planned.{proof}")
        _entries(stored, view, needed)
    if optional := [entry for entry in entries if entry not in needed]:
        with st.expander(f"{counted(len(optional), 'optional visit')} left out"):
            _entries(stored, view, optional)


def _entries(stored: Stored, view: PlanView, entries: list[LeftOut]) -> None:
    day = view.day
    for entry in entries[:_MOST_SHOWN]:
        care = day.care[entry.care]
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            priority = "" if care.is_optional else f", priority {care.priority}"
            ui.text(entry.reason, lead=f"{care_label(day, care.id)}{priority}.")
            pressed = st.button(
                "What would it take?" if care.is_optional else "What would fix it?",
                key=f"fix-{care.id}",
                disabled=not may_change_plan(stored),
            )
            if session.is_dialog_open(("fix", stored.entry.revision, care.id), pressed):
                _fixes(stored, view, care.id)
    if rest := entries[_MOST_SHOWN:]:
        ui.table(("Also left out", "Why"), [(care_label(day, e.care), e.reason) for e in rest])


def out_of_date(stored: Stored, view: PlanView) -> None:
    if not stored.entry.is_stale:
        return
    ui.note(
        "warning",
        "The day has changed since this plan was made. Plan again, or repair it from now.",
    )
    new = [care.id for care in stored.day.active_cares if care.id not in view.day.care]
    for care in new[:3]:
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text("is not in the plan yet.", lead=care_label(stored.day, care))
            slot_button(stored, care)


def slot_button(stored: Stored, care: str) -> None:
    is_busy = bool(jobs.running(stored.entry.id))
    pressed = st.button(
        "Find a slot", key=f"slot-{care}", icon=":material/search:", disabled=is_busy
    )
    if stored.plan and session.is_dialog_open(("slot", stored.entry.revision, care), pressed):
        _slots(stored, stored.plan, care)


@st.dialog("Where does it fit?", width="medium", on_dismiss=session.close_dialog)
@session.showing_faults()
def _slots(stored: Stored, plan: Plan, care: str) -> None:
    day, bound = stored.day, as_stored(stored)
    ui.heading(care_label(day, care))
    found = session.remembered(
        "slots",
        (bound, plan, care),
        lambda: [(o, bound.own(o.plan)) for o in openings(bound.tighter, plan, care)],
    )
    if not found:
        ui.note(
            "warning",
            "No slot was found with others keeping their workers. Planning again may make room.",
        )
    before = PlanView(stored.planned_day or day, plan)
    for number, (opening, taken) in enumerate(found):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            told = f"{names(day, opening.workers)} at {clock(opening.start)}"
            effect = _effect(before, day, taken)
            ui.text(f"{effect} {_knock_on(plan, taken)}", lead=f"{told}.")
            if st.button(
                "Take this slot", key=f"take-{number}", type="secondary" if number else "primary"
            ):
                _apply(stored, f"Gave {care_label(day, care)} to {told}", day, taken)


@st.dialog("Why not, and what would fix it", width="large", on_dismiss=session.close_dialog)
@session.showing_faults()
def _fixes(stored: Stored, view: PlanView, care: str) -> None:
    bound, plan = as_stored(stored), view.plan
    day, key = bound.tighter, (bound, plan, care)
    ui.heading(care_label(day, care))
    wait_until_ready()
    with st.spinner("Looking for the cause…"):
        conflict = session.remembered("conflict", key, lambda: why_not(day, plan, care, seconds=5))
    ui.note("info", conflict.headline, conflict.causes)
    if limits := bound.limits:
        with st.expander("The rest of the week limits some workers on this date"):
            ui.bullets(limits.values())
            ui.text("Changes that reach other dates are asked for on the Week page.", muted=True)
    with st.spinner("Trying fixes…"):
        found = session.remembered("fixes", key, lambda: _lawful_fixes(stored, plan, care))
    if not found:
        ui.note("warning", "No single change was found that plans it and keeps every other visit.")
    for number, fix in enumerate(found):
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            effect = _effect(view, fix.day, fix.plan)
            ui.text(f"{effect} {_knock_on(plan, fix.plan)}", lead=fix.sentence)
            if st.button("Apply", key=f"apply-{number}", type="secondary" if number else "primary"):
                _apply(stored, fix.sentence, fix.day, fix.plan)


def _lawful_fixes(stored: Stored, plan: Plan, care: str) -> list[Fix]:
    """To the day's advice, a limit that the week sets looks like any other, so it may ease one."""
    bound = as_stored(stored)
    found = (
        Fix(fix.sentence, *bound.own_with_edit(fix.day, fix.plan))
        for fix in fixes(bound.tighter, plan, care)
    )
    return [fix for fix in found if not weekly_rules_broken_by(stored.entry, fix.day, fix.plan)]


def _effect(before: PlanView, day: Day, plan: Plan) -> str:
    after = PlanView(day, plan).figures
    return f"It means {difference_text(before.figures, after, day.settings.currency)}."


def _knock_on(before: Plan, after: Plan) -> str:
    kinds = [change.kind for change in visit_changes(before, after) if change.kind != "added"]
    dropped = f" {kinds.count('dropped')} no longer fit." * ("dropped" in kinds)
    return (
        f"It changes {counted(len(kinds), 'other visit')}.{dropped}"
        if kinds
        else "No other visit changes."
    )


def _apply(stored: Stored, summary: str, day: Day, plan: Plan) -> None:
    with session.telling_faults():
        session.store().replace(stored.entry, summary, day, plan)
        session.tell("good", f"Done: {summary}")
    session.close_dialog()
    st.rerun()
