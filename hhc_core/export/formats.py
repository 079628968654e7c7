"""Every document by its name, and all of them as one zip."""

from collections.abc import Callable, Collection
from pathlib import Path

from hhc_core.export.flat import csv_bytes, geojson_bytes
from hhc_core.export.ics import calendar_bytes, calendars
from hhc_core.export.page import sheets_page
from hhc_core.export.pdf import TYPST_PAPERS, overview_pdf, patients_pdf, routes_pdf
from hhc_core.export.sheets import RouteSheets, route_sheets
from hhc_core.export.workbook import sheets_workbook
from hhc_core.files.archive import zip_bytes
from hhc_core.files.disk import write_file
from hhc_core.files.uhhc import solution_bytes
from hhc_core.geo.legs import travel_of
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan

PAPERS = tuple(TYPST_PAPERS)
Writer = Callable[
    [RouteSheets, str, list[Fault]], bytes
]  # The paper, and a list to add warnings to.


def write_sheets(
    day: Day,
    plan: Plan,
    path: str | Path,
    *,
    what: str = "routes",
    worker: str = "",
    patient: str = "",
    since: Plan | None = None,
    paper: str = "a4",
) -> tuple[Fault, ...]:
    """Writes the format that the extension names, and returns warnings. Raises InputError.

    A plan that breaks a rule is marked on every sheet.
    """
    path, warnings = Path(path), list[Fault]()
    if what == "uhhc":
        if worker or patient or since:
            raise InputError(Fault("A UHHC solution holds the whole plan, and not a part of it."))
        return _write_uhhc(day, plan, path)
    name = document_name("patients" if patient else what, path, [*DOCUMENTS, "uhhc.json"])
    check_paper(paper)
    sheets = route_sheets(day, plan, since)
    sheets = (
        sheets.for_patient(patient) if patient else sheets.for_worker(worker) if worker else sheets
    )
    write_file(path, DOCUMENTS[name](sheets, paper, warnings))
    return tuple(dict.fromkeys(warnings))


def document_name(what: str, path: Path, names: Collection[str]) -> str:
    """The one of `names` that a kind of document and a file's extension give."""
    if (name := f"{what}{path.suffix.lower()}") in names:
        return name
    if endings := [Path(other).suffix for other in names if Path(other).stem == what]:
        raise InputError(Fault(f"“{path.name}” must end in {', '.join(endings)}."))
    *kinds, last = dict.fromkeys(Path(other).stem for other in names)
    raise InputError(Fault(f"“{what}” is not {', '.join(kinds)} or {last}."))


def check_paper(paper: str) -> None:
    if paper not in PAPERS:
        raise InputError(Fault(f"The paper must be {' or '.join(PAPERS)}."))


def zip_with_warnings(files: dict[str, bytes], warnings: list[Fault]) -> bytes:
    told = "".join(f"{warning}\n" for warning in dict.fromkeys(warnings))
    return zip_bytes(files | {"warnings.txt": told.encode()} if told else files)


def _write_uhhc(day: Day, plan: Plan, path: Path) -> tuple[Fault, ...]:
    document_name("uhhc", path, ["uhhc.json"])
    write_file(path, solution_bytes(day, plan, travel_of(day, plan)))
    visits = plan.visits()
    missing = (c.id for c in day.active_cares if c.id not in visits and not c.is_optional)
    return tuple(Fault(f"“{care}” is left out, which UHHC does not allow.") for care in missing)


def _everything(sheets: RouteSheets, paper: str, warnings: list[Fault]) -> bytes:
    """What needs a date or positions that the day lacks is left out, with a warning."""
    files: dict[str, bytes] = {}
    for name, write in DOCUMENTS.items():
        try:
            if name == "routes.ics":
                files |= calendars([sheets], warnings, "calendars/")
            elif name != "routes.zip" and (sheets.is_for_the_office or name.startswith("routes")):
                files[name] = write(sheets, paper, warnings)
        except InputError as error:
            warnings.append(Fault(f"Left out of the zip: {error}"))
    return zip_with_warnings(files, warnings)


DOCUMENTS: dict[str, Writer] = {
    "routes.pdf": routes_pdf,
    "patients.pdf": patients_pdf,
    "overview.pdf": overview_pdf,
    "routes.xlsx": lambda sheets, *_: sheets_workbook(sheets),
    "routes.html": lambda sheets, *_: sheets_page(sheets),
    "routes.csv": lambda sheets, *_: csv_bytes([sheets]),
    "routes.ics": lambda sheets, _, warnings: calendar_bytes([sheets], warnings),
    "routes.geojson": lambda sheets, *_: geojson_bytes(sheets),
    "routes.zip": _everything,
}
