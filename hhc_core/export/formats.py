"""Writes route sheets in the format that a file's extension names."""

from pathlib import Path

from hhc_core.export.page import sheets_page
from hhc_core.export.sheets import route_sheets
from hhc_core.export.workbook import sheets_workbook
from hhc_core.files.disk import write_file
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan

_WRITERS = {".xlsx": sheets_workbook, ".html": sheets_page}


def write_sheets(day: Day, plan: Plan, path: str | Path) -> None:
    """A plan that breaks a rule is marked on every sheet. Raises InputError."""
    path = Path(path)
    if (writer := _WRITERS.get(path.suffix.lower())) is None:
        raise InputError(Fault(f"“{path.name}” must end in {' or '.join(_WRITERS)}."))
    write_file(path, writer(route_sheets(day, plan)))
