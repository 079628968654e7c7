"""One table as CSV."""

import codecs
import csv
import io
import re

from hhc_core.files.grid import Grid
from hhc_core.model.faults import Fault, InputError

_SEPARATORS = ",;\t|"
_WORD = re.compile(r"\s*[A-Za-z_ ]+\s*")
_LINES_TO_SNIFF = 20
# A spreadsheet would run these as formulas. An apostrophe in front keeps them text.
_FORMULA_LIKE = re.compile(r"'*(?:[=+@]|-(?![\d.]+$))")


def read_csv(name: str, content: bytes, warnings: list[Fault]) -> Grid:
    text = _decode(name, content, warnings)
    declared = re.match(r"sep=(.)\r?\n", text)
    if declared:
        text = "\n" + text[declared.end() :]
    reader = csv.reader(
        io.StringIO(text, newline=None),
        delimiter=declared[1] if declared else _separator(text),
        skipinitialspace=True,
        strict=True,
    )
    rows: list[list[str]] = []
    try:
        rows.extend([_unguarded(cell) for cell in row] for row in reader)
    except csv.Error as error:
        message = f"This is not valid CSV ({error}). Look for a stray quotation mark."
        raise InputError(Fault(message, name, len(rows) + 1)) from error
    return rows


def write_csv(grid: Grid) -> bytes:
    text = io.StringIO()
    guarded = ([f"'{cell}" if _FORMULA_LIKE.match(cell) else cell for cell in row] for row in grid)
    csv.writer(text, lineterminator="\n").writerows(guarded)
    content = text.getvalue()
    # Excel reads accents rightly only after a byte-order mark.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA_LIKE.match(cell) else cell


def _decode(name: str, content: bytes, warnings: list[Fault]) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if is_utf16 else "utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
        message = "This file is not UTF-8, and was read as Western European. Check its accents."
        warnings.append(Fault(message, name))
    if "\0" in text:
        raise InputError(Fault("This is not a text file. Save it as “CSV UTF-8”.", name))
    return text


def _separator(text: str) -> str:
    """The one that splits the header into most words. Lists put `;` in the other rows."""
    lines = [line.replace('"', "") for line in text.splitlines()[:_LINES_TO_SNIFF]]

    def words_in_first_split_line(separator: str) -> tuple[int, int]:
        for number, line in enumerate(lines):
            words = sum(bool(_WORD.fullmatch(cell)) for cell in line.split(separator))
            if words > 1:
                return -number, words
        return -len(lines), 0

    return max(_SEPARATORS, key=words_in_first_split_line)
