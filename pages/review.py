"""Fairness, hours, robustness, and what the rules cost."""

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.dashboard.common.day_bar import day_bar, required_view
from hhc_core.dashboard.review import review

PARTS = {
    "Is it fair?": review.fairness,
    "Who works how long?": review.hours,
    "Will it hold?": review.robustness,
    "What do the rules cost?": review.costly_rules,
}

stored = session.required_day()
day_bar(stored)
view = required_view(stored)
part = st.segmented_control(
    "Question", list(PARTS), default="Is it fair?", required=True, label_visibility="collapsed"
)
PARTS[part](stored, view)
