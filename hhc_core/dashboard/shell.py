"""Runs at every page view: the navigation, and then the page."""

from pathlib import Path

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.dashboard.runtime import sign_in

_ASSETS = Path(__file__).with_name("assets")

st.set_page_config(
    page_title="Home care planner", page_icon=str(_ASSETS / "icon.svg"), layout="wide"
)
st.logo(str(_ASSETS / "logo.svg"), size="large")
st.html(_ASSETS / "style.css")
pages = [
    st.Page(session.page_file(name), title=title, url_path=name, default=name == "start")
    for name, title in session.PAGES.items()
]
if sign_in.gate():
    session.begin_page()
    st.navigation(pages, position="top").run()
else:
    st.navigation(pages, position="hidden")  # So that a deep link is not “not found”.
