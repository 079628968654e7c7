"""Route sheets as a workbook: an overview, then a sheet for each worker."""

import re
from collections.abc import Iterable, Sequence

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from hhc_core.export.sheets import RouteSheets
from hhc_core.files.workbook import HEADER_FILL, empty_workbook, put_row, workbook_bytes

_COLUMNS = {
    "number": ("No.", 5),
    "time": ("Time", 14),
    "where": ("Where", 24),
    "what": ("Care", 22),
    "address": ("Address", 34),
    "phone": ("Phone", 16),
    "window": ("May start", 14),
    "company": ("With", 22),
    "drive": ("Travel", 9),
    "notes": ("Notes", 40),
}
_HEADER_ROW = 4
_LONGEST_TITLE = 26  # Excel allows 31 characters, and a number may be added.


def sheets_workbook(sheets: RouteSheets) -> bytes:
    book = empty_workbook()
    overview: list[Sequence[str]] = [
        (s.name, s.shift, "\n".join(filter(None, (s.hours, s.totals)))) for s in sheets.sheets
    ]
    overview += [(care, "Left out", reason) for care, reason in sheets.left_out]
    overview += [("", "Broken rule", sentence) for sentence in sheets.broken]
    overview += [("", "Notice", notice) for notice in sheets.notices]
    overview += [
        (care, "Optional", f"Not planned. {why}") for care, why in sheets.optional_left_out
    ]
    source = f"Travel times come from {sheets.travel_source}."
    if sheets.is_for_the_office:
        _add(book, sheets, "Overview", source, [("Who", 34), ("Shift", 14), ("Day", 90)], overview)
    for sheet in sheets.sheets:
        rows = [[getattr(line, field) for field in _COLUMNS] for line in sheet.lines]
        _add(
            book,
            sheets,
            sheet.name,
            " · ".join(filter(None, (f"Shift {sheet.shift}", sheet.totals, sheet.hours))),
            _COLUMNS.values(),
            rows,
        )
        book.worksheets[-1].sheet_properties.tabColor = sheet.colour[1:]
    return workbook_bytes(book)


def _add(
    book: Workbook,
    sheets: RouteSheets,
    title: str,
    subtitle: str,
    columns: Iterable[tuple[str, int]],
    rows: Iterable[Sequence[str]],
) -> None:
    page = book.create_sheet(
        re.sub(r"[\\/*?:\[\]\s]", " ", title)[:_LONGEST_TITLE].strip("' ") or "Worker"
    )
    headers, widths = zip(*columns, strict=True)
    heading = " · ".join(filter(None, (title, sheets.dateline)))
    for number, row in enumerate(([heading], [subtitle], [sheets.warning], headers, *rows), 1):
        put_row(page, number, row)
        for cell in page[number] if number >= _HEADER_ROW else ():
            cell.alignment = Alignment(wrap_text=True, vertical="top")
    page["A1"].font = Font(bold=True, size=14)
    if sheets.warning:
        page["A3"].font, page["A3"].fill = (
            Font(bold=True, color="B00020"),
            PatternFill("solid", fgColor="FDE7E9"),
        )
    for cell in page[_HEADER_ROW]:
        cell.font, cell.fill = Font(bold=True), HEADER_FILL
    for column, width in enumerate(widths, 1):
        page.column_dimensions[get_column_letter(column)].width = width
    page.freeze_panes = f"A{_HEADER_ROW + 1}"
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.sheet_properties.pageSetUpPr.fitToPage = True
