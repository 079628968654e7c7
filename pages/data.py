"""Backups, and erasing."""

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.data import housekeeping

ui.title("Your data", "It is all in one file on this machine.")
session.show_messages()
for pair in ((housekeeping.backup, housekeeping.restore), (housekeeping.erase, housekeeping.purge)):
    for column, draw in zip(st.columns(2), pair, strict=True):
        with column.container(border=True, height="stretch"):
            draw()
