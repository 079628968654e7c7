"""How a list is laid out: proposed from its headers, and corrected by the user."""

import datetime
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hhc_core.files.grid import Grid
from hhc_core.imports.meanings import MEANINGS_OF, PART_MEANINGS, REPEATABLE, meaning_of, unit_of
from hhc_core.imports.values import date_and_time
from hhc_core.model.schema.cells import tidy
from hhc_core.model.text.dates import date_readings
from hhc_core.model.text.vocabulary import folded

_MOST_TITLE_ROWS = 25
_OF_VISITS = {"care", "duration", "earliest", "window", "people", "pair", *PART_MEANINGS[::2]}
_STAFF_FILE = re.compile(
    "staff|worker|carer|employee|personal|personnel|mitarbeiter|intervenant|equipe|team"
)
_DATED = ("when", "start", "end", "earliest", "latest", "first_date", "last_date")
_PLAUSIBLE_MINUTES = (9, 299)  # For the longest visit of a list.


@dataclass(frozen=True, kw_only=True)
class Layout:
    kind: str  # A key of MEANINGS_OF, or empty where the headers do not tell.
    header: int  # Counts rows from 0.
    meanings: tuple[str, ...]  # Empty for a column that is not used.
    unit: float | None = None  # Minutes in a duration's bare number, where no header says.
    is_day_first: bool | None = None


@dataclass(frozen=True)
class LayoutQuestion:
    """`answers` are values for one field of the Layout, each with its words."""

    field: str
    text: str
    answers: tuple[tuple[object, str], ...]


def propose(name: str, grid: Grid, header: int | None = None, kind: str = "") -> Layout:
    if header is None:
        top = [{meaning_of(tidy(cell)) for cell in row} - {""} for row in grid[:_MOST_TITLE_ROWS]]
        header = max(range(len(top)), key=lambda line: len(top[line]), default=0)
    found = [meaning_of(cell) for cell in headers_of(grid, header)]
    kind = kind or _kind(name, set(found))
    return Layout(kind=kind, header=header, meanings=tuple(_fitted(grid, header, found, kind)))


def who_of(kind: str) -> str:
    """Whom a row of this kind of list is about."""
    return "worker" if kind == "staff" else "patient"


def headers_of(grid: Grid, header: int) -> list[str]:
    """One for every column that has text, even below a blank header."""
    row = [tidy(cell) for cell in grid[header]] if header < len(grid) else []
    widths = (
        place for cells in grid[header:] for place, cell in enumerate(cells, 1) if cell.strip()
    )
    width = max(widths, default=0)
    return row[:width] + [""] * (width - len(row))


def fingerprint(grid: Grid, header: int) -> str:
    """The same for tomorrow's export. It holds no text, since a header may be a patient's row."""
    names = (
        "date" if meaning_of(cell) == "dated" else folded(cell) for cell in headers_of(grid, header)
    )
    return hashlib.sha256("|".join(names).encode()).hexdigest()[:16]


def settled(grid: Grid, layout: Layout) -> Layout:
    """With the order of day and month, where any date in the list shows it."""
    dates = _dates(grid, layout)
    fits = [all(readings[order] for readings in dates) for order in (0, 1)]
    return replace(layout, is_day_first=fits[0]) if fits[0] != fits[1] else layout


def questions(grid: Grid, layout: Layout) -> Iterator[LayoutQuestion]:
    """What the list itself leaves open, whether or not the layout answers it."""
    if not layout.kind:
        yield LayoutQuestion(
            "kind", "The headers do not say whether this lists visits or staff.", ()
        )
    if settled(grid, replace(layout, is_day_first=None)).is_day_first is None:
        for day_first, month_first in _dates(grid, layout):
            if day_first and month_first and day_first != month_first:
                words = [f"{date.day} {date:%B %Y}" for date in (day_first, month_first)]
                text = f"Nothing shows whether day or month comes first: {words[0]} or {words[1]}."
                yield LayoutQuestion("is_day_first", text, ((True, words[0]), (False, words[1])))
                break
    lengths = ("duration",) if "duration" in layout.meanings else PART_MEANINGS
    if first := next((meaning for meaning in layout.meanings if meaning in lengths), None):
        title = headers_of(grid, layout.header)[layout.meanings.index(first)]
        cells = _column_cells(grid, layout, lengths)
        numbers = [float(c.replace(",", ".")) for c in cells if re.fullmatch(r"\d+([.,]\d+)?", c)]
        low, high = _PLAUSIBLE_MINUTES
        if numbers and not unit_of(title) and (max(numbers) < low or min(numbers) > high):
            text = f"“{title}” names no unit, and {numbers[0]:g} is unlikely to be minutes."
            yield LayoutQuestion("unit", text, ((1, "Minutes"), (60, "Hours"), (1 / 60, "Seconds")))


def _kind(name: str, found: set[str]) -> str:
    has_times = bool(
        found & {*_OF_VISITS, "start", "preferred_start", "dated", *PART_MEANINGS}
    ) or any("weekday" in m for m in found)
    if found & {"patient", "patient_id"}:
        return "visits" if has_times else "patients"
    if found & (_OF_VISITS - {"duration"}):
        return "visits"
    if found & {"worker", "worker_id", "transport", "pause"} or _STAFF_FILE.search(folded(name)):
        return "staff"
    if "duration" in found and found & {"start", "when"}:
        return "visits"
    return "staff" if "skills" in found else "visits" * ("duration" in found)


def _fitted(grid: Grid, header: int, found: list[str], kind: str) -> Iterator[str]:
    """Settles the headers whose meaning depends on the kind of list."""
    who = who_of(kind)
    special = {"name": "last_name" if "first_name" in found else who}
    if who in found:
        special["name"] = "care" if kind == "visits" and "care" not in found else ""
    if kind == "staff":
        special |= {
            "id": "worker_id",
            "duration": "start" * ("start" not in found),
            "part1": "pause",
        }
    elif kind == "patients" or not {"patient", "name", "last_name"} & set(found):
        special["id"] = "patient_id"
    if (
        "first_date" in found
        and not {"when", "repeats", "times_a_week", "weekday0"} & set(found)
        and not _has_periods(grid, header, found)
    ):
        special |= {"first_date": "when", "last_date": ""}  # “Start date” beside “Start time”.
    taken: set[str] = set()
    for place, meaning in enumerate(found):
        meaning = special.get(meaning, meaning)
        cells = {row[place].strip() for row in grid[header + 1 :] if place < len(row)} - {""}
        if meaning == "worker" and kind == "visits" and cells and cells <= set("1234"):
            meaning = "people"
        is_free = meaning not in taken or meaning in (*REPEATABLE, "when")
        taken.add(meaning)
        yield meaning if is_free and meaning in MEANINGS_OF.get(kind, ()) else ""


def _has_periods(grid: Grid, header: int, found: list[str]) -> bool:
    """Whether “End date” ends a series of visits, and not one visit."""
    if "last_date" not in found:
        return False
    for row in grid[header + 1 :]:
        cells = [*row, *[""] * len(found)]
        first, last = (
            [
                date
                for date in date_readings(date_and_time(cells[found.index(m)].strip())[0])
                if date
            ]
            for m in ("first_date", "last_date")
        )
        if first and all((end - start).days not in (0, 1) for start in first for end in last):
            return True
    return False


def _column_cells(grid: Grid, layout: Layout, meanings: tuple[str, ...]) -> list[str]:
    places = [place for place, meaning in enumerate(layout.meanings) if meaning in meanings]
    rows = grid[layout.header + 1 :]
    return list(
        dict.fromkeys(row[place].strip() for row in rows for place in places if place < len(row))
    )


def _dates(grid: Grid, layout: Layout) -> list[tuple[datetime.date | None, datetime.date | None]]:
    texts = [date_and_time(cell)[0] for cell in _column_cells(grid, layout, _DATED)]
    titles = zip(headers_of(grid, layout.header), layout.meanings, strict=False)
    texts += [title for title, meaning in titles if meaning == "dated"]
    texts += [
        filled[0] for row in grid if len(filled := [c.strip() for c in row if c.strip()]) == 1
    ]
    return [readings for text in dict.fromkeys(texts) if any(readings := date_readings(text))]
