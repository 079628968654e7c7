"""While one process holds a lock on the store, a second one must not get past it."""

import datetime
import sqlite3
import subprocess
import sys

import pytest

from hhc_core.cli import main
from hhc_core.folders import data_folder
from hhc_core.store import backups, blobs, erasure
from hhc_core.store.store import Store
from tests.days import sample

DAY = sample("small_day")
_TRY_TO_LOCK = """
import sqlite3, sys
try:
    sqlite3.connect(sys.argv[1], timeout=0).execute("BEGIN EXCLUSIVE")
    print("free")
except sqlite3.OperationalError as error:
    print(error.sqlite_errorname)
"""
LOCKED = "SQLITE_BUSY"


@pytest.fixture
def store():
    store = Store(data_folder())
    store.create("Day", DAY, "Made")
    return store


def seen_by_another_process(store):
    command = [sys.executable, "-c", _TRY_TO_LOCK, store.database.path]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()


def look_after(monkeypatch, module, name, store):
    """Returns a list that gains what another process sees after each call of the function."""
    function, seen = getattr(module, name), []

    def watched(*arguments, **named):
        function(*arguments, **named)
        seen.append(seen_by_another_process(store))

    monkeypatch.setattr(module, name, watched)
    return seen


@pytest.mark.parametrize(
    "use",
    [
        pytest.param(lambda store: Store(data_folder()), id="open"),
        pytest.param(backups.backup_bytes, id="back up"),
        pytest.param(erasure.people, id="list patients"),
        pytest.param(lambda store: main(["restore", str(store.database.path)]), id="restore it"),
    ],
)
def test_a_lock_outlasts_other_use_of_the_store_in_the_same_process(store, use):
    with store.database.reading() as connection:
        connection.execute("SELECT 1 FROM days").fetchall()
        use(store)
        assert seen_by_another_process(store) == LOCKED
    assert seen_by_another_process(store) == "free"


def test_erasing_and_purging_keep_their_locks(store, monkeypatch):
    seen = look_after(monkeypatch, blobs, "drop_unused", store)
    assert erasure.erase(store, erasure.people(store)[:1]) == 1
    assert erasure.purge(store, datetime.date.max) == 1
    assert seen == [LOCKED, LOCKED]


@pytest.mark.parametrize("is_damaged", [False, True])
def test_nobody_writes_between_keeping_the_old_store_and_replacing_it(
    store, monkeypatch, is_damaged
):
    backup, path = backups.backup_bytes(store), store.database.path
    store.create("Later", DAY, "Made")
    if is_damaged:  # In its last page, so that others can still open it and write.
        path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096)
    assert backups._is_damaged(path) == is_damaged
    before, connect, seen = path.read_bytes(), backups.connect, []

    class WatchedDraft(sqlite3.Connection):
        def backup(self, target):
            seen.append(seen_by_another_process(store))
            super().backup(target)

    monkeypatch.setattr(
        backups, "connect", lambda file: connect(file) if file == path else WatchedDraft(file)
    )
    _, kept = backups.restore(data_folder(), "backup", backup)
    assert (seen, seen_by_another_process(store)) == ([LOCKED], "free")
    assert (kept.read_bytes(), backups._is_damaged(path)) == (before, False)
    assert [entry.name for entry in store.entries()] == ["Day"]


@pytest.mark.parametrize(
    "ruin",
    [
        pytest.param(lambda content: b"", id="emptied"),
        pytest.param(lambda content: content[:5000], id="cut off"),
        pytest.param(
            lambda content: content.replace(b"CREATE TABLE", b"CREATE FABLE"), id="schema"
        ),
        pytest.param(lambda content: content[:4096].ljust(len(content), b"\xff"), id="pages"),
    ],
)
def test_a_store_too_damaged_to_use_is_replaced_all_the_same(store, ruin):
    backup = backups.backup_bytes(store)
    store.database.path.write_bytes(ruin(backup))
    days, kept = backups.restore(data_folder(), "backup", backup)
    assert (days, kept.is_file(), store.load(store.entries()[0].id).day) == (1, True, DAY)
