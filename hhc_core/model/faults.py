"""What is wrong with an input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

FIRST_ROW = 2  # Rows are numbered as in a spreadsheet, where the header is row 1.


@dataclass(frozen=True)
class Fault:
    """An error or a warning, with as much of its place as is known."""

    message: str
    table: str = ""
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        parts = (
            self.table,
            self.row and f"row {self.row}",
            self.column and f"column {self.column}",
        )
        place = ", ".join(part for part in parts if part)
        return f"{place}: {self.message}" if place else self.message


class InputError(ValueError):
    """Input that cannot be used. `faults` holds everything that was found wrong."""

    def __init__(self, *faults: Fault, warnings: Iterable[Fault] = ()) -> None:
        super().__init__("\n".join(map(str, faults)))
        self.faults = faults
        self.warnings = tuple(warnings)


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the known word nearest to a misspelt one, or nothing."""
    spellings = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), spellings, n=1, cutoff=0.7)
    return f" Did you mean “{spellings[matches[0]]}”?" if matches else ""
