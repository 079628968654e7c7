"""Every table of the day."""

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.dashboard.common.day_bar import day_bar
from hhc_core.dashboard.edit import extras, own_columns
from hhc_core.dashboard.edit.rows import TableEditor
from hhc_core.model.tables import WEEK_TABLES

stored = session.required_day(may_be_week=True)
parts = ["patients", "workers", "places", "skills", "cares", "pauses", "constraints"]
parts += [*WEEK_TABLES * stored.entry.is_week, "settings", "history"]
if st.session_state.get("table") not in parts:
    st.session_state["table"] = parts[0]
with day_bar(stored):
    extras.download(stored)
own_columns.offer(stored)
with st.container(horizontal=True):
    part = st.segmented_control(
        "Table",
        parts,
        required=True,
        format_func=str.capitalize,
        key="table",
        label_visibility="collapsed",
        persist_state="session",
    )
    if part in ("workers", "pauses"):
        extras.split_shift(stored)
if part == "settings":
    extras.settings(stored)
elif part == "history":
    extras.history(stored)
elif part:
    TableEditor(stored, part).draw()
