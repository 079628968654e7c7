"""Shows and changes a day's aim, its break and a week's rest. Each change is saved at once."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.model.aims import AIMS, FAMILIAR_FACES, aim_of, with_aim
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.sentences import duration_text
from hhc_core.store.store import Stored

_BY_NAME = {aim.name: aim for aim in AIMS}
_CUSTOM = "Custom"
_ABOUT_CUSTOM = "The day's own weights, which are under Edit → Settings → Advanced."


def summary(stored: Stored) -> str:
    aim, settings = aim_of(stored.day), stored.day.settings
    after, rest = settings.break_after, settings.min_rest
    told = [
        f"Aim: {(aim.name if aim else _CUSTOM).lower()}.",
        f"A break is due after {duration_text(after)} of work." if after else "No break is due.",
    ]
    if stored.entry.is_week:
        least = f"At least {duration_text(rest)} of rest" if rest else "No set rest"
        told.append(f"{least} between working days.")
    elif aim == FAMILIAR_FACES and not any(p.usual_workers for p in stored.day.patients):
        told[0] = "Aim: familiar faces, but no patient has usual workers."
    return " ".join([*told, "Change these under Options."])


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
        if stored.entry.is_week:
            rest = stored.day.settings.min_rest / 60 or None
            st.number_input(
                "Rest (hours)",
                value=None,
                step=0.5,
                format="%g",
                placeholder="No rule",
                help="The least time from the end of one working day to the start of the next.",
                **_saved_at_once(stored, "rest", rest, _with_rest),
            )
    ui.text(aim.about if aim else _ABOUT_CUSTOM, muted=True)
    if stored.entry.week:
        ui.text(
            "These are for this day only. Options on the Week page set them for every date.",
            muted=True,
        )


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


def _with_rest(day: Day, hours: float | None) -> Day:
    if hours and not 0 < hours <= 24:
        raise InputError(Fault("The rest is at most 24 hours. Leave it blank for no such rule."))
    return replace(day, settings=replace(day.settings, min_rest=round(60 * (hours or 0))))
