"""Shows and changes a day's aim and its break. Each change is saved at once."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.model.aims import AIMS, aim_of, with_aim
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.sentences import duration_text
from hhc_core.store.store import Stored

_BY_NAME = {aim.name: aim for aim in AIMS}
_CUSTOM = "Custom"
_ABOUT_CUSTOM = "The day's own weights, which are under Edit → Settings → Advanced."


def summary(day: Day) -> str:
    aim, after = aim_of(day), day.settings.break_after
    rest = f"A break is due after {duration_text(after)} of work" if after else "No break is due"
    return f"Aim: {(aim.name if aim else _CUSTOM).lower()}. {rest}."


def aim_and_break(stored: Stored) -> None:
    aim, after = aim_of(stored.day), stored.day.settings.break_after
    with st.container(horizontal=True):
        st.selectbox(
            "Aim",
            [*_BY_NAME, *[_CUSTOM] * (aim is None)],
            **_saved_at_once(stored, "aim", aim.name if aim else _CUSTOM, _with_aim_named),
        )
        st.number_input(
            "Break after (hours)",
            value=None,
            step=0.5,
            format="%g",
            placeholder="No break",
            help="Nobody works for longer than this without a break or a pause.",
            **_saved_at_once(stored, "break", after and after / 60, _with_break_after),
        )
    ui.text(aim.about if aim else _ABOUT_CUSTOM, muted=True)
    if stored.entry.week:
        ui.text("These are for this day only. The week has its own settings.", muted=True)


def _saved_at_once(
    stored: Stored, what: str, value: object, change: Callable[[Day, Any], Day]
) -> dict[str, Any]:
    """The arguments of a widget that follows the stored day, through Undo as well."""
    state, key = st.session_state, f"{what}-{stored.entry.id}"
    if key not in state or state[key] != value:
        state[key] = value

    def save() -> None:
        session.store().edit(
            stored.entry.id, f"Changed the {what}", lambda d: change(d, state[key])
        )

    return {"key": key, "on_change": session.attempt, "args": (save,)}


def _with_aim_named(day: Day, name: str) -> Day:
    return with_aim(day, _BY_NAME[name]) if name in _BY_NAME else day


def _with_break_after(day: Day, hours: float | None) -> Day:
    if hours and not 1 <= hours <= 24:
        raise InputError(Fault("A break is due after 1 to 24 hours. Leave it blank for none."))
    minutes = round(60 * hours) if hours else None
    return replace(day, settings=replace(day.settings, break_after=minutes))
