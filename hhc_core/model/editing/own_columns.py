"""A user's own columns whose names have since come to mean something, and putting them to use."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.schema.columns import Column
from hhc_core.model.schema.headers import column_named, unmarked
from hhc_core.model.tables import TABLES, Settings
from hhc_core.model.text.amounts import as_written


@dataclass(frozen=True)
class OwnCell:
    row: Any
    text: str
    value: Any = None
    objection: str = ""  # Why it cannot be used, in which case it stays the user's own text.


@dataclass(frozen=True)
class UsableColumn:
    table: str
    header: str  # The user's.
    column: Column  # Ours.
    cells: tuple[OwnCell, ...]


def usable_columns(day: Day) -> Iterator[UsableColumn]:
    """Those with at least one value that could be used."""
    for table in (*TABLES, "settings"):
        for header in sorted({header for row in _rows(day, table) for header, _ in row.extra}):
            found = _usable(day, table, header)
            if found and not all(cell.objection for cell in found.cells):
                yield found


def start_using(day: Day, table: str, header: str) -> Day:
    """Moves each value that can be read into our column. Raises InputError."""
    if (found := _usable(day, table, header)) is None:
        return day
    changed = {
        cell.row: replace(
            cell.row,
            extra=tuple(own for own in cell.row.extra if own != (header, cell.text)),
            **{found.column.attribute: cell.value},
        )
        for cell in found.cells
        if not cell.objection
    }
    rows = tuple(changed.get(row, row) for row in _rows(day, table))
    tables: dict[str, Any] = {table: rows[0] if table == "settings" else rows}
    return replace(day, **tables)


def _rows(day: Day, table: str) -> tuple[Any, ...]:
    return (day.settings,) if table == "settings" else getattr(day, table)


def _usable(day: Day, table: str, header: str) -> UsableColumn | None:
    column, unit = column_named(TABLES.get(table, Settings), unmarked(header))
    if column is None or not column.since:
        return None
    texts = ((row, dict(row.extra).get(header)) for row in _rows(day, table))
    cells = tuple(_cell(row, column, header, text, unit) for row, text in texts if text)
    return UsableColumn(table, header, column, cells)


def _cell(row: Any, column: Column, header: str, text: str, unit: float | None) -> OwnCell:
    if (value := getattr(row, column.attribute)) != column.default:
        return OwnCell(row, text, objection=f"It is already set to {column.write(value)}.")
    try:
        return OwnCell(row, text, as_written(column, header, text, unit))
    except ValueError as error:
        return OwnCell(row, text, objection=str(error))
