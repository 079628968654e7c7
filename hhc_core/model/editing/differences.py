"""The edits that differ between two days: told in words, or made again on a third."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import change_row, free_id, without_references
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import SITE_TABLES, TABLES, Constraint
from hhc_core.model.text.sentences import listed, row_label

Rows = tuple[Any, ...]

_MOST_ROWS_TOLD = 6


def day_differences(before: Day, after: Day) -> list[str]:
    found = [
        f"Settings: {told}" for told in cell_differences(before.settings, after.settings).values()
    ]
    for table in TABLES:
        if getattr(before, table) != getattr(after, table):
            found += _table_differences(before, after, table)
    return found


def rebased(old: Day, edited: Day, new: Day) -> Day:
    """`new`, with the edits that made `edited` from `old`. Raises InputError where they clash."""
    edited = _clear_of_new_ids(old, edited, new)
    tables = {t: rebased_rows(*(getattr(day, t) for day in (old, edited, new))) for t in TABLES}
    known = {t: [row.id for row in getattr(old, t)] for t in (*SITE_TABLES, "cares")}
    settings = with_cells(old.settings, edited.settings, new.settings)
    return Day(**without_references(tables, known), settings=settings)


def rebased_rows(old: Rows, edited: Rows, new: Rows) -> Rows:
    if old == edited:
        return new
    was, mine, now = (by_key(rows) for rows in (old, edited, new))
    kept = {k: row for k, row in now.items() if k in mine or k not in was}
    kept |= {k: with_cells(was[k], mine[k], row) for k, row in kept.items() if k in was}
    return tuple((kept | {k: row for k, row in mine.items() if k not in was}).values())


def with_cells(old: Any, edited: Any, new: Any) -> Any:
    """`new`, with the cells in which `edited` differs from `old`."""
    columns = columns_of(type(old))
    changed = {
        c.attribute for c in columns if getattr(edited, c.attribute) != getattr(old, c.attribute)
    }
    for pair in ({c.attribute, c.not_before} for c in columns if c.not_before):
        changed |= pair if pair & changed else set()  # A start and its end only fit each other.
    changed |= {"lat", "lon", "found_as"} if changed & {"lat", "lon"} else set()
    cells = {name: getattr(edited, name) for name in changed}
    if own := {header for header, _ in set(old.extra) ^ set(edited.extra)}:
        kept = [cell for cell in new.extra if cell[0] not in own]
        cells["extra"] = tuple(sorted(kept + [cell for cell in edited.extra if cell[0] in own]))
    return replace(new, **cells)


def by_key(rows: Iterable[Any]) -> dict[object, Any]:
    """Rows by what makes them the same row in another day."""
    found: dict[object, Any] = {}
    for row in rows:
        key = _key(row)
        while key in found:  # Two constraints may have the same kind and cares.
            key = (key,)
        found[key] = row
    return found


def _clear_of_new_ids(old: Day, edited: Day, new: Day) -> Day:
    """Where both sides have added a row with one id, the edit's row gets another."""
    for table in (*SITE_TABLES, "cares", "pauses"):
        was, mine, now = ({row.id: row for row in getattr(d, table)} for d in (old, edited, new))
        for id_ in sorted(mine.keys() & now.keys() - was.keys()):
            if mine[id_] != now[id_]:
                free = free_id(f"{id_}.", {*mine, *now, *edited.site, *new.site})
                edited = change_row(edited, table, mine[id_], replace(mine[id_], id=free))
    return edited


def _table_differences(before: Day, after: Day, table: str) -> Iterator[str]:
    old, new = (by_key(getattr(day, table)) for day in (before, after))
    changed = {
        key: cell_differences(old[key], row) for key, row in new.items() if old.get(key, row) != row
    }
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


def cell_differences(old: Any, new: Any) -> dict[str, str]:
    told = {}
    for column in columns_of(type(old)):
        was, now = (column.write(getattr(row, column.attribute)) for row in (old, new))
        if was != now:
            told[column.label] = f"{column.label.lower()} {was or 'blank'} → {now or 'blank'}"
    return told


def clash(old: Any, mine: Any, theirs: Any) -> InputError:
    """Both edits of one row, so that the one that was refused can be made again."""
    told = ["; ".join(cell_differences(old, row).values()) if row else "" for row in (theirs, mine)]
    what = f"changed this ({told[0]})" if theirs else "changed or deleted this"
    return InputError(
        Fault(f"Someone else has just {what}. Yours was not saved: {told[1] or 'no change'}.")
    )
