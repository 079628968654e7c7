"""Where an edit goes. On a day of a standing week, that is the user's choice."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.model.aims import keeping_aim
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.store.store import Stored
from hhc_core.store.weeks import Weeks

Change = Callable[[Day], Day]
Renaming = tuple[str, str, str] | None
Saver = Callable[[str, Change, Renaming], None]


def savers(stored: Stored, verb: str) -> dict[str, Saver]:
    """By the label of each button."""
    own: Saver = partial(_for_this_day, stored)
    if stored.entry.week is None:
        return {verb: own}
    verb = verb.split()[0]
    return {f"{verb} for this day only": own, f"{verb} from now on": partial(_from_now_on, stored)}


def _keeping_aim(change: Change) -> Change:
    return lambda day: keeping_aim(day, change(day))


def _for_this_day(stored: Stored, summary: str, change: Change, renaming: Renaming) -> None:
    session.store().edit(stored.entry.id, summary, _keeping_aim(change), renaming)
    st.toast("Saved", icon=":material/check:", duration=2)


def _from_now_on(stored: Stored, summary: str, change: Change, renaming: Renaming) -> None:
    if renaming:
        raise InputError(Fault("To change an id for good, edit the standing week itself."))
    Weeks(session.store()).edit_from_now_on(stored.entry, summary, _keeping_aim(change))
    session.tell(
        "good", "The standing week has this change too. Undo on the Week page takes it out there."
    )
