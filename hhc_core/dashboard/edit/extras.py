"""What the Edit page has besides tables: settings, split shifts, the history and the download."""

from dataclasses import replace
from functools import partial

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common.aim import aim_and_break
from hhc_core.dashboard.edit.form import row_form, values_of
from hhc_core.dashboard.edit.saving import Saver, savers
from hhc_core.dashboard.edit.times import minutes_of, time_of
from hhc_core.files.day_file import day_bytes
from hhc_core.files.disk import file_stem
from hhc_core.model.day import Day
from hhc_core.model.editing.differences import cell_differences, clash, with_cells
from hhc_core.model.editing.edits import add_split_shift
from hhc_core.model.tables import Settings
from hhc_core.model.text.sentences import counted
from hhc_core.store.store import Stored


def settings(stored: Stored) -> None:
    store, entry, old = session.store(), stored.entry, stored.day.settings

    def save(saver: Saver, new: Settings) -> None:
        def change(day: Day) -> Day:
            if cell_differences(old, new).keys() & cell_differences(old, day.settings).keys():
                raise clash(old, new, day.settings)
            return replace(
                day, settings=with_cells(old, replace(new, extra=old.extra), day.settings)
            )

        saver("Changed the settings", change, None)

    def rename() -> None:
        store.rename(entry.id, st.session_state[f"name-{entry.id}"].strip() or entry.name)

    with st.container(border=True, width=860):
        st.text_input("Name of the day", entry.name, key=f"name-{entry.id}", on_change=rename)
        aim_and_break(stored)
        saves = {label: partial(save, saver) for label, saver in savers(stored, "Save").items()}
        row_form(
            stored,
            Settings,
            values_of(Settings, old, {}),
            f"settings-{entry.id}-{hash(old)}",
            saves,
        )
        if stored.day.travel:
            given = counted(len(stored.day.travel), "travel time")
            ui.text(
                f"The day's file gave {given}. To change them, import travel.csv again.",
                muted=True,
            )


def split_shift(stored: Stored) -> None:
    day, state = stored.day, st.session_state

    def add(saver: Saver) -> None:
        worker = state["split-worker"]
        times = [minutes_of(state[f"split-{edge}"]) for edge in ("from", "to")]
        saver(f"Split the shift of {worker}", lambda d: add_split_shift(d, worker, *times), None)

    with st.popover("Split a shift", disabled=not day.workers), st.form("split", border=False):
        st.selectbox(
            "Whose",
            list(day.worker),
            format_func=lambda id_: day.worker[id_].label,
            key="split-worker",
        )
        st.time_input("At home from", time_of(11 * 60), key="split-from", step=60, required=True)
        st.time_input("Until", time_of(14 * 60), key="split-to", step=60, required=True)
        ui.text("The time at home becomes a pause, in place of any break at that time.", muted=True)
        for label, saver in savers(stored, "Split the shift").items():
            st.form_submit_button(
                label, type="primary", on_click=session.attempt, args=(add, saver)
            )


def history(stored: Stored) -> None:
    store, entry = session.store(), stored.entry
    for revision in store.history(entry.id):
        with st.container(horizontal=True, vertical_alignment="center", width=860):
            ui.text(
                revision.summary,
                lead=f"{revision.made_at.astimezone():%d %b %H:%M} {revision.author}".strip(),
            )
            st.button(
                "Now shown" if revision.id == entry.revision else "Go back to this",
                key=f"restore-{revision.id}",
                type="tertiary",
                disabled=revision.id == entry.revision,
                on_click=session.attempt,
                args=(store.restore, entry.id, revision.id),
            )


def download(stored: Stored) -> None:
    content, name = partial(day_bytes, stored.day, ".xlsx"), f"{file_stem(stored.entry.name)}.xlsx"
    st.download_button(
        "Download as a workbook", content, name, icon=":material/download:", on_click="ignore"
    )
