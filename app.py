"""The dashboard. Start it with `scripts/run`, or with `streamlit run app.py`."""

import streamlit as st
from starlette.middleware import Middleware

from hhc_core.dashboard.runtime import server, sign_in

app = st.App(
    server.SHELL,
    secrets=sign_in.secrets(),
    middleware=[Middleware(sign_in.Guard)],
    lifespan=server.lifespan,
    routes=server.routes(),
    on_script_error=server.on_error,
)
