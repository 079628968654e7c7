"""From a Day to grids of text."""

from collections.abc import Callable, Sequence
from typing import Any, Literal

from hhc_core.files.grid import Grid
from hhc_core.model.day import Day
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.schema.headers import column_named, marked_as_own
from hhc_core.model.tables import REQUIRED_TABLES, TABLES, WEEK_TABLES, Settings

# Which columns are written even though they hold only defaults. The basic ones are those that the
# format has always had, so that a workbook does not grow wider with every release.
Unused = Literal["none", "basic", "all"]


def day_grids(day: Day, *, unused: Unused = "none") -> dict[str, Grid]:
    groups = set() if unused == "none" else {"", "week" * (day.recurs or unused == "all")}

    def is_offered(column: Column) -> bool:
        return column.group in groups and (unused == "all" or not column.since)

    grids = {
        table: _table_grid(row_type, getattr(day, table), is_offered)
        for table, row_type in TABLES.items()
        if "week" * (table in WEEK_TABLES) in groups
        or table in REQUIRED_TABLES
        or getattr(day, table)
    }
    settings = [
        (column.header, column.write(value))
        for column in columns_of(Settings)
        if (value := getattr(day.settings, column.attribute)) != column.default
        or is_offered(column)
    ]
    own = _own_headers(Settings, [day.settings])
    settings += [(own[name], text) for name, text in day.settings.extra]
    if settings:
        grids["settings"] = [("name", "value"), *settings]
    return grids


def _table_grid(row_type: type, rows: Sequence[Any], is_offered: Callable[[Column], bool]) -> Grid:
    columns = [
        column
        for column in columns_of(row_type)
        if is_offered(column)
        or column.required
        or any(getattr(row, column.attribute) != column.default for row in rows)
    ]
    extras = _own_headers(row_type, rows)
    body = [
        [column.write(getattr(row, column.attribute)) for column in columns]
        + [dict(row.extra).get(header, "") for header in extras]
        for row in rows
    ]
    return [[column.header for column in columns] + list(extras.values()), *body]


def _own_headers(row_type: type, rows: Sequence[Any]) -> dict[str, str]:
    """How each of the user's own headers is written, so that it is read back as their own."""
    headers = sorted({header for row in rows for header, _ in row.extra})
    return {h: marked_as_own(h, headers) if column_named(row_type, h)[0] else h for h in headers}
