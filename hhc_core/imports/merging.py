"""Merges new rows into a day, and tells what that changes."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.editing.differences import by_key, cell_differences
from hhc_core.model.editing.edits import relocated, without_references
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import TABLES, make_row
from hhc_core.model.text.sentences import row_label

_KEPT_WHERE_BLANK = ("lat", "lon", "x", "y", "found_as", "notes", "address", "phone")


@dataclass
class TableUpdate:
    """Rows hold only the columns that their file has, so the others keep their stored values."""

    rows: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    gone: dict[str, set[Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class RowChange:
    verb: str  # "Added", "Changed" or "Gone".
    table: str
    what: str
    detail: str = ""


def table_update(day: Day, tables: dict[str, list[dict[str, Any]]]) -> TableUpdate:
    """For tables in our own format, each of which is taken to be whole."""
    gone = {
        table: by_key(getattr(day, table)).keys()
        - by_key(_row(table, values) for values in rows).keys()
        for table, rows in tables.items()
        if table != "settings"
    }
    return TableUpdate(tables, gone)


def merged(day: Day, update: TableUpdate, *, keep_unlisted: bool = False) -> Day:
    """Raises InputError. A worker who is no longer listed goes off duty, and keeps their rules."""
    tables: dict[str, Any] = {}
    gone = {} if keep_unlisted else update.gone
    for table in TABLES:
        rows, listed = by_key(getattr(day, table)), update.rows.get(table, [])
        # An id that is listed twice gives two rows, which the day then refuses.
        for key, values in zip(by_key(_row(table, v) for v in listed), listed, strict=True):
            rows[key] = _updated(rows[key], values) if key in rows else _row(table, values)
        for key in gone.get(table, ()):
            if table == "workers":
                rows[key] = replace(rows[key], active=False)
            else:
                del rows[key]
        tables[table] = tuple(rows.values())
    given = {
        name: value for values in update.rows.get("settings", ()) for name, value in values.items()
    }
    if "extra" in given:
        given["extra"] = tuple((dict(day.settings.extra) | dict(given["extra"])).items())
    return Day(**without_references(tables, gone), settings=replace(day.settings, **given))


def changes(before: Day, after: Day) -> Iterator[RowChange]:
    if told := cell_differences(before.settings, after.settings):
        yield RowChange("Changed", "settings", "Settings", "; ".join(told.values()))
    for table in TABLES:
        old, new = (by_key(getattr(day, table)) for day in (before, after))
        for key, row in old.items():
            if key not in new:
                yield RowChange("Gone", table, row_label(before, row))
            elif new[key] != row:
                detail = "; ".join(cell_differences(row, new[key]).values())
                yield RowChange(
                    "Changed", table, row_label(after, new[key]), detail or "own columns"
                )
        yield from (
            RowChange("Added", table, row_label(after, new[k])) for k in new if k not in old
        )


def _row(table: str, values: dict[str, Any]) -> Any:
    return make_row(TABLES[table], values)


def _updated(row: Any, values: dict[str, Any]) -> Any:
    given = {n: v for n, v in values.items() if n not in _KEPT_WHERE_BLANK or v not in (None, "")}
    given["extra"] = tuple(sorted((dict(row.extra) | dict(values.get("extra", ()))).items()))
    stored = {column.attribute: getattr(row, column.attribute) for column in columns_of(type(row))}
    return relocated(row, make_row(type(row), stored | given))
