"""The chosen visit or worker: move it, pin it, and ask who else could go."""

from dataclasses import replace

import streamlit as st

from hhc_core.advise.by_hand.moves import move
from hhc_core.advise.by_hand.openings import Alternative, alternatives
from hhc_core.advise.reports.changes import names, visit_changes
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.plan_view import PlanView
from hhc_core.dashboard.common.day_bar import broken_rules, may_change_plan
from hhc_core.dashboard.common.in_week import InWeek, as_stored
from hhc_core.dashboard.edit.times import moment_near, time_of
from hhc_core.dashboard.runtime import jobs
from hhc_core.model.plan import Pins, Plan
from hhc_core.model.text.clock import clock, span
from hhc_core.model.text.figures import difference_text
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    counted,
    duration_text,
    needs_text,
    start_text,
)
from hhc_core.store.store import Stored


def apply_move(stored: Stored, care: str, worker: str, start: float, position: int) -> None:
    assert stored.plan
    day, before = stored.day, stored.plan
    plan = move(day, before, care, worker, start, position)
    if changes := visit_changes(before, plan):
        summary = f"Moved {care_label(day, care)} to {day.worker[worker].label} at {clock(start)}"
        old, new = PlanView(day, before), PlanView(day, plan)
        known = set(broken_rules(stored, old))
        session.store().replace(stored.entry, summary, day, _held(stored, plan, care))
        others = f" {counted(len(changes) - 1, 'other visit')} moved with it." * (len(changes) > 1)
        effect = difference_text(old.figures, new.figures, day.settings.currency)
        told = f"{summary}. It means {effect}.{others}"
        told += " It is pinned, so planning the week keeps it." * bool(stored.entry.week)
        if broken := set(broken_rules(stored, new)) - known:
            session.tell("warning", f"{told} This move breaks {counted(len(broken), 'rule')}.")
        else:
            session.tell("info", told)


def _held(stored: Stored, plan: Plan, care: str) -> Plan:
    """A week is repaired without its dates in view, so a move by hand would be lost unseen."""
    if stored.entry.week is None:
        return plan
    pins = plan.pins
    held = replace(pins, worker_of=pins.worker_of | {care}, time_of=pins.time_of | {care})
    return replace(plan, pins=held)


def care_facts(view: PlanView, care_id: str) -> None:
    day, care, start = view.day, view.day.care[care_id], view.starts[care_id]
    preferred = "" if care.preferred_start is None else f", best at {clock(care.preferred_start)}"
    rank = "Optional" if care.is_optional else f"Priority {care.priority}"
    ui.heading(care_label(day, care_id))
    ui.text(
        f"{span(start, start + care.duration)} with {names(day, view.teams[care_id])}. "
        f"Needs {needs_text(care)}, starting {start_text(care)}{preferred}. {rank}.",
        muted=True,
    )
    ui.bullets(constraint_sentence(day, r) for r in day.binding_constraints if care_id in r.cares)


def care_actions(stored: Stored, view: PlanView, care: str) -> None:
    if view.has_begun(care) or not may_change_plan(stored):
        ui.text(
            "It has begun."
            if view.has_begun(care)
            else "It can be moved once the plan is up to date.",
            muted=True,
        )
        return
    team, chosen = view.teams[care], st.session_state["chosen_worker"]
    position = team.index(chosen) + 1 if chosen in team else 1
    _move_form(stored, view, care, position)
    with st.container(horizontal=True, vertical_alignment="center"):
        _pin(stored, "Pin the worker", "worker_of", care)
        _pin(stored, "Pin the time", "time_of", care)
        pressed = st.button("Why this worker?", icon=":material/help:")
        if session.is_dialog_open(("why", stored.entry.revision, care), pressed):
            _why_this_worker(stored, view, care, position)


def worker_panel(stored: Stored, view: PlanView, worker_id: str) -> None:
    day, worker = view.day, view.day.worker[worker_id]
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.heading(f"{worker.label}, {span(worker.shift_start, worker.shift_end)}")
            if may_change_plan(stored):
                _pin(stored, "Pin the whole route", "route_of", worker_id)
        if (route := view.routes.get(worker_id)) is None:
            ui.text("No visits.", muted=True)
            return
        ui.text(
            f"{duration_text(route.minutes('care'))} of care, "
            f"{duration_text(route.minutes('drive'))} of travel.",
            muted=True,
        )
        rows = [
            (
                s.number or "",
                span(s.start, s.end),
                care_label(day, s.id) if s.number else s.kind.capitalize(),
            )
            for s in route.steps
            if s.kind != "drive"
        ]
        ui.table(("Stop", "Time", "What"), rows)


def pins_notice(stored: Stored) -> None:
    if stored.plan and (pins := stored.plan.pins):
        counts = {"worker": pins.worker_of, "time": pins.time_of, "route": pins.route_of}
        told = ", ".join(counted(len(ids), noun) for noun, ids in counts.items() if ids)
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text(
                f"{told}. Planning again keeps them. A dot marks them in the chart.", lead="Pinned:"
            )
            st.button(
                "Release all pins",
                disabled=bool(jobs.running(stored.entry.id)),
                on_click=session.attempt,
                args=(_keep_pins, stored, Pins(), "Released all pins"),
            )


def _move_form(stored: Stored, view: PlanView, care: str, position: int) -> None:
    day, start, key = (
        view.day,
        view.starts[care],
        f"move-{stored.entry.revision}-{care}-{position}",
    )
    workers = [worker.id for worker in day.on_duty]

    def submit() -> None:
        moment = moment_near(day, st.session_state[f"{key}-time"], start)
        apply_move(stored, care, st.session_state[f"{key}-worker"], moment, position)

    with st.form(key, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
        index = workers.index(view.teams[care][position - 1])
        st.selectbox(
            "Give to", workers, index, lambda id_: day.worker[id_].label, key=f"{key}-worker"
        )
        st.time_input(
            "Start at", time_of(start), key=f"{key}-time", step=60, width=130, required=True
        )
        st.form_submit_button("Move", on_click=session.attempt, args=(submit,))


def _pin(stored: Stored, label: str, kind: str, id_: str) -> None:
    assert stored.plan
    pins, held = stored.plan.pins, getattr(stored.plan.pins, kind)
    summary = f"{'Released a pin of' if id_ in held else 'Pinned'} {id_}"
    arguments = (_keep_pins, stored, replace(pins, **{kind: held ^ {id_}}), summary)
    key = f"pin-{stored.entry.revision}-{kind}-{id_}"
    st.checkbox(label, id_ in held, key=key, on_change=session.attempt, args=arguments)


def _keep_pins(stored: Stored, pins: Pins, summary: str) -> None:
    assert stored.plan
    assert stored.planned_day
    session.store().keep_plan(
        stored.entry.id, summary, stored.planned_day, replace(stored.plan, pins=pins)
    )


@st.dialog("Why this worker?", width="large", on_dismiss=session.close_dialog)
@session.showing_faults()
def _why_this_worker(stored: Stored, view: PlanView, care: str, position: int) -> None:
    day, worker = stored.day, view.teams[care][position - 1]
    ui.text(
        f"is with {day.worker[worker].label}. With every other visit keeping its worker:",
        lead=care_label(day, care),
    )
    bound = as_stored(stored)
    found = session.remembered(
        "alternatives",
        (bound, view.plan, care, position),
        lambda: alternatives(bound.tighter, view.plan, care, position),
    )
    rows = [(day.worker[a.worker].label, _verdict(view, a, bound)) for a in found]
    ui.table(("Worker", "Instead"), rows)
    if open_ones := {a.worker: a.opening for a in found if a.opening}:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            chosen = st.selectbox(
                "Hand it to", list(open_ones), format_func=lambda id_: day.worker[id_].label
            )
            if st.button("Hand it over", type="primary"):
                summary = f"Gave {care_label(day, care)} to {day.worker[chosen].label}"
                plan = _held(stored, bound.own(open_ones[chosen].plan), care)
                session.attempt(session.store().replace, stored.entry, summary, day, plan)
                session.close_dialog()
                st.rerun()


def _verdict(view: PlanView, alternative: Alternative, bound: InWeek) -> str:
    if (opening := alternative.opening) is None:
        limit = bound.limits.get(alternative.worker, "")
        is_spent = limit and bound.tighter.worker[alternative.worker].max_visits == 0
        return limit if is_spent else f"{alternative.reason} {limit}".strip()
    # Only these two are known before its plan is checked, which would be slow for every worker.
    before = view.figures
    after = replace(
        before,
        money=before.money + opening.added_money,
        travel=before.travel + opening.added_travel,
    )
    return f"Possible, with {difference_text(before, after, view.day.settings.currency)}."
