"""The edits that differ between two days, in words."""

from collections.abc import Iterator
from typing import Any

from hhc_core.model.columns import columns_of
from hhc_core.model.day import Day
from hhc_core.model.tables import TABLES, Constraint
from hhc_core.model.wording import listed, row_label

_MOST_ROWS_TOLD = 6


def day_differences(before: Day, after: Day) -> list[str]:
    found = [f"Settings: {told}" for told in _cells(before.settings, after.settings).values()]
    for table in TABLES:
        if getattr(before, table) != getattr(after, table):
            found += _table_differences(before, after, table)
    return found


def _table_differences(before: Day, after: Day, table: str) -> Iterator[str]:
    old, new = ({_key(row): row for row in getattr(day, table)} for day in (before, after))
    changed = {key: _cells(old[key], row) for key, row in new.items() if old.get(key, row) != row}
    for verb, day, rows in (
        ("Added", after, [row for key, row in new.items() if key not in old]),
        ("Removed", before, [row for key, row in old.items() if key not in new]),
    ):
        if len(rows) > _MOST_ROWS_TOLD:
            yield f"{verb} {len(rows)} rows of {table}"
        else:
            yield from (f"{verb}: {row_label(day, row)}" for row in rows)
    if len(changed) > _MOST_ROWS_TOLD:
        labels = dict.fromkeys(label.lower() for cells in changed.values() for label in cells)
        yield f"Changed {listed(labels)} in {len(changed)} rows of {table}"
    else:
        for key, cells in changed.items():
            yield f"{row_label(after, new[key])}: {'; '.join(cells.values())}"


def _key(row: Any) -> object:
    if isinstance(row, Constraint):
        return row.kind, row.cares
    return row.id if hasattr(row, "id") else (row.origin, row.destination)


def _cells(old: Any, new: Any) -> dict[str, str]:
    told = {}
    for column in columns_of(type(old)):
        was, now = (column.write(getattr(row, column.attribute)) for row in (old, new))
        if was != now:
            told[column.label] = f"{column.label.lower()} {was or 'blank'} → {now or 'blank'}"
    return told
