"""What the pages that print have in common."""

from collections.abc import Callable

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.export.formats import PAPERS


def chosen_paper() -> str:
    store = session.store()
    paper: str = st.segmented_control(
        "Paper",
        PAPERS,
        default=store.preference("paper", PAPERS[0]),
        required=True,
        format_func=str.capitalize,
        key="paper",
        on_change=lambda: session.attempt(store.prefer, "paper", st.session_state["paper"]),
    )
    return paper


def download_button(
    label: str, content: Callable[[], bytes], name: str, lacks: str = "", *, is_main: bool = False
) -> None:
    """The content is made only when the button is pressed. `lacks` says why it cannot be."""
    st.download_button(
        label,
        content,
        name,
        type="primary" if is_main else "secondary",
        icon=":material/download:" if is_main else None,
        disabled=bool(lacks),
        help=lacks or None,
        on_click="ignore",
    )
