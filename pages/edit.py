"""Every table of the day."""

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.dashboard.editor import extras
from hhc_core.dashboard.editor.rows import TableEditor
from hhc_core.dashboard.views.day_bar import day_bar

PARTS = (
    "patients",
    "workers",
    "places",
    "skills",
    "cares",
    "pauses",
    "constraints",
    "settings",
    "history",
)

stored = session.required_day()
with day_bar(stored):
    extras.download(stored)
with st.container(horizontal=True):
    part = st.segmented_control(
        "Table",
        PARTS,
        default="patients",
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
else:
    TableEditor(stored, part).draw()
