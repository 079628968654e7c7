"""Tables as the sheets of an .xlsx workbook."""

import io
import re
import warnings
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from hhc_core.files.archive import opened_zip, unpacked
from hhc_core.files.grid import Grid, NamedGrid, cell_text, check_size
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema import limits

HEADER_FILL = PatternFill("solid", fgColor="E3F0EF")
_KIND = "an .xlsx workbook"
_TEXT_FORMAT = "@"
_MANY_TAGS = 500_000
_PADDED = re.compile(r"(0+)(?:\.(0+))?")
_CELL, _FORMULA = re.compile(rb"<(?:\w+:)?(?:c|si|xf)[ >/]"), re.compile(rb"<(?:\w+:)?f[ >/]")


@dataclass(frozen=True)
class Survey:
    """What a look at a workbook's XML tells, before anything is parsed."""

    has_formulas: bool
    is_large: bool  # Parsing it may take more memory than this process should give.


def survey_workbook(name: str, content: bytes) -> Survey:
    """Refuses a workbook that is over the limits."""
    with opened_zip(name, content, _KIND) as archive:
        has_formulas, cells, tags = False, 0, 0
        for entry in archive.infolist():
            part = unpacked(archive, entry)
            has_formulas |= bool(_FORMULA.search(part))
            cells += sum(1 for _ in _CELL.finditer(part))
            check_size(name, cells=cells)
            tags += (own := part.count(b"<"))
            if own > _MANY_TAGS and not re.search("sheet|strings|calcchain", entry.filename, re.I):
                message = (
                    f"Its {entry.filename} has over {_MANY_TAGS:,} entries, which is the limit."
                )
                raise InputError(Fault(message, name))
    return Survey(has_formulas, is_large=tags > _MANY_TAGS)


def read_workbook(name: str, content: bytes, survey: Survey) -> list[NamedGrid]:
    with (
        opened_zip(name, content, _KIND),  # It also words the errors of a damaged file.
        warnings.catch_warnings(action="ignore"),  # Of styles that openpyxl does not know.
    ):
        results = _texts(name, content, results=True)
        formulas = _texts(name, content, results=False) if survey.has_formulas else results
        # A formula with no stored result counts as its own text, never as a blank.
        return [
            (
                title,
                [
                    list(map(_first_known, row, typed))
                    for row, typed in zip(rows, formulas[title], strict=False)
                ],
            )
            for title, rows in results.items()
        ]


def _first_known(result: str | None, typed: str | None) -> str:
    return (typed or "") if result is None else result


def _texts(name: str, content: bytes, *, results: bool) -> dict[str, list[list[str | None]]]:
    book = load_workbook(io.BytesIO(content), read_only=True, data_only=results)
    sheets: dict[str, list[list[str | None]]] = {}
    cells = 0
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # Some writers misstate them.
        rows = sheets[sheet.title] = []
        for number, row in enumerate(sheet.iter_rows(), 1):
            cells += len(row) or number > limits.ROWS
            check_size(name, cells=cells)
            filled = [place for place, cell in enumerate(row, 1) if cell.value is not None]
            if filled:
                check_size(name, rows=number, columns=filled[-1])
            rows.append([_text(cell) for cell in row[: limits.COLUMNS]])
    return sheets


def _text(cell: Any) -> str | None:
    if cell.value is None:
        # A formula whose result is empty text is stored with no value, and with this type.
        return "" if cell.data_type == "str" else None
    if cell.data_type == "n" and (shown := _PADDED.fullmatch(cell.number_format or "")):
        whole, decimals = len(shown[1]), len(shown[2] or "")
        if round(cell.value, decimals) == cell.value:  # 7 shown as 007, or 8.3 as 08.30.
            return f"{cell.value:0{whole + decimals + bool(decimals)}.{decimals}f}"
    return cell_text(cell.value)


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
