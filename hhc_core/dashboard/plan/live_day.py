"""The day under way: one dialog for what has happened, and then whom to call."""

import datetime
import math
import zoneinfo
from dataclasses import replace
from typing import Any

import streamlit as st

from hhc_core.advise.repair.replan import replan
from hhc_core.advise.reports.changes import call_list
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.plan_view import PlanView
from hhc_core.dashboard.common.calls import call_table
from hhc_core.dashboard.common.in_week import in_week
from hhc_core.dashboard.edit.fields import skills_in_use
from hhc_core.dashboard.edit.times import minutes_of, moment_near, time_of
from hhc_core.dashboard.runtime import jobs
from hhc_core.model.day import Day
from hhc_core.model.editing.edits import add_row, free_id
from hhc_core.model.faults import InputError
from hhc_core.model.in_force import moment_meant
from hhc_core.model.plan import Plan
from hhc_core.model.tables import Care
from hhc_core.model.text.clock import DAY_MINUTES, clock, end_after
from hhc_core.model.text.sentences import care_label, counted, start_text
from hhc_core.solving.options import Options
from hhc_core.store.store import Stored

_SECONDS = 4
_STEADINESS = {"Change least": 1.0, "Few changes": 0.5, "Some changes": 0.2, "Best plan": 0.0}


def repair_button(stored: Stored, view: PlanView) -> None:
    is_busy = bool(jobs.running(stored.entry.id))
    pressed = st.button("Repair from now", icon=":material/emergency:", disabled=is_busy)
    if session.is_dialog_open(("repair", stored.entry.revision), pressed):
        _dialog(stored, view)


def calls(stored: Stored, view: PlanView) -> None:
    found = call_list(view.day, stored.earlier_plan, view.plan) if stored.earlier_plan else []
    if found:
        label = f"{counted(len(found), 'person', 'people')} to tell of changes"
        with st.expander(label, expanded=view.plan.repair is not None, icon=":material/call:"):
            call_table(found)
            arguments = (session.store().mark_told, stored.entry)
            st.button("Everyone has been told", on_click=session.attempt, args=arguments)


@st.dialog("Repair from now", width="medium", on_dismiss=session.close_dialog)
def _dialog(stored: Stored, view: PlanView) -> None:
    day, plan = view.day, view.plan
    ui.text("What has begun stays as it is. The rest changes as little as it can.", muted=True)
    now = _moment(day, plan)
    present = [w.id for w in day.on_duty if not (plan.repair and w.id in plan.repair.absent)]
    absent = st.multiselect(
        "Off sick from now",
        present,
        format_func=lambda id_: day.worker[id_].label,
        select_all=False,
    )

    def label(care: str) -> str:
        when = clock(view.starts[care]) if care in view.starts else "Left out:"
        return f"{when} {care_label(day, care)}"

    by_time = sorted(day.synchronised, key=lambda care: view.starts.get(care, 0))
    ahead = [care for care in by_time if view.starts.get(care, now) >= now]
    # Without a key, a widget starts afresh whenever its options change, as these do with the time.
    cancelled = st.multiselect(
        "Cancelled visits", ahead, format_func=label, key="repair_cancelled", select_all=False
    )
    with st.container(horizontal=True):
        latest = {w: care for care in by_time if care not in ahead for w in view.teams[care]}
        begun = list(dict.fromkeys(latest.values()))
        overrunning = st.selectbox("A visit that runs over", begun, None, label, key="repair_over")
        extra = st.number_input(
            "By (minutes)", 1, 600, 20, step=5, width=150, disabled=not overrunning
        )
    new_care = _new_visit(stored.day, now)
    if new_care:
        ui.text(
            f"for {stored.day.visited[new_care.patient].label}, {start_text(new_care)}.",
            lead="A new visit",
        )
    steadiness = _STEADINESS[st.select_slider("How much may change?", list(_STEADINESS))]
    if st.button("Repair the plan", type="primary"):
        overruns = {overrunning: extra} if overrunning else {}
        try:
            _start(
                stored,
                now,
                new_care,
                absent=absent,
                cancelled=cancelled,
                overruns=overruns,
                steadiness=steadiness,
            )
        except InputError as error:
            ui.faults(error)
        else:
            session.close_dialog()
            st.rerun()


def _moment(day: Day, plan: Plan) -> float:
    zone = zoneinfo.ZoneInfo(day.settings.timezone) if day.settings.timezone else None
    usual = moment_meant(day, plan, minutes_of(datetime.datetime.now(zone).time()))
    st.session_state.setdefault(
        "repair_now", time_of(max(usual, plan.repair.now if plan.repair else 0))
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        typed = minutes_of(
            st.time_input("It is now", key="repair_now", step=60, width=150, required=True)
        )
        runs_past_midnight = any(
            DAY_MINUTES < worker.shift_end < math.inf for worker in day.on_duty
        )
        is_next_day = runs_past_midnight and st.checkbox(
            "After midnight", moment_meant(day, plan, typed) > typed
        )
    return typed + DAY_MINUTES * is_next_day


def _new_visit(day: Day, now: float) -> Care | None:
    with st.popover("A new visit", icon=":material/add:"):
        patient = st.selectbox("For", list(day.patient), None, lambda id_: day.patient[id_].label)
        with st.container(horizontal=True):
            name = st.text_input("Care")
            skill = st.selectbox("Needs", skills_in_use(day))
            people = st.number_input("People", 1, 4, width=120)
        with st.container(horizontal=True):
            minutes = st.number_input("Minutes", 1, 600, 30, step=5)
            # A default that followed `now` would wipe a typed time whenever `now` changed.
            opens = st.time_input("Earliest start", None, step=60)
            closes = st.time_input("Latest start", None, step=60)
        ui.text(
            "Without times, it may start from now, and for two hours. "
            "Add a new patient on the Edit page first. Visits added there are included too.",
            muted=True,
        )
    if patient is None:
        return None
    earliest = now if opens is None else moment_near(day, opens, now)
    latest = earliest + 120 if closes is None else end_after(earliest, minutes_of(closes))
    return Care(
        id="new",
        patient=patient,
        name=name.strip(),
        skills=((skill,),) * people,
        duration=minutes,
        earliest_start=earliest,
        latest_start=latest,
    )


def _start(seen: Stored, now: float, new_care: Care | None, **events: Any) -> None:
    store, day_id = session.store(), seen.entry.id
    stored = store.load(day_id)

    def with_new_care(day: Day) -> Day:
        return (
            add_row(day, "cares", replace(new_care, id=free_id("C", stored.day.care)))
            if new_care
            else day
        )

    def work(job: jobs.Job) -> None:
        assert stored.plan
        options = Options(time_limit=_SECONDS)
        plan = job.search(replan, bound.tighter, stored.plan, now, options=options, **events)
        store.edit(day_id, "Added a visit", with_new_care)
        store.keep_plan(day_id, f"Repaired at {clock(now)}", bound.day, bound.own(plan))

    bound = in_week(stored.entry, with_new_care(stored.day), stored.plan)
    jobs.start(day_id, "Repairing", _SECONDS, work)
