"""The Data page: backups, and erasing."""

import datetime
from collections.abc import Callable
from functools import partial

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.runtime import jobs
from hhc_core.folders import data_folder
from hhc_core.model.text.sentences import counted, listed
from hhc_core.store import backups, erasure

_KEEP_DAYS = 90
_MOST_NAMED = 12


def backup() -> None:
    ui.heading("Back up")
    ui.text(
        "One file with every day, week, plan and revision. It holds patients' data and "
        "is not encrypted, so keep it somewhere safe. Street maps are not in it."
    )
    content, name = (
        partial(backups.backup_bytes, session.store()),
        f"planner-{datetime.date.today()}.sqlite",
    )
    st.download_button(
        "Download a backup",
        content,
        name,
        type="primary",
        icon=":material/download:",
        on_click="ignore",
    )


def restore() -> None:
    ui.heading("Restore")
    upload = st.file_uploader(
        "A backup, to replace all that is stored here", ["sqlite"], key=f"backup-{_round()}"
    )
    if upload:

        def act() -> str:
            days, kept = backups.restore(data_folder(), upload.name, upload.getvalue())
            return f"Restored {counted(days, 'day')}. The old store is kept as {kept.name}."

        _confirmed("Restore", "Everything stored now is replaced, for every coordinator.", act)


def erase() -> None:
    store = session.store()
    ui.heading("Erase a patient")
    ui.text(
        "From every day, week, revision and plan. Backups and exports that you have made "
        "still hold them."
    )
    people = {person.label: person for person in erasure.people(store)}
    chosen = st.multiselect(
        "Choose every entry that is this patient", people, key=f"erase-{_round()}", select_all=False
    )
    if chosen:

        def act() -> str:
            return (
                "Erased from "
                f"{counted(erasure.erase(store, [people[label] for label in chosen]), 'revision')}."
            )

        _confirmed("Erase", f"This cannot be undone: {'; '.join(chosen)}.", act)


def purge() -> None:
    store = session.store()
    ui.heading("Delete old days")
    usual = datetime.date.today() - datetime.timedelta(_KEEP_DAYS)
    before = (
        st.date_input("Days before", usual, max_value="today", format="YYYY-MM-DD", width=150)
        or usual
    )
    if old := erasure.old_days(store, before):
        days = listed((f"{entry.name} {entry.date or '(no date)'}" for entry in old), _MOST_NAMED)
        warning = f"{counted(len(old), 'day')} will go for good, with plans and history: {days}."
        _confirmed(
            "Delete", warning, lambda: f"Deleted {counted(erasure.purge(store, before), 'day')}."
        )
    else:
        ui.text("No day is that old.", muted=True)


def _round() -> int:
    return int(st.session_state.get("housekeeping", 0))


def _confirmed(verb: str, warning: str, act: Callable[[], str]) -> None:
    def run() -> None:
        jobs.forget_all()
        told = act()
        session.forget_remembered()
        session.tell("good", told)
        st.session_state["housekeeping"] = _round() + 1

    with st.popover(f"{verb}…", key=f"{verb}-{_round()}"):
        ui.note("warning", warning)
        st.button(f"{verb} for good", type="primary", on_click=session.attempt, args=(run,))
