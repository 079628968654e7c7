"""Every document of a week by its name."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from hhc_core.export.flat import csv_bytes
from hhc_core.export.formats import check_paper, document_name, zip_with_warnings
from hhc_core.export.ics import calendar_bytes, calendars
from hhc_core.export.week.payroll import payroll_bytes
from hhc_core.export.week.pdf import week_pdf
from hhc_core.export.week.sheets import WeekSheets, week_sheets
from hhc_core.files.disk import write_file
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.week.whole import Week, WeekPlan

_PAYROLL = "payroll.csv"


def write_week_sheets(
    week: Week,
    plan: WeekPlan,
    path: str | Path,
    *,
    what: str = "routes",
    worker: str = "",
    patient: str = "",
    paper: str = "a4",
) -> tuple[Fault, ...]:
    """Writes the format that the extension names, and returns warnings. Raises InputError.

    A plan that breaks a rule is marked on every sheet.
    """
    path, warnings = Path(path), list[Fault]()
    what = "patients" if patient and what in ("routes", "all") else what
    name = document_name(what, path, [*_DOCUMENTS, _PAYROLL])
    content = week_bytes(week, plan, name, warnings, worker=worker, patient=patient, paper=paper)
    write_file(path, content)
    return tuple(dict.fromkeys(warnings))


def week_bytes(
    week: Week,
    plan: WeekPlan,
    name: str,
    warnings: list[Fault],
    *,
    worker: str = "",
    patient: str = "",
    paper: str = "a4",
) -> bytes:
    """The document of that name, such as `rota.pdf`. It adds to `warnings`."""
    check_paper(paper)
    if (worker and patient) or ((worker or patient) and (name == "patients.pdf") != bool(patient)):
        whose = "a patient" if name == "patients.pdf" else "a worker"
        raise InputError(Fault(f"{Path(name).stem.capitalize()} can be narrowed only to {whose}."))
    sheets = week_sheets(week, plan)
    sheets = sheets.for_patient(patient) if patient else sheets
    sheets = sheets.for_worker(worker) if worker else sheets
    if name == _PAYROLL:
        return payroll_bytes(week, plan, sheets)
    return _DOCUMENTS[name](sheets, paper, warnings)


def _zip(sheets: WeekSheets, paper: str, warnings: list[Fault]) -> bytes:
    """It is for handing out, and so has no payroll."""
    names = ["routes.pdf", "routes.csv", *["patients.pdf", "rota.pdf"] * sheets.is_for_the_office]
    files = {name: _DOCUMENTS[name](sheets, paper, warnings) for name in names}
    files |= calendars([*sheets.days.values()], warnings, "calendars/")
    return zip_with_warnings(files, warnings)


_DOCUMENTS: dict[str, Callable[[WeekSheets, str, list[Fault]], bytes]] = {
    "routes.pdf": partial(week_pdf, sections=("worker", "office")),
    "routes.csv": lambda sheets, *_: csv_bytes([*sheets.days.values()]),
    "routes.ics": lambda sheets, _, warnings: calendar_bytes([*sheets.days.values()], warnings),
    "routes.zip": _zip,
    "patients.pdf": partial(week_pdf, sections=("patients",)),
    "rota.pdf": partial(week_pdf, sections=("rota",)),
    "all.pdf": partial(week_pdf, sections=("rota", "worker", "patients", "office")),
    "all.zip": _zip,
    "calendars.zip": lambda sheets, _, warnings: zip_with_warnings(
        calendars([*sheets.days.values()], warnings), warnings
    ),
}
