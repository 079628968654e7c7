"""Solve the day, see it on the map and the chart, and change it."""

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common import aim, readiness, solving
from hhc_core.dashboard.common.day_bar import day_bar, view_of
from hhc_core.dashboard.plan import board, current_plan, hand_edits, left_out, live_day

stored = session.required_day()
view, findings = view_of(stored), readiness.findings(stored.day)
can_plan = readiness.can_plan(stored.day, findings)
with day_bar(stored):
    if view:
        live_day.repair_button(stored, view)
    solving.controls(stored, can_plan=can_plan)
solving.progress(stored.entry.id)
with st.container():
    ui.text(aim.summary(stored), muted=True)
    readiness.what_is_missing(stored, findings)
    if view:
        left_out.out_of_date(stored, view)
        board.warnings(stored, view)
        if view.plan.repair:
            live_day.calls(stored, view)
if view is None:
    board.before_planning(stored)
    current_plan.beside_ours(stored, None, can_plan=can_plan)
    st.stop()

ui.figures(board.headline_figures(view))
board.board(stored, view)
board.missing_pay(view)
current_plan.beside_ours(stored, view, can_plan=can_plan)
hand_edits.pins_notice(stored)
left_out.left_out(stored, view)
if not view.plan.repair:
    live_day.calls(stored, view)
solving.proof(stored, view.figures)
ui.text(f"Travel times come from {view.travel_source}.", muted=True)
