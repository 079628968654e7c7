"""Every document by its name, and all of them as one zip."""

from collections.abc import Callable
from itertools import chain, count
from pathlib import Path

from hhc_core.export.flat import csv_bytes, geojson_bytes
from hhc_core.export.ics import calendar_bytes
from hhc_core.export.page import sheets_page
from hhc_core.export.pdf import TYPST_PAPERS, overview_pdf, patients_pdf, routes_pdf
from hhc_core.export.sheets import RouteSheets, route_sheets
from hhc_core.export.workbook import sheets_workbook
from hhc_core.files.archive import zip_bytes
from hhc_core.files.disk import file_stem, write_file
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
    name = f"{'patients' if patient else what}{path.suffix.lower()}"
    if name not in DOCUMENTS:
        stem = name.partition(".")[0]
        known = ", ".join(Path(other).suffix for other in DOCUMENTS if other.startswith(f"{stem}."))
        cause = (
            f"“{path.name}” must end in {known}."
            if known
            else f"“{what}” is not routes, patients, overview or uhhc."
        )
        raise InputError(Fault(cause))
    if paper not in PAPERS:
        raise InputError(Fault(f"The paper must be {' or '.join(PAPERS)}."))
    sheets = route_sheets(day, plan, since)
    sheets = (
        sheets.for_patient(patient) if patient else sheets.for_worker(worker) if worker else sheets
    )
    write_file(path, DOCUMENTS[name](sheets, paper, warnings))
    return tuple(dict.fromkeys(warnings))


def _write_uhhc(day: Day, plan: Plan, path: Path) -> tuple[Fault, ...]:
    if path.suffix.lower() != ".json":
        raise InputError(Fault(f"“{path.name}” must end in .json."))
    write_file(path, solution_bytes(day, plan, travel_of(day, plan)))
    visits = plan.visits()
    missing = (c.id for c in day.active_cares if c.id not in visits and not c.is_optional)
    return tuple(Fault(f"“{care}” is left out, which UHHC does not allow.") for care in missing)


def calendars(sheets: RouteSheets, warnings: list[Fault]) -> dict[str, bytes]:
    files: dict[str, bytes] = {}
    taken: set[str] = set()  # Some file systems ignore letter case.
    for sheet in sheets.sheets:
        name = file_stem(sheet.name)
        stems = chain([name], (f"{name}-{number}" for number in count(1)))
        stem = next(stem for stem in stems if stem.casefold() not in taken)
        taken.add(stem.casefold())
        files[f"{stem}.ics"] = calendar_bytes([sheets.for_worker(sheet.worker)], warnings)
    return files


def _everything(sheets: RouteSheets, paper: str, warnings: list[Fault]) -> bytes:
    """What needs a date or positions that the day lacks is left out, with a warning."""
    files: dict[str, bytes] = {}
    for name, write in DOCUMENTS.items():
        try:
            if name == "routes.ics":
                files |= {
                    f"calendars/{own}": ics for own, ics in calendars(sheets, warnings).items()
                }
            elif name != "routes.zip" and (sheets.is_for_the_office or name.startswith("routes")):
                files[name] = write(sheets, paper, warnings)
        except InputError as error:
            warnings.append(Fault(f"Left out of the zip: {error}"))
    if warnings:
        files["warnings.txt"] = "".join(
            f"{warning}\n" for warning in dict.fromkeys(warnings)
        ).encode()
    return zip_bytes(files)


DOCUMENTS: dict[str, Writer] = {
    "routes.pdf": routes_pdf,
    "patients.pdf": patients_pdf,
    "overview.pdf": overview_pdf,
    "routes.xlsx": lambda sheets, *_: sheets_workbook(sheets),
    "routes.html": lambda sheets, *_: sheets_page(sheets),
    "routes.csv": lambda sheets, *_: csv_bytes(sheets),
    "routes.ics": lambda sheets, _, warnings: calendar_bytes([sheets], warnings),
    "routes.geojson": lambda sheets, *_: geojson_bytes(sheets),
    "routes.zip": _everything,
}
