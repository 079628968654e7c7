"""The file, its schema and its transactions."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path

import platformdirs

from hhc_core.model.faults import Fault, InputError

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
)
SCHEMA_VERSION = len(_MIGRATIONS)
_WAIT_SECONDS = 30


def data_folder() -> Path:
    return Path(os.environ.get("HHC_DATA_DIR") or platformdirs.user_data_dir("hhc-planner"))


class Database:
    def __init__(self, folder: Path) -> None:
        self.path = folder / "store.sqlite"
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            os.close(os.open(self.path, os.O_CREAT | os.O_RDONLY, 0o600))
        except OSError as error:
            raise InputError(
                Fault(f"“{folder}” cannot hold the data: {error.strerror}.")
            ) from error
        with self.writing() as connection:
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > SCHEMA_VERSION:
                message = f"“{self.path}” was made by a newer release, and has been left untouched."
                raise InputError(Fault(message))
            for number, migration in enumerate(_MIGRATIONS[version:], version + 1):
                for statement in (*migration, f"PRAGMA user_version = {number}"):
                    connection.execute(statement)

    def reading(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN")

    def writing(self) -> AbstractContextManager[sqlite3.Connection]:
        return self._transaction("BEGIN IMMEDIATE")

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[sqlite3.Connection]:
        try:
            with closing(
                sqlite3.connect(self.path, _WAIT_SECONDS, isolation_level=None)
            ) as connection:
                connection.row_factory = sqlite3.Row
                connection.execute("PRAGMA foreign_keys = ON")
                connection.execute("PRAGMA secure_delete = ON")
                connection.execute(begin)
                yield connection
                connection.execute("COMMIT")
        except sqlite3.DatabaseError as error:
            message = f"“{self.path}” could not be used, and nothing was changed: {error}."
            raise InputError(Fault(message)) from error
