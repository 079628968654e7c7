"""The Start page's parts: samples, uploads, and the days that are stored."""

from pathlib import PurePath

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.imports import importing
from hhc_core.dashboard.runtime import jobs
from hhc_core.files.day_file import parse_day, read_day
from hhc_core.files.template import template_bytes
from hhc_core.folders import SITE
from hhc_core.imports.importer import is_whole_day
from hhc_core.model.aims import with_starting_aim
from hhc_core.model.day import Day
from hhc_core.model.faults import InputError
from hhc_core.model.schema import limits
from hhc_core.model.text.sentences import counted, date_text
from hhc_core.store.revisions import Entry

SAMPLES = {
    "small_day": ("A small day in Tours", "Four workers, and an example of every rule."),
    "agency_day": ("An agency's day in Tours", "About 150 visits, from breakfast to bedtime."),
    "short_staffed": (
        "A short-staffed day in Tours",
        "Not every visit fits. See why, and what would help.",
    ),
}
_DAYS_SHOWN = 12


def offer_a_first_sample() -> None:
    store = session.store()
    if store.preference("last_day") is None and not store.entries():
        session.open_day(_store_sample("small_day"))


def resume() -> None:
    if stored := session.current_day():
        with st.container(border=True, horizontal=True, vertical_alignment="center"):
            ui.title(stored.entry.name, _summary(stored.entry))
            if st.button("Edit it"):
                session.go_to("edit")
            verb = (
                "See the week"
                if stored.entry.is_week
                else "See the plan"
                if stored.plan
                else "Plan this day"
            )
            if st.button(verb, type="primary"):
                session.go_to(_page_of(stored.entry))


def upload() -> None:
    ui.heading("Bring your own day")
    files = st.file_uploader(
        "Your own lists of visits and staff, a day in the planner's format, or HHCRSP or UHHC JSON",
        type=[*importing.FILE_TYPES, ".json"],
        max_upload_size=limits.FILE_BYTES // limits.MEGABYTE,
        accept_multiple_files=True,
        key=f"upload-{st.session_state.get('uploads', 0)}",
    )
    if files:
        _take([(file.name, file.getvalue()) for file in files])
    with st.container(horizontal=True):
        st.download_button(
            "Download a blank template", template_bytes, "day.xlsx", icon=":material/download:"
        )
        if st.button("Start from nothing", icon=":material/add:"):
            day = with_starting_aim(Day())
            session.go_to("edit", session.store().create("New day", day, "Started from nothing"))


def samples() -> None:
    ui.heading("Try a sample")
    for folder, (name, about) in SAMPLES.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text(about, lead=f"{name}.")
            if st.button("Open", key=f"sample-{folder}"):
                session.go_to("plan", _store_sample(folder))
    ui.text("Every person in the samples is invented.", muted=True)


def stored_days() -> None:
    ui.heading("Days stored here")
    entries = session.store().entries()
    if len(entries) > _DAYS_SHOWN:
        words = st.text_input("Find a day", placeholder="A name or a date").casefold()
        entries = [
            e for e in entries if words in f"{e.name} {e.date} {date_text(e.date)}".casefold()
        ]
    for entry in entries[:_DAYS_SHOWN]:
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text(_summary(entry), lead=f"{entry.name} ·")
            if st.button("Open", key=f"open-{entry.id}"):
                session.go_to(_page_of(entry), entry.id)
            if st.button("Copy", key=f"copy-{entry.id}", type="tertiary"):
                day = session.store().load(entry.id).day
                session.go_to(
                    "edit",
                    session.store().create(
                        f"Copy of {entry.name}", day, "Copied", is_week=entry.is_week
                    ),
                )
            if st.button("Delete", key=f"delete-{entry.id}", type="tertiary"):
                _confirm_deletion(entry)
    if len(entries) > _DAYS_SHOWN:
        ui.text(f"And {len(entries) - _DAYS_SHOWN} older ones: search for them above.", muted=True)
    elif not entries:
        ui.text("None.", muted=True)


def _take(files: list[tuple[str, bytes]]) -> None:
    try:
        if not is_whole_day(files):
            st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
            importing.hand_over(files)
        reading = parse_day(files)
    except InputError as error:
        ui.faults(error)
        return
    name = PurePath(files[0][0]).stem if len(files) == 1 else "Uploaded day"
    st.session_state["uploads"] = st.session_state.get("uploads", 0) + 1
    if reading.warnings:
        session.tell("warning", "The day was read, but check these:", reading.warnings)
    day = with_starting_aim(reading.day, reading.stated_settings, is_week=reading.day.recurs)
    day_id = session.store().create(name, day, "Uploaded")
    session.go_to("week" if reading.day.recurs else "plan", day_id)


def _store_sample(folder: str) -> int:
    day = read_day(SITE / "sample_data" / folder).day
    return session.store().create(SAMPLES[folder][0], day, "Opened the sample")


def _page_of(entry: Entry) -> str:
    return "week" if entry.is_week else "plan"


def _summary(entry: Entry) -> str:
    state = "plan out of date" if entry.is_stale else "planned" if entry.has_plan else "not planned"
    parts = (
        date_text(entry.date),
        counted(entry.cares, "visit"),
        counted(entry.workers, "worker"),
        "standing week" if entry.is_week else state,
    )
    return " · ".join(filter(None, parts))


@st.dialog("Delete this day?")
def _confirm_deletion(entry: Entry) -> None:
    ui.text("goes for good, with its plans, its scenarios and its history.", lead=entry.name)
    if st.button("Delete for good", type="primary"):
        if job := jobs.running(entry.id):
            job.stop.set()
        session.store().delete(entry.id)
        st.rerun()
