"""What the rows of an older store need, once its tables have been changed."""

import datetime
import sqlite3
import zlib
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from hhc_core.files.day_reader import read_stored_grids
from hhc_core.files.grid import Grid
from hhc_core.model.schema.headers import column_named, marked_as_own
from hhc_core.model.tables import TABLES, Settings
from hhc_core.model.week.standing import calendar_day, day_on
from hhc_core.store import blobs, revisions

_DAMAGE = (ValueError, TypeError, LookupError, zlib.error)
_KNOWS_NIGHTS = 3  # The first version in which a night shift has the visits after midnight.


def mark_own_columns(connection: sqlite3.Connection, version: int) -> None:
    """Keeps a user's own column without effect, where a later `version` gave its name a meaning.

    Every mention of a day moves to the same new blob, so a plan that was current stays so.
    """

    def marked(table: str, names: Sequence[str]) -> list[str]:
        columns = (column_named(TABLES.get(table, Settings), name)[0] for name in names)
        return [
            marked_as_own(name, names) if column and column.since > version else name
            for name, column in zip(names, columns, strict=True)
        ]

    def marked_grid(table: str, grid: Grid) -> Grid:
        header, *rows = grid
        if table != "settings":
            return [marked(table, header), *rows]
        names, values = zip(*rows, strict=True)
        return [header, *zip(marked(table, names), values, strict=True)]

    @cache
    def has_namesake(table: str, blob: int) -> bool:
        names = blobs.column_names(connection, table, blob)
        return marked(table, names) != names

    for old in sorted(blobs.day_blobs(connection)):
        with suppress(*_DAMAGE):  # Such a day did not open before, and must not lock the others.
            if any(has_namesake(*table) for table in blobs.table_blobs(connection, old).items()):
                grids = [(t, marked_grid(t, grid)) for t, grid in blobs.get_grids(connection, old)]
                blobs.repoint(connection, old, blobs.put_day(connection, read_stored_grids(grids)))


def mark_nights_as_behind(connection: sqlite3.Connection, version: int) -> None:
    """Lets a date follow its standing week again, if nights or summer time now change its day.

    Otherwise a visit at 02:00 would be neither in a stored Monday, nor in a Tuesday opened later.
    """
    if version >= _KNOWS_NIGHTS:
        return
    week_in = cache(lambda blob: blobs.get_day(connection, blob))
    for head in connection.execute(f"{revisions.HEADS} WHERE d.week IS NOT NULL").fetchall():
        with suppress(*_DAMAGE):
            if (date := datetime.date.fromisoformat(head["week_date"])) >= datetime.date.today():
                week = week_in(head["week_tables"])
                if day_on(week, date) != calendar_day(week, date):
                    update = "UPDATE days SET followed = NULL WHERE id = ?"
                    connection.execute(update, (head["day"],))
