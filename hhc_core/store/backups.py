"""A backup is the whole store as one SQLite file."""

import datetime
import sqlite3
import tempfile
import uuid
from contextlib import closing
from pathlib import Path

from hhc_core.files.disk import write_file
from hhc_core.folders import make_private
from hhc_core.model.faults import Fault, InputError
from hhc_core.store.database import STORE_FILE, Database, connect
from hhc_core.store.store import Store

SAFETY_COPIES = "before-restore-*.sqlite"


def backup_bytes(store: Store) -> bytes:
    """Safe while others are writing."""
    with store.database.reading() as connection:
        connection.execute("SELECT 1 FROM days").fetchall()  # Takes the lock.
        return connection.serialize()


def restore(folder: Path, name: str, content: bytes) -> tuple[int, Path]:
    """Replaces everything at once. Returns the number of days, and where the old store is kept."""
    make_private(folder)
    kept = folder / SAFETY_COPIES.replace("*", f"{datetime.datetime.now():%Y%m%d-%H%M%S-%f}")
    try:
        with tempfile.TemporaryDirectory(prefix=".restore-", dir=folder) as scratch:
            draft = Path(scratch, STORE_FILE)
            write_file(draft, content, private=True)
            days = _checked(name, draft)
            if not _is_damaged(folder / STORE_FILE):
                Database(folder)  # It makes a missing store, and refuses a newer one.
            _replace(folder / STORE_FILE, draft, kept)
    except (OSError, sqlite3.Error) as error:
        raise InputError(Fault(f"The backup was not restored: {error}.")) from error
    return days, kept


def _replace(store: Path, draft: Path, kept: Path) -> None:
    """One lock covers both copies, or a change made between them would be in neither file."""
    try:
        with closing(connect(store)) as target, closing(connect(draft)) as source:
            target.execute("BEGIN EXCLUSIVE")
            target.execute("PRAGMA locking_mode = EXCLUSIVE")  # The lock now outlasts COMMIT.
            target.execute("SELECT 1 FROM sqlite_master").fetchall()  # Fails on a ruined schema.
            write_file(kept, target.serialize(), private=True)
            target.execute("COMMIT")
            source.backup(target)
    except sqlite3.OperationalError:  # Busy, full, or not ours to open.
        raise
    except sqlite3.DatabaseError:
        # SQLite cannot read the file at all, so nobody is writing to it, and it is safe to move.
        store.replace(kept)
        draft.replace(store)


def _checked(name: str, draft: Path) -> int:
    """Every day of the backup must open, after any migration, before it replaces anything."""
    try:
        with closing(connect(draft)) as connection:
            Database.refuse_newer(connection, name)
            connection.execute("SELECT hash, summary, head FROM blobs, revisions, days LIMIT 0")
            page_size = connection.execute("PRAGMA page_size").fetchone()[0]
        # SQLite fills a last page that is cut short with zeros, and may then see nothing wrong.
        if draft.stat().st_size % page_size or _is_damaged(draft):
            raise sqlite3.DatabaseError
    except sqlite3.DatabaseError as error:
        raise InputError(Fault(f"“{name}” is damaged, or is not a backup.")) from error
    try:
        candidate = Store(draft.parent)
        with candidate.database.reading() as connection:
            ids = [id_ for (id_,) in connection.execute("SELECT id FROM days")]
        for id_ in ids:
            candidate.load(id_)
            candidate.history(id_)
    except (ValueError, TypeError, LookupError, AttributeError) as error:
        raise InputError(Fault(f"“{name}” is damaged: one of its days does not open.")) from error
    candidate.prefer("restored", uuid.uuid4().hex)
    return len(candidate.entries())


def _is_damaged(path: Path) -> bool:
    if not path.exists():
        return False
    try:
        with closing(connect(path)) as connection:
            return bool(connection.execute("PRAGMA integrity_check").fetchone()[0] != "ok")
    except sqlite3.OperationalError:  # Busy, or not ours to open.
        raise
    except sqlite3.DatabaseError:
        return True
