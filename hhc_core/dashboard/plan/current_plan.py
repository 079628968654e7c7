"""The plan beside the one that the agency's own list gave."""

from functools import partial

import streamlit as st

from hhc_core.advise.reports.baseline import baseline, savings_text
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.dashboard.common import canvases
from hhc_core.dashboard.plan import board
from hhc_core.model.text.sentences import care_label
from hhc_core.store.store import Stored


def beside_ours(stored: Stored, view: PlanView | None, *, can_plan: bool) -> None:
    day = stored.day
    if stored.entry.is_stale or (view and view.plan.repair) or not can_plan:
        return
    if (theirs := session.remembered("baseline", day, partial(baseline, day))) is None:
        return
    if view:
        ours, before = view.figures, theirs.figures
        saves = ours.money < before.money if before.money else ours.work < before.work
        tone: ui.Tone = "good" if saves and ours.planned >= before.planned else "info"
        ui.note(tone, savings_text(theirs, ours, day.settings.currency))
    if st.toggle("Show your current plan, from the imported list"):
        own = session.remembered("view-baseline", day, partial(PlanView, day, theirs.plan))
        ui.figures(board.headline_figures(own)[:-1])
        missing = (
            f"{care_label(day, entry.care)}: {entry.reason}" for entry in theirs.plan.unassigned
        )
        for words, items in (
            ("It breaks these rules:", theirs.broken),
            ("It does not hold:", [*missing]),
        ):
            if items:
                ui.note("warning", words, items)
        canvases.show_gantt(own, list(own.routes), Focus(), f"baseline-{stored.entry.id}", 300)
