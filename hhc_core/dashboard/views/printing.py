"""Route sheets: a preview, and the downloads."""

import re
from dataclasses import replace
from functools import partial

import streamlit as st

from hhc_core.dashboard import ui
from hhc_core.dashboard.drawing.scene import Scene
from hhc_core.export.page import sheets_page
from hhc_core.export.sheets import route_sheets
from hhc_core.export.workbook import sheets_workbook
from hhc_core.files.plan_file import plan_bytes
from hhc_core.store.store import Stored


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name).strip("-")[:80] or "day"


def sheets(stored: Stored, scene: Scene) -> None:
    if stored.entry.is_stale:
        ui.note(
            "warning",
            "The day has changed since this plan was made. These sheets show it as it was then.",
        )
    every = route_sheets(stored.planned_day or scene.day, scene.plan)
    names = {sheet.worker: sheet.name for sheet in every.sheets}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        worker = st.selectbox("Sheets for", names, None, names.__getitem__, placeholder="Everyone")
        shown = every
        if worker:  # One worker's copy says nothing of other patients.
            own = tuple(sheet for sheet in every.sheets if sheet.worker == worker)
            shown = replace(every, sheets=own, is_for_the_office=False)
        stem = file_stem(f"{stored.entry.name} {names.get(worker or '', 'routes')}")
        download = partial(st.download_button, icon=":material/download:", on_click="ignore")
        download("Printable page", partial(sheets_page, shown), f"{stem}.html", type="primary")
        download("Workbook", partial(sheets_workbook, shown), f"{stem}.xlsx")
        download(
            "Plan file",
            partial(plan_bytes, scene.plan),
            f"{file_stem(stored.entry.name)}-plan.json",
        )
    st.iframe(sheets_page(shown).decode(), height=560)
