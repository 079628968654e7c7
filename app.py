"""The dashboard. Start it with `scripts/run`, or with `streamlit run app.py`."""

import streamlit as st

from hhc_core.dashboard import server

app = st.App(
    server.SHELL, lifespan=server.lifespan, routes=server.routes(), on_script_error=server.on_error
)
