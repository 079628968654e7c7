"""The street map, and addresses."""

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common import solving
from hhc_core.dashboard.common.day_bar import day_bar
from hhc_core.dashboard.streets import streets

stored = session.required_day(may_be_week=True)
day_bar(stored)
if stored.day.is_planar:
    ui.note("info", "This day's positions are planar, so it has no use for a street map.")
    st.stop()
solving.progress(stored.entry.id)
left, right = st.columns([5, 7], gap="medium")
with left.container(border=True):
    streets.street_map(stored)
with left.container(border=True):
    entry = streets.addresses(stored)
with right:
    streets.review_map(stored, entry)
