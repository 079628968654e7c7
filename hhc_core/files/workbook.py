"""Tables as the sheets of an .xlsx workbook."""

import datetime
import io
import warnings
from collections.abc import Iterable, Mapping
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from hhc_core.files.grid import Grid
from hhc_core.model.clock import exact_clock, number
from hhc_core.model.faults import Fault, InputError

HEADER_FILL = PatternFill("solid", fgColor="E3F0EF")
_TEXT_FORMAT = "@"
_SPREADSHEET_EPOCH = datetime.datetime(1899, 12, 31)  # Times past 24:00 come as dates from here.


def read_workbook(name: str, content: bytes) -> list[tuple[str, Grid]]:
    try:
        with warnings.catch_warnings(action="ignore"):  # Of styles that openpyxl does not know.
            results, formulas = _values(content, results=True), _values(content, results=False)
    except Exception as error:  # A damaged workbook fails in any of a dozen ways.
        raise InputError(Fault(f"“{name}” is damaged, or is not an .xlsx workbook.")) from error
    # A formula with no stored result counts as its own text, never as a blank.
    return [
        (
            title,
            [
                [_text(f if r is None else r) for r, f in zip(row, typed, strict=True)]
                for row, typed in zip(rows, formulas[title], strict=True)
            ],
        )
        for title, rows in results.items()
    ]


def _values(content: bytes, *, results: bool) -> dict[str, list[list[Any]]]:
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=results)
    sheets = {}
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers misstate them.
        sheets[sheet.title] = [[_value(cell) for cell in row] for row in sheet.iter_rows()]
    return sheets


def _value(cell: Any) -> Any:
    # A formula whose result is empty text is stored with no value, and with this type.
    return "" if cell.value is None and cell.data_type == "str" else cell.value


def _text(value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return number(value, 10)
        case datetime.datetime() if value.year <= 1900:
            return _text(value - _SPREADSHEET_EPOCH)
        case datetime.datetime():
            return value.isoformat(" ").removesuffix(" 00:00:00")
        case datetime.time():
            return _text(datetime.datetime.combine(_SPREADSHEET_EPOCH, value))
        case datetime.timedelta():
            return exact_clock(round(value.total_seconds()) / 60)
    return str(value)


def write_workbook(grids: Mapping[str, Grid]) -> bytes:
    book = empty_workbook()
    for title, grid in grids.items():
        sheet = book.create_sheet(title)
        for row_number, row in enumerate(grid, 1):
            put_row(sheet, row_number, row)
        for cell in sheet[1]:
            cell.font, cell.fill = Font(bold=True), HEADER_FILL
        for column, cells in enumerate(zip(*grid, strict=True), 1):
            dimension = sheet.column_dimensions[get_column_letter(column)]
            dimension.width = min(60, max(10, *(len(cell) + 2 for cell in cells)))
            dimension.number_format = _TEXT_FORMAT  # So that an id typed as 007 stays 007.
        sheet.freeze_panes = "A2"
    return workbook_bytes(book)


def empty_workbook() -> Workbook:
    book = Workbook()
    book.remove(book.worksheets[0])
    return book


def put_row(sheet: Worksheet, row: int, values: Iterable[str | float]) -> None:
    """Writes text as text, even where it looks like a formula."""
    for column, value in enumerate(values, 1):
        if value != "":
            cell = sheet.cell(row, column, value)
            if isinstance(value, str):
                cell.data_type, cell.number_format = "s", _TEXT_FORMAT


def workbook_bytes(book: Workbook) -> bytes:
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
