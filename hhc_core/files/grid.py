"""What every kind of file is reduced to before it is understood: named grids of text."""

import datetime
import re
from collections.abc import Sequence

from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema import limits
from hhc_core.model.schema.cells import tidy
from hhc_core.model.text.clock import exact_clock, number
from hhc_core.model.text.vocabulary import folded_words, means

Grid = Sequence[Sequence[str]]
NamedGrid = tuple[str, Grid]

_SPREADSHEET_EPOCH = datetime.datetime(1899, 12, 31)  # Times past 24:00 come as dates from here.
_AMOUNT = re.compile(r"[-+\d\s.,:h]*(min)?")


def plain_name(text: str) -> str:
    """A table's or a column's name, whatever its letter case and spacing."""
    return re.sub(r"[\s-]+", "_", tidy(text).casefold())


def is_total(row: Sequence[str]) -> bool:
    """A word such as “Total”, and otherwise nothing but amounts."""
    words = [cell for cell in row if not _AMOUNT.fullmatch(cell)]
    if len(words) != 1:
        return False
    first, *more = folded_words(words[0]) or [""]
    is_label = len(more) < 2 or sum(map(bool, row)) < 3  # Total Care Ltd has a time and a duration.
    return means("total", words[0]) or (means("total", first) and is_label)


def check_size(name: str, *, rows: int = 0, columns: int = 0, cells: int = 0) -> None:
    for count, most, what in (
        (rows, limits.ROWS, "rows"),
        (columns, limits.COLUMNS, "columns"),
        (cells, limits.CELLS, "cells"),
    ):
        if count > most:
            raise InputError(Fault(f"It has more than {most:,} {what}, which is the limit.", name))


def cell_text(value: object) -> str:
    """A spreadsheet's cell, as a CSV file would have it."""
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case float():
            return number(value, 10)
        case datetime.datetime() if value.year <= 1900:
            return cell_text(value - _SPREADSHEET_EPOCH)
        case datetime.datetime():
            nearest = (value + datetime.timedelta(seconds=0.5)).replace(microsecond=0)
            return nearest.isoformat(" ").removesuffix(" 00:00:00")
        case datetime.time():
            return cell_text(datetime.datetime.combine(_SPREADSHEET_EPOCH, value))
        case datetime.timedelta():
            return exact_clock(round(value.total_seconds()) / 60)
    return str(value)
