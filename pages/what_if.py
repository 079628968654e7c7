"""Try a change on a copy of the day, and compare."""

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common.day_bar import day_bar, required_view
from hhc_core.dashboard.what_if.asking import ask
from hhc_core.dashboard.what_if.comparison import comparison

base = session.required_day()
if base.entry.scenario_of:
    session.go_to("what_if", base.entry.scenario_of)
day_bar(base)
view = required_view(base)
if base.entry.is_stale:
    ui.note(
        "warning",
        "The day has changed since its plan was made. Plan it again first, for a fair comparison.",
    )
    if st.button("Go to Plan", type="primary"):
        session.go_to("plan")
else:
    ask(base)
    comparison(base, view)
