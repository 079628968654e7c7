"""What a browser tab remembers: its open day, and messages for the next page that it draws."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import streamlit as st

from hhc_core.dashboard import ui
from hhc_core.dashboard.runtime import jobs, sign_in
from hhc_core.folders import SITE, data_folder
from hhc_core.model.faults import InputError
from hhc_core.store.store import Store, Stored
from hhc_core.store.weeks import Weeks

PAGES = {
    "start": "Start",
    "imports": "Import",
    "week": "Week",
    "edit": "Edit",
    "streets": "Streets",
    "plan": "Plan",
    "what_if": "What if",
    "review": "Review",
    "sheets": "Route sheets",
    "data": "Data",
}
Result = TypeVar("Result")

_store_in = cache(Store)


def store() -> Store:
    """Callbacks and fragments skip the page's gate, so sign-in is checked here too."""
    return _store_in(data_folder()).by(sign_in.author())


def page_file(name: str) -> Path:
    return SITE / "pages" / f"{name}.py"


def open_day(day_id: int) -> None:
    st.session_state["day"] = day_id
    st.query_params["day"] = str(day_id)
    with suppress(InputError):  # On a full disk, days must still open.
        store().prefer("last_day", day_id)


def go_to(page: str, day_id: int | None = None) -> NoReturn:
    if day_id is not None:
        open_day(day_id)
    st.switch_page(page_file(page), query_params={"day": str(st.session_state.get("day", ""))})


def current_day() -> Stored | None:
    """The day in the address, or else this tab's, or else the one that was last opened anywhere."""
    asked = st.query_params.get("day", "")
    from_address = int(asked) if asked.isdecimal() and len(asked) < 12 else None
    for day_id in filter(
        None, (from_address, st.session_state.get("day"), store().preference("last_day"))
    ):
        if store().has(day_id):
            st.session_state["day"] = day_id
            if asked != str(day_id):
                st.query_params["day"] = str(day_id)
            if not (stored := store().load(day_id)).entry.is_behind:
                return stored
            Weeks(store()).follow(stored.entry)
            return store().load(day_id)
    return None


def required_day(*, may_be_week: bool = False) -> Stored:
    if (stored := current_day()) is None:
        go_to("start")
    if stored.entry.is_week and not may_be_week:
        tell("info", "Open one of the week's days first.")
        go_to("week")
    return stored


def begin_page() -> None:
    """Before anything is read from the store, which a job may write to at any moment."""
    st.session_state["finished_jobs"] = jobs.finished_numbers()


def has_ended_meanwhile(job: jobs.Job) -> bool:
    """Whether the page that is being drawn may show what held before this finished job."""
    return job.number not in st.session_state["finished_jobs"]


def tell(tone: ui.Tone, words: str, items: Iterable[object] = ()) -> None:
    st.session_state.setdefault("messages", []).append(partial(ui.note, tone, words, list(items)))


@contextmanager
def telling_faults() -> Iterator[None]:
    """For callbacks, which run before the page is drawn."""
    try:
        yield
    except InputError as error:
        st.session_state.setdefault("messages", []).append(partial(ui.faults, error))


@contextmanager
def showing_faults() -> Iterator[None]:
    """For dialogs, where an error must not stop the page behind."""
    try:
        yield
    except InputError as error:
        ui.faults(error)


def attempt(action: Callable[..., object], *arguments: Any) -> None:
    with telling_faults():
        action(*arguments)


def is_dialog_open(name: object, is_pressed: bool) -> bool:
    """The end of a job reruns the page, which would close a dialog that hangs on a press alone."""
    if is_pressed:
        st.session_state["dialog"] = name
    return bool(st.session_state.get("dialog") == name)


def close_dialog() -> None:
    st.session_state.pop("dialog", None)


def forms_drawn() -> int:
    return int(st.session_state.get("forms", 0))


def redraw_forms() -> None:
    """Forms drop what was typed, and start from what is stored."""
    st.session_state["forms"] = forms_drawn() + 1


def show_messages() -> None:
    with st.container():  # Always there, so that a message shifts no widget's identity.
        for draw in st.session_state.pop("messages", []):
            draw()


def forget_remembered() -> None:
    for slot in [slot for slot in st.session_state if str(slot).startswith("remembered-")]:
        del st.session_state[slot]


def remembered(name: str, key: object, compute: Callable[[], Result]) -> Result:
    """Computes once for as long as `key` stays the same."""
    slot = f"remembered-{name}"
    if slot not in st.session_state or st.session_state[slot][0] != key:
        st.session_state[slot] = (key, compute())
    result: Result = st.session_state[slot][1]
    return result
