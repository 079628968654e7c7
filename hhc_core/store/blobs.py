"""Days and plans as shared pieces, so that an edit stores little more than the rows it touched.

A day is a list of tables, a table a list of chunks, and a chunk a list of rows as the day format
writes them. A row's own content says whether a chunk ends there, so an edit changes one chunk.
"""

import hashlib
import json
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from hhc_core.files.day_reader import read_stored_grids
from hhc_core.files.day_writer import day_grids
from hhc_core.files.grid import Grid, NamedGrid
from hhc_core.files.plan_file import parse_plan, plan_bytes
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import Patient

_MEAN_CHUNK_ROWS = 32
HOLDING_DAYS = ("tables", "planned_tables", "derived")  # Columns of `revisions`.


def put_day(connection: sqlite3.Connection, day: Day) -> int:
    tables = {
        name: _put_json(connection, [header, [_put_json(connection, c) for c in _chunks(rows)]])
        for name, (header, *rows) in day_grids(day).items()
    }
    return _put_json(connection, tables)


def get_day(connection: sqlite3.Connection, blob: int) -> Day:
    return read_stored_grids(get_grids(connection, blob))


def get_grids(connection: sqlite3.Connection, blob: int) -> list[NamedGrid]:
    return [(name, _grid(connection, table)) for name, table in _get_json(connection, blob).items()]


def table_blobs(connection: sqlite3.Connection, blob: int) -> dict[str, int]:
    """The blob of each table of a day."""
    return dict(_get_json(connection, blob))


def column_names(connection: sqlite3.Connection, name: str, table: int) -> list[str]:
    """A table's headers, or the names of the settings."""
    if name == "settings":
        return [row[0] for row in _grid(connection, table)[1:]]
    return list(_get_json(connection, table)[0])


def repoint(connection: sqlite3.Connection, old: int, new: int) -> None:
    """Puts one version of a day in the place of another, wherever the store names it."""
    for table, column in (*(("revisions", c) for c in HOLDING_DAYS), ("days", "followed")):
        connection.execute(f"UPDATE {table} SET {column} = ? WHERE {column} = ?", (new, old))


def patient_tables(connection: sqlite3.Connection) -> Iterator[tuple[int, list[Patient]]]:
    """Each version of each stored day's patients, the oldest first. No other table is read."""

    @cache
    def rows(header: tuple[str, ...], chunk: int) -> list[Patient]:
        records = (dict(zip(header, row, strict=True)) for row in _get_json(connection, chunk))
        return [
            Patient(**{c.attribute: c.read(cells.get(c.header, "")) for c in columns_of(Patient)})
            for cells in records
        ]

    query = " UNION ".join(f"SELECT day, {column} FROM revisions" for column in HOLDING_DAYS)
    tables = (
        (day, _get_json(connection, blob)["patients"])
        for day, blob in connection.execute(f"{query} ORDER BY 2").fetchall()
        if blob
    )
    for day, table in dict.fromkeys(tables):
        header, chunks = _get_json(connection, table)
        yield day, [row for chunk in chunks for row in rows(tuple(header), chunk)]


def put_plan(connection: sqlite3.Connection, plan: Plan) -> int:
    return _put(connection, plan_bytes(plan))


def get_plan(connection: sqlite3.Connection, blob: int) -> Plan:
    return parse_plan("the stored plan", _get(connection, blob))


def drop_unused(connection: sqlite3.Connection) -> None:
    days = day_blobs(connection)
    tables = {table for day in days for table in _get_json(connection, day).values()}
    chunks = {chunk for table in tables for chunk in _get_json(connection, table)[1]}
    plans = _named(connection, "plan FROM revisions", "earlier_plan FROM revisions")
    unused = _named(connection, "id FROM blobs") - days - tables - chunks - plans
    connection.executemany("DELETE FROM blobs WHERE id = ?", [(blob,) for blob in unused])


def day_blobs(connection: sqlite3.Connection) -> set[int]:
    return _named(connection, *(f"{column} FROM revisions" for column in HOLDING_DAYS))


def _grid(connection: sqlite3.Connection, table: int) -> Grid:
    header, chunks = _get_json(connection, table)
    return [header, *(row for chunk in chunks for row in _get_json(connection, chunk))]


def _named(connection: sqlite3.Connection, *columns: str) -> set[int]:
    return {
        blob for column in columns for (blob,) in connection.execute(f"SELECT {column}") if blob
    }


def _chunks(rows: Sequence[Sequence[str]]) -> Iterator[Sequence[Sequence[str]]]:
    first = 0
    for end, row in enumerate(rows, 1):
        if end == len(rows) or zlib.crc32("\t".join(row).encode()) % _MEAN_CHUNK_ROWS == 0:
            yield rows[first:end]
            first = end


def _put_json(connection: sqlite3.Connection, value: object) -> int:
    return _put(connection, json.dumps(value, separators=(",", ":")).encode())


def _get_json(connection: sqlite3.Connection, blob: int) -> Any:
    return json.loads(_get(connection, blob))


def _put(connection: sqlite3.Connection, content: bytes) -> int:
    digest = hashlib.sha256(content).digest()
    if known := connection.execute("SELECT id FROM blobs WHERE hash = ?", (digest,)).fetchone():
        return int(known[0])
    insert = "INSERT INTO blobs (hash, content) VALUES (?, ?)"
    return connection.execute(insert, (digest, zlib.compress(content))).lastrowid or 0


def _get(connection: sqlite3.Connection, blob: int) -> bytes:
    return zlib.decompress(
        connection.execute("SELECT content FROM blobs WHERE id = ?", (blob,)).fetchone()[0]
    )
