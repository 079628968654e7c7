"""The file, its schema and its transactions.

Only SQLite may open a store that exists. On POSIX systems, closing any descriptor of a file drops
every lock that the process holds on it, those of other threads' transactions included.
"""

import os
import sqlite3
import threading
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

from hhc_core.folders import make_private
from hhc_core.model.faults import Fault, InputError
from hhc_core.store.upgrading import mark_nights_as_behind, mark_own_columns

# Entry n takes a store from version n to n + 1. Released entries never change.
_MIGRATIONS = (
    (
        """CREATE TABLE blobs (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            hash BLOB NOT NULL UNIQUE,
            content BLOB NOT NULL)""",
        """CREATE TABLE days (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            name TEXT NOT NULL,
            scenario_of INTEGER REFERENCES days ON DELETE CASCADE,
            branched_at INTEGER,
            head INTEGER)""",
        """CREATE TABLE revisions (
            id INTEGER PRIMARY KEY AUTOINCREMENT,
            day INTEGER NOT NULL REFERENCES days ON DELETE CASCADE,
            parent INTEGER,
            made_at TEXT NOT NULL,
            summary TEXT NOT NULL,
            date TEXT,
            cares INTEGER NOT NULL,
            workers INTEGER NOT NULL,
            tables INTEGER NOT NULL REFERENCES blobs,
            plan INTEGER REFERENCES blobs,
            planned_tables INTEGER REFERENCES blobs,
            earlier_plan INTEGER REFERENCES blobs)""",
        "CREATE INDEX revisions_by_day ON revisions (day, parent)",
        "CREATE TABLE preferences (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ),
    (
        "ALTER TABLE revisions ADD COLUMN author TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE days ADD COLUMN is_week INTEGER NOT NULL DEFAULT 0",
        # For a date's day: its standing week, what that gave it, and from which tables.
        "ALTER TABLE days ADD COLUMN week INTEGER REFERENCES days ON DELETE SET NULL",
        "ALTER TABLE days ADD COLUMN week_date TEXT",
        "ALTER TABLE days ADD COLUMN derived INTEGER REFERENCES blobs",
        "ALTER TABLE days ADD COLUMN followed INTEGER",
        "CREATE UNIQUE INDEX days_by_date ON days (week, week_date)",
    ),
    (  # The day format grew too: see `Column.since`.
        # Planning a week changes what it gives a date, so Undo must be able to take that back.
        "ALTER TABLE revisions ADD COLUMN derived INTEGER REFERENCES blobs",
        "UPDATE revisions SET derived = (SELECT derived FROM days WHERE id = revisions.day)",
        "ALTER TABLE days DROP COLUMN derived",
        # The revision of the standing week with which a date's revision is undone.
        "ALTER TABLE revisions ADD COLUMN part_of INTEGER",
        "CREATE INDEX revisions_by_step ON revisions (part_of) WHERE part_of IS NOT NULL",
    ),
)
SCHEMA_VERSION = len(_MIGRATIONS)
STORE_FILE = "store.sqlite"
_WAIT_SECONDS = 30
_creating = threading.Lock()


def connect(path: Path) -> sqlite3.Connection:
    connection = sqlite3.connect(path, _WAIT_SECONDS, isolation_level=None)
    connection.row_factory = sqlite3.Row
    connection.execute("PRAGMA foreign_keys = ON")
    connection.execute("PRAGMA secure_delete = ON")
    return connection


def _version(connection: sqlite3.Connection) -> int:
    return int(connection.execute("PRAGMA user_version").fetchone()[0])


def _create_if_missing(path: Path) -> None:
    """SQLite would make the file readable by others."""
    with _creating:  # So that no thread begins a transaction before the new file is closed.
        if os.path.isfile(path):
            return
        make_private(path.parent)
        try:
            os.close(os.open(path, os.O_CREAT | os.O_RDONLY, 0o600))
        except OSError as error:
            message = f"“{path.parent}” cannot hold the data: {error.strerror}."
            raise InputError(Fault(message)) from error


class Database:
    def __init__(self, folder: Path) -> None:
        self.path = folder / STORE_FILE
        _create_if_missing(self.path)
        with self.reading() as connection:
            self.refuse_newer(connection, str(self.path))
            is_current = _version(connection) == SCHEMA_VERSION
        make_private(folder)
        if not is_current:
            self._upgrade()

    def _upgrade(self) -> None:
        with self.writing() as connection:
            version = _version(connection)  # Again, since another process may have been quicker.
            for number, migration in enumerate(_MIGRATIONS[version:], version + 1):
                for statement in (*migration, f"PRAGMA user_version = {number}"):
                    connection.execute(statement)
            mark_own_columns(connection, version)
            mark_nights_as_behind(connection, version)

    @staticmethod
    def refuse_newer(connection: sqlite3.Connection, name: str) -> None:
        if _version(connection) > SCHEMA_VERSION:
            message = f"“{name}” was made by a newer release, and has been left untouched."
            raise InputError(Fault(message))

    def reading(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN")

    def writing(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN IMMEDIATE")

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        try:
            with closing(connect(self.path)) as connection:
                connection.execute(begin)
                yield connection
                connection.execute("COMMIT")
        except (sqlite3.DatabaseError, zlib.error) as error:
            message = f"“{self.path}” could not be used, and nothing was changed: {error}."
            raise InputError(Fault(message)) from error
