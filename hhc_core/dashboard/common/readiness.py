"""What a day still needs before it can be planned, and what looks wrong in it."""

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.geo.addresses.locating import to_review
from hhc_core.geo.sources import privacy_notices
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema.cautions import dropped_pauses, table_cautions
from hhc_core.model.text.sentences import counted
from hhc_core.store.store import Stored

Findings = list[Fault] | InputError


def can_plan(day: Day, found: Findings) -> bool:
    return bool(day.active_cares and day.workers) and not isinstance(found, InputError)


def what_is_missing(stored: Stored, found: Findings) -> None:
    day = stored.day
    if day.cares and not day.workers:
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.note("warning", "Who is working? There are visits, but no workers yet.")
            if st.button("Import a staff list", type="primary"):
                session.go_to("imports", stored.entry.id)
            if st.button("Add workers by hand"):
                st.session_state["table"] = "workers"
                session.go_to("edit", stored.entry.id)
    unplaced = 0 if day.travel or day.is_planar else len(list(to_review(day)))
    if isinstance(found, InputError):
        ui.note(
            "warning", "Before this day can be planned:", (fault.message for fault in found.faults)
        )
    elif found:
        ui.note("warning", "Worth a look:", (fault.message for fault in found))
    if unplaced or (isinstance(found, InputError) and day.settings.street_map):
        label = f"Review {counted(unplaced, 'position')}" if unplaced else "Go to Streets"
        if st.button(label, icon=":material/location_on:"):
            session.go_to("streets", stored.entry.id)
    for notice in privacy_notices(day):
        ui.text(notice, muted=True)


def findings(day: Day) -> Findings:
    """Ask once a page: a server that is down takes its whole timeout each time."""
    if day.recurs:
        return session.remembered("cautions", day, lambda: list(table_cautions(day)))

    def find() -> list[Fault]:
        travel = travel_times(day)
        return [*table_cautions(day), *travel.cautions, *dropped_pauses(day, travel)]

    try:
        return session.remembered("cautions", day, find)
    except InputError as error:  # Not remembered: a server may answer next time.
        return error
