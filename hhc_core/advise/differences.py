"""The edits that differ between two days: told in words, or made again on a third."""

from collections.abc import Iterator
from dataclasses import replace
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


def rebased(old: Day, edited: Day, new: Day) -> Day:
    """`new`, with the edits that made `edited` from `old`. Raises InputError where they clash."""
    tables: dict[str, Any] = {"settings": _with_cells(old.settings, edited.settings, new.settings)}
    for table in TABLES:
        was, mine, now = ({_key(row): row for row in getattr(d, table)} for d in (old, edited, new))
        kept = {k: row for k, row in now.items() if k in mine or k not in was}
        kept |= {k: _with_cells(was[k], mine[k], row) for k, row in kept.items() if k in was}
        kept |= {k: row for k, row in mine.items() if k not in was}
        is_untouched = getattr(old, table) == getattr(edited, table)
        tables[table] = getattr(new, table) if is_untouched else tuple(kept.values())
    return Day(**tables)


def _with_cells(old: Any, edited: Any, new: Any) -> Any:
    names = (column.attribute for column in columns_of(type(old)))
    return replace(
        new, **{n: getattr(edited, n) for n in names if getattr(edited, n) != getattr(old, n)}
    )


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
