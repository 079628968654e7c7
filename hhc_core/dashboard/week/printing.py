"""A week's documents, for everyone or for one person."""

from functools import partial

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common.downloads import chosen_paper, download_button
from hhc_core.export.pdf import font_warnings
from hhc_core.export.week.formats import week_bytes
from hhc_core.export.week.pdf import SUMMARY_HEADERS, patient_days, summary_rows
from hhc_core.export.week.sheets import WeekSheets, week_sheets
from hhc_core.files.disk import file_stem
from hhc_core.model.week.whole import Week, WeekPlan

# The first of each is the main one.
_LABELS = {
    "": {
        "rota.pdf": "Rota",
        "routes.pdf": "Workers' weeks",
        "patients.pdf": "Patients' weeks",
        "all.pdf": "All in one PDF",
        "calendars.zip": "Calendars",
        "routes.csv": "Visits (CSV)",
        "payroll.csv": "Payroll (CSV)",
    },
    "worker": {
        "routes.pdf": "Their week (PDF)",
        "routes.ics": "Calendar",
        "routes.csv": "Visits (CSV)",
        "payroll.csv": "Payroll (CSV)",
    },
    "patient": {"patients.pdf": "Their week (PDF)"},
}


def show(week: Week, plan: WeekPlan, name: str) -> None:
    """`name` is the standing week's, for the names of files."""
    if not week.as_planned(plan):
        return
    names = {("worker", own.id): own.label for own in week.standing.workers if own.active}
    names |= {("patient", own.id): f"{own.label} (patient)" for own in week.standing.patients}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        who = st.selectbox("Print for", names, None, names.__getitem__, placeholder="Everyone")
        choices = {"paper": chosen_paper()} | dict([who] if who else [])
    with session.showing_faults():
        own = _sheets_of(week, plan, *who) if who else None
        stem = file_stem(f"{week.monday} {names[who] if who else name}")
        with st.container(horizontal=True):
            for place, (document, label) in enumerate(_LABELS[who[0] if who else ""].items()):
                content = partial(week_bytes, week, plan, document, [], **choices)
                download_button(label, content, f"{stem}-{document}", is_main=place == 0)
        _remarks(week)
        if own:
            _preview(own)


def _sheets_of(week: Week, plan: WeekPlan, kind: str, person: str) -> WeekSheets:
    sheets = session.remembered("week-sheets", (week, plan), partial(week_sheets, week, plan))
    return sheets.for_worker(person) if kind == "worker" else sheets.for_patient(person)


def _remarks(week: Week) -> None:
    standing = week.standing
    for warning in session.remembered(
        "week-fonts", standing, lambda: font_warnings(repr(standing))
    ):
        ui.note("warning", warning.message)
    if not standing.settings.timezone:
        ui.text(
            "Set the week's time zone, in its settings, for calendars that carry it.", muted=True
        )


def _preview(sheets: WeekSheets) -> None:
    for worker in sheets.workers:
        ui.table(SUMMARY_HEADERS, summary_rows(sheets, worker))
    for patient in sheets.patients:
        rows = (
            (day["weekday"] * (place == 0), *cells)
            for day in patient_days(sheets, patient)
            for place, cells in enumerate(day["visits"] or [(day["remark"], "", "")])
        )
        ui.table(("Day", "When", "What", "Who"), rows)
