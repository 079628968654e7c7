"""One table as CSV."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from hhc_core.files.grid import Grid, check_size
from hhc_core.model.faults import Fault, InputError

_SEPARATORS = ",;\t|"
_LINES_TO_SNIFF = 25
# A spreadsheet would run these as formulas. An apostrophe in front keeps them text.
_FORMULA_LIKE = re.compile(r"'*(?:[=+@]|-(?![\d.]+$))")
_QUOTED_BY_FORMULA = re.compile(r'="([^"]*)"')  # How exports keep leading zeros from Excel.
_SPACE_AFTER_QUOTE = r'(?<=[^"]") +(?={}|$)'


def read_csv(name: str, text: str, is_header: Callable[[str], bool]) -> Grid:
    """`is_header` knows the columns' names, which tell the separator."""
    if declared := re.match(r'"?sep=([,;\t|])"?\r?\n', text):
        text = "\n" + text[declared.end() :]
    separator = declared[1] if declared else _separator(text[:100_000], is_header)
    lines = max(text.count("\n"), text.count("\r"))
    check_size(name, rows=lines, cells=text.count(separator) + lines)
    try:
        return _rows(name, text, separator)
    except InputError:
        tightened = re.sub(_SPACE_AFTER_QUOTE.format(re.escape(separator)), "", text, flags=re.M)
        return _rows(name, re.sub(r'" +\r', '"\r', tightened), separator)


def write_csv(grid: Grid) -> bytes:
    text = io.StringIO()
    guarded = ([f"'{cell}" if _FORMULA_LIKE.match(cell) else cell for cell in row] for row in grid)
    csv.writer(text, lineterminator="\n").writerows(guarded)
    content = text.getvalue()
    # Excel reads accents rightly only after a byte-order mark.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _rows(name: str, text: str, separator: str) -> Grid:
    lines = io.StringIO(text, newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    rows: list[list[str]] = []
    try:
        rows.extend([_unguarded(cell) for cell in row] for row in reader)
    except csv.Error as error:
        message = f"This is not valid CSV ({error}). Look for a stray quotation mark."
        raise InputError(Fault(message, name, len(rows) + 1)) from error
    check_size(name, columns=max(map(len, rows), default=0))
    return rows


def _unguarded(cell: str) -> str:
    if cell.startswith("=") and (quoted := _QUOTED_BY_FORMULA.fullmatch(cell)):
        return quoted[1]
    return cell[1:] if cell.startswith("'") and _FORMULA_LIKE.match(cell) else cell


def _separator(text: str, is_header: Callable[[str], bool]) -> str:
    """The one that sets most known headers apart, and otherwise gives the most even rows."""

    def merit(separator: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            reader = csv.reader(io.StringIO(text, newline=None), delimiter=separator)
            rows.extend(islice(filter(any, reader), _LINES_TO_SNIFF))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        known = max((sum(map(is_header, row)) for row in rows if len(row) > 1), default=0)
        return known, max((width * count for width, count in widths.items()), default=0)

    return max(_SEPARATORS, key=merit)
