"""Route sheets: a preview, and the downloads."""

from dataclasses import replace
from functools import partial

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.plan_view import PlanView
from hhc_core.dashboard.common.day_bar import broken_rules
from hhc_core.dashboard.common.downloads import chosen_paper, download_button
from hhc_core.export.formats import DOCUMENTS
from hhc_core.export.ics import calendars
from hhc_core.export.page import sheets_page
from hhc_core.export.pdf import font_warnings
from hhc_core.export.sheets import RouteSheets, route_sheets
from hhc_core.files.archive import zip_bytes
from hhc_core.files.disk import file_stem
from hhc_core.files.plan_file import plan_bytes
from hhc_core.store.store import Stored

_LABELS = {
    "routes.pdf": "Route sheets (PDF)",
    "patients.pdf": "Patients' schedules",
    "overview.pdf": "Wall overview",
    "routes.xlsx": "Workbook",
    "routes.html": "Web page",
    "routes.csv": "CSV",
    "routes.ics": "Calendar",
    "routes.geojson": "GeoJSON",
    "routes.zip": "All, as a zip",
}


def sheets(stored: Stored, view: PlanView) -> None:
    if stored.entry.is_stale:
        ui.note(
            "warning",
            "The day has changed since this plan was made. These sheets show it as it was then.",
        )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        shown, whose = _chosen(stored, view)
        paper = chosen_paper()
    with st.container(horizontal=True):
        stem = file_stem(f"{stored.entry.name} {stored.entry.date or ''} {whose}")
        for name in _LABELS:
            _download(shown, name, stem, paper)
        if shown.is_for_the_office:
            download_button("Plan file", partial(plan_bytes, view.plan), f"{stem}-plan.json")
    for warning in session.remembered("fonts", shown, lambda: font_warnings(repr(shown))):
        ui.note("warning", warning.message)
    if shown.date and not shown.timezone:
        ui.text(
            "Set the day's time zone, on the Edit page, for calendars that carry it.", muted=True
        )
    if shown.sheets or shown.is_for_the_office:
        st.iframe(sheets_page(shown).decode(), height=520)
    else:
        ui.table(("When", "What", "Who"), shown.schedules[0].visits)


def _chosen(stored: Stored, view: PlanView) -> tuple[RouteSheets, str]:
    since = stored.earlier_plan if st.session_state.get("only_changed") else None
    day, key = stored.planned_day or view.day, (stored.planned_day, view.plan, since)
    every = session.remembered("sheets", key, lambda: route_sheets(day, view.plan, since))
    every = replace(every, broken=tuple(rule.sentence for rule in broken_rules(stored, view)))
    names = {sheet.worker: sheet.name for sheet in every.sheets}
    names |= {schedule.patient: f"{schedule.name} (patient)" for schedule in every.schedules}
    who = st.selectbox("Sheets for", names, None, names.__getitem__, placeholder="Everyone")
    if stored.earlier_plan:
        st.toggle(
            "Only those that changed", key="only_changed", help="Since people were last told."
        )
    if who is None:
        return every, ""
    return every.for_worker(who) if who in day.worker else every.for_patient(who), day.site[
        who
    ].label


def _download(shown: RouteSheets, name: str, stem: str, paper: str) -> None:
    if not shown.is_for_the_office and not name.startswith(
        "routes" if shown.sheets else "patients"
    ):
        return
    lacks = ""
    if name == "routes.ics" and shown.date is None:
        lacks = "The day needs a date, which is among its settings."
    elif name == "routes.geojson" and (shown.is_planar or not any(s.path for s in shown.sheets)):
        lacks = "The day needs latitudes and longitudes."
    if name == "routes.ics" and shown.is_for_the_office:
        download_button(
            "Calendars", lambda: zip_bytes(calendars([shown], [])), f"{stem}-calendars.zip", lacks
        )
    else:
        content = partial(DOCUMENTS[name], shown, paper, [])
        download_button(
            _LABELS[name], content, f"{stem}-{name}", lacks, is_main=name == "routes.pdf"
        )
