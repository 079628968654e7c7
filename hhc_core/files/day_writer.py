"""From a Day to grids of text."""

from collections.abc import Sequence
from typing import Any

from hhc_core.files.grid import Grid
from hhc_core.model.day import Day
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import REQUIRED_TABLES, TABLES, WEEK_TABLES, Settings


def day_grids(day: Day, *, every_column: bool = False) -> dict[str, Grid]:
    """Unless `every_column`, what holds only defaults is left out, to keep the tables small."""
    groups = {"", "week" * day.recurs} if every_column else set()
    grids = {
        table: _table_grid(row_type, getattr(day, table), groups)
        for table, row_type in TABLES.items()
        if "week" * (table in WEEK_TABLES) in groups
        or table in REQUIRED_TABLES
        or getattr(day, table)
    }
    settings = [
        (column.header, column.write(value))
        for column in columns_of(Settings)
        if (value := getattr(day.settings, column.attribute)) != column.default
        or column.group in groups
    ]
    if settings or day.settings.extra:
        grids["settings"] = [("name", "value"), *settings, *day.settings.extra]
    return grids


def _table_grid(row_type: type, rows: Sequence[Any], groups: set[str]) -> Grid:
    columns = [
        column
        for column in columns_of(row_type)
        if column.group in groups
        or column.required
        or any(getattr(row, column.attribute) != column.default for row in rows)
    ]
    extras = sorted({header for row in rows for header, _ in row.extra})
    body = [
        [column.write(getattr(row, column.attribute)) for column in columns]
        + [dict(row.extra).get(header, "") for header in extras]
        for row in rows
    ]
    return [[column.header for column in columns] + extras, *body]
