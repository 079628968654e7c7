"""The plan's figures, and its map beside its chart. Each highlights what the other picks."""

from functools import partial
from typing import Any

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.base_map import layer
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.dashboard.charts.route_map import RouteMap
from hhc_core.dashboard.charts.site_map import site_pins
from hhc_core.dashboard.common import canvases
from hhc_core.dashboard.common.day_bar import broken_rules, may_change_plan
from hhc_core.dashboard.common.map_clicks import MapClick
from hhc_core.dashboard.plan import hand_edits
from hhc_core.model.in_force import repair_notices
from hhc_core.model.text.clock import clock
from hhc_core.model.text.figures import quality_text, totals
from hhc_core.model.text.sentences import care_label, counted, duration_text, km_text, workers_named
from hhc_core.store.store import Stored

_HEIGHT = 442


def headline_figures(view: PlanView) -> list[tuple[str, str]]:
    figures = view.figures
    optional = f" (not {counted(figures.skipped, 'optional one')})" * bool(figures.skipped)
    wanted = len(view.day.active_cares) - figures.skipped
    excesses = (("Lateness", figures.lateness), ("Overtime", figures.overtime))
    quality = ("For your aim", quality_text(view.plan, figures).capitalize())
    return [
        (f"Visits planned{optional}", f"{figures.planned} of {wanted}"),
        ("Workers used", f"{figures.workers_used} of {len(view.day.on_duty)}"),
        *totals([figures], view.day.settings.currency),
        (", ".join(filter(None, ("Travel", km_text(view.km)))), duration_text(figures.travel)),
        *((label, duration_text(minutes)) for label, minutes in excesses if minutes),
        quality if view.verdict.holds else ("This plan", "Breaks rules"),
    ]


def missing_pay(view: PlanView) -> None:
    where = "Enter it under Edit → Workers → Pay."
    unpaid = [id_ for id_, own in view.worked.items() if not own.pay + own.worker.day_cost]
    if unpaid and not view.figures.money:
        ui.text(f"With your workers' pay, these figures would be in money too. {where}", muted=True)
    elif unpaid:
        ui.text(f"No pay is counted for {workers_named(view.day, unpaid)}. {where}", muted=True)


def before_planning(stored: Stored) -> None:
    day = stored.day
    if not day.active_cares:
        ui.note(
            "info", "This day has no cares yet. Add patients, workers and cares on the Edit page."
        )
        return
    care_minutes = sum(care.duration * len(care.skills) for care in day.active_cares)
    counts = {"Visits": day.active_cares, "Patients": day.patients, "Workers on duty": day.on_duty}
    counts_told = [
        (name, str(len(rows)))
        for name, rows in (counts | {"Rules": day.binding_constraints}).items()
    ]
    ui.figures([*counts_told, ("Of care", duration_text(care_minutes))])
    canvases.show_map(day, layer(site_pins(day)), f"sites-{stored.entry.revision}", _HEIGHT)
    canvases.tiles_toggle(day)


def warnings(stored: Stored, view: PlanView) -> None:
    if violations := broken_rules(stored, view):
        ui.note(
            "error",
            f"This plan breaks {counted(len(violations), 'rule')}:",
            (v.sentence for v in violations),
        )
    if notices := repair_notices(view.day, view.plan):
        ui.note("warning", "The repair had to give up:", notices)


def board(stored: Stored, view: PlanView) -> None:
    state, day = st.session_state, view.day
    workers = [worker.id for worker in day.on_duty]
    cares = sorted(view.starts, key=view.starts.__getitem__)
    for key, known in (("chosen_worker", workers), ("chosen_care", cares)):
        state[key] = state.get(key) if state.get(key) in known else None
    worker, care = state["chosen_worker"], state["chosen_care"]
    focus = Focus(
        frozenset(view.teams[care] if care else filter(None, [worker])),
        frozenset(filter(None, [care])),
    )
    routes = RouteMap(view, focus)
    left, right = st.columns([5, 7])
    with left:
        canvases.show_map(
            day, routes.layer, f"routes-{stored.entry.id}", _HEIGHT, partial(_on_map, routes)
        )
    with right:
        on_action, can_drag = partial(_on_chart, stored), may_change_plan(stored)
        canvases.show_gantt(
            view, workers, focus, f"gantt-{stored.entry.id}", _HEIGHT, on_action, can_drag=can_drag
        )
        canvases.legend("Click a name or a visit." + " Drag to move." * can_drag)
    with left, st.container(horizontal=True, vertical_alignment="center"):
        shared: dict[str, Any] = {"index": None, "label_visibility": "collapsed"}
        st.selectbox(
            "Worker",
            workers,
            format_func=lambda id_: day.worker[id_].label,
            key="chosen_worker",
            placeholder="Find a worker",
            on_change=lambda: state.update(chosen_care=None),
            **shared,
        )
        st.selectbox(
            "Visit",
            cares,
            format_func=lambda id_: f"{clock(view.starts[id_])} {care_label(day, id_)}",
            key="chosen_care",
            placeholder="Find a visit",
            **shared,
        )
        canvases.tiles_toggle(day)
    with left.container():
        if care:
            hand_edits.care_facts(view, care)
    with right.container():
        if care:
            hand_edits.care_actions(stored, view, care)
        elif worker:
            hand_edits.worker_panel(stored, view, worker)


def _choose(worker: str, care: str | None) -> None:
    state = st.session_state
    is_chosen = (state["chosen_worker"], state["chosen_care"]) == (worker, care)
    state.update(
        chosen_worker=None if is_chosen else worker, chosen_care=None if is_chosen else care
    )


def _on_map(routes: RouteMap, click: MapClick) -> None:
    if target := routes.clicked(click.tooltip):
        _choose(target[0], target[1] or None)


def _on_chart(stored: Stored, action: dict[str, Any]) -> None:
    if action.get("start") is None:
        _choose(action["worker"], action.get("care"))
        return
    st.session_state.update(chosen_worker=action["worker"], chosen_care=action["care"])
    with session.telling_faults():
        hand_edits.apply_move(
            stored, action["care"], action["worker"], action["start"], action["position"]
        )
