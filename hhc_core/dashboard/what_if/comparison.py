"""The day's plan and its scenarios, side by side."""

from collections.abc import Callable

import streamlit as st

from hhc_core.advise.reports.changes import VisitChange, names, visit_changes
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.dashboard.charts.route_map import RouteMap
from hhc_core.dashboard.common import canvases, solving
from hhc_core.dashboard.common.day_bar import view_of
from hhc_core.dashboard.runtime import jobs
from hhc_core.model.day import Day
from hhc_core.model.editing.differences import day_differences, rebased
from hhc_core.model.left_out import optional_left_out, required_left_out
from hhc_core.model.text.clock import clock
from hhc_core.model.text.figures import difference_text, money_text, quality_text
from hhc_core.model.text.sentences import care_label, counted, duration_text
from hhc_core.store.store import Stored

_MOST_COMPARED = 3
_MINUTES = {
    "Hours of work": "work",
    "Waiting": "waiting",
    "Travel": "travel",
    "Lateness": "lateness",
    "Overtime": "overtime",
}


def comparison(base: Stored, base_scene: PlanView) -> None:
    store = session.store()
    known = {
        e.id: e.name for e in sorted(store.entries(base.entry.id), key=lambda entry: -entry.id)
    }
    if not known:
        ui.text(
            "Ask a question above. Nothing changes until you adopt an answer.",
            muted=True,
        )
        return
    key = f"compared-{base.entry.id}"
    st.session_state[key] = [
        id_ for id_ in st.session_state.get(key, list(known)[:2]) if id_ in known
    ]
    chosen = st.multiselect(
        "Compare with today's plan",
        known,
        format_func=known.__getitem__,
        key=key,
        max_selections=_MOST_COMPARED,
    )
    scenarios = [store.load(id_) for id_ in chosen]
    for scenario in scenarios:
        solving.progress(scenario.entry.id)
    scenes = [view_of(s, str(n)) if _is_current(base, s) else None for n, s in enumerate(scenarios)]
    for column, scenario, view in zip(
        st.columns(max(1, len(scenarios))), scenarios, scenes, strict=False
    ):
        with column:
            _actions(base, scenario, view)
    changes = [visit_changes(base_scene.plan, view.plan) if view else [] for view in scenes]
    headers = ("", "Today's plan", *(scenario.entry.name for scenario in scenarios))
    ui.table(headers, _figure_rows(base_scene, scenes, changes))
    columns = st.columns(1 + len(scenarios))
    every_change = [change for own in changes for change in own]
    with columns[0]:
        _pictures(base, "Today's plan", base_scene, every_change, every_change)
        canvases.legend(
            "Pale visits are unchanged. Routes that are the same everywhere are not charted."
        )
    for column, scenario, view, own in zip(columns[1:], scenarios, scenes, changes, strict=True):
        with column:
            _pictures(scenario, scenario.entry.name, view, own, every_change)
            if scenario.entry.branched_at != base.entry.revision:
                ui.note("warning", "The day or its plan has changed since this was asked.")
            else:
                ui.note(
                    "info",
                    "What was edited:",
                    day_differences(base.day, scenario.day) or ["Nothing."],
                )
            if view:
                _changed_visits(view, base_scene.day, own)


def _is_current(base: Stored, scenario: Stored) -> bool:
    return scenario.entry.branched_at == base.entry.revision and not scenario.entry.is_stale


def _plan(base: Stored, scenario: Stored) -> None:
    if scenario.entry.branched_at != base.entry.revision:
        session.store().rebase(scenario.entry, base.entry, rebased)
    solving.start_scenario(scenario.entry.id)


def _figure_rows(
    base: PlanView, scenes: list[PlanView | None], changes: list[list[VisitChange]]
) -> list[list[str]]:
    views = [base, *scenes]

    def row(label: str, cell: Callable[[PlanView], object]) -> list[str]:
        return [label, *(str(cell(view)) if view else "…" for view in views)]

    def minutes(figure: str) -> Callable[[PlanView], str]:
        return lambda view: duration_text(getattr(view.figures, figure))

    def is_ever(figure: str) -> bool:
        return any(getattr(view.figures, figure) for view in views if view)

    def against_today(view: PlanView) -> str:
        currency = view.day.settings.currency
        return "" if view is base else difference_text(base.figures, view.figures, currency)

    money = row("Pay and mileage", lambda v: money_text(v.figures.money, v.day.settings.currency))
    rows = [
        row("Against today's plan", against_today),
        row("Visits planned", lambda view: view.figures.planned),
        row("Workers used", lambda view: view.figures.workers_used),
        *[money] * is_ever("money"),
        *(row(label, minutes(figure)) for label, figure in _MINUTES.items() if is_ever(figure)),
        row(
            "For your aim",
            lambda v: quality_text(v.plan, v.figures) if v.verdict.holds else "breaks rules",
        ),
    ]
    for word in ("worker", "time"):
        counts = (
            str(sum(word in c.kind for c in own)) if s else "…"
            for s, own in zip(scenes, changes, strict=True)
        )
        rows.append([f"Visits with another {word}", "", *counts])
    return rows


def _short(name: str) -> str:
    return name if len(name) < 46 else f"{name[:44]}…"


def _pictures(
    stored: Stored,
    title: str,
    view: PlanView | None,
    own: list[VisitChange],
    every: list[VisitChange],
) -> None:
    ui.heading(_short(title))
    if view is None:
        return
    touched = frozenset(
        worker for change in every for worker in (*change.old_team, *change.new_team)
    )
    cares, key = frozenset(change.care for change in own), f"compare-{stored.entry.revision}"
    canvases.show_map(view.day, RouteMap(view, Focus(touched, cares)).layer, f"{key}-map", 300)
    workers = [worker.id for worker in view.day.workers if worker.id in touched or not touched]
    canvases.show_gantt(view, workers, Focus(cares=cares), f"{key}-gantt", 280)


def _actions(base: Stored, scenario: Stored, view: PlanView | None) -> None:
    id_, store = scenario.entry.id, session.store()
    is_running = bool(jobs.running(id_))
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        ui.text("", lead=_short(scenario.entry.name))
        if view:
            st.button(
                "Adopt",
                key=f"adopt-{id_}",
                type="primary",
                on_click=session.attempt,
                args=(_adopt, base, scenario, view),
            )
        st.button(
            "Plan again" if view else "Bring up to date" if scenario.plan else "Plan it",
            key=f"plan-{id_}",
            type="secondary" if view else "primary",
            disabled=is_running,
            on_click=session.attempt,
            args=(_plan, base, scenario),
        )
        if st.button("Edit", key=f"edit-{id_}"):
            session.go_to("edit", id_)
        st.button(
            "Discard",
            key=f"discard-{id_}",
            type="tertiary",
            disabled=is_running,
            on_click=store.delete,
            args=(id_,),
        )


def _adopt(base: Stored, scenario: Stored, view: PlanView) -> None:
    session.store().replace(base.entry, f"Adopted “{scenario.entry.name}”", scenario.day, view.plan)
    session.store().delete(scenario.entry.id)
    session.tell(
        "good",
        f"“{scenario.entry.name}” is now the day and its plan. Undo brings the old ones back.",
    )


def _changed_visits(view: PlanView, base_day: Day, changes: list[VisitChange]) -> None:
    def state(day: Day, team: tuple[str, ...], start: float | None) -> str:
        return "not planned" if start is None else f"{names(day, team)}, {clock(start)}"

    if left_out := required_left_out(view.day, view.plan):
        reasons = (f"{care_label(view.day, entry.care)}: {entry.reason}" for entry in left_out)
        ui.note("warning", f"{counted(len(left_out), 'visit')} left out:", reasons)
    if optional := optional_left_out(view.day, view.plan):
        cares = (care_label(view.day, entry.care) for entry in optional)
        ui.note("info", f"{counted(len(optional), 'optional visit')} not planned:", cares)
    rows = [
        (
            care_label(view.day if change.care in view.day.care else base_day, change.care),
            state(base_day, change.old_team, change.old_start),
            state(view.day, change.new_team, change.new_start),
        )
        for change in changes
    ]
    if rows:
        ui.table(("Visit", "Was", "Becomes"), rows)
    else:
        ui.text("No visit changes.", muted=True)
