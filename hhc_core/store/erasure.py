"""Removes a patient, or old days, from the store for good."""

import datetime
import shutil
import sqlite3
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache

from scipy.cluster.hierarchy import DisjointSet

from hhc_core.geo.sources import forget_positions
from hhc_core.model.editing.erasing import Eraser, identity
from hhc_core.model.tables import Patient
from hhc_core.model.text.vocabulary import folded, folded_words, same_name
from hhc_core.store import blobs, revisions
from hhc_core.store.backups import SAFETY_COPIES
from hhc_core.store.revisions import Entry
from hhc_core.store.store import Store


@dataclass(frozen=True)
class Person:
    """The rows, over all days and revisions, that seem to be one patient. The newest is last."""

    records: tuple[Patient, ...]

    @property
    def label(self) -> str:
        names = dict.fromkeys(record.label for record in reversed(self.records))
        addresses = dict.fromkeys(filter(None, (r.address for r in reversed(self.records))))
        return ", ".join([f"{' / '.join(names)} ({self.records[-1].id})", *addresses])


def people(store: Store) -> list[Person]:
    """It rather lists one patient twice than two as one: an erasure cannot be undone."""
    with store.database.reading() as connection:
        tables = list(blobs.patient_tables(connection))
    rows = {identity(row): row for _, table in tables for row in table}
    clues = {key: _clues(row) for key, row in rows.items()}
    shared: set[object] = set()  # By two patients at once, who are therefore not the same.
    groups, latest = DisjointSet(rows), dict[tuple[int, str], Patient]()
    for day, table in tables:
        counts = Counter(clue for row in table for clue in clues[identity(row)])
        shared |= {clue for clue, count in counts.items() if count > 1}
        for row in table:
            if _is_an_edit(before := latest.setdefault((day, row.id), row), row):
                groups.merge(identity(before), identity(row))
            latest[day, row.id] = row
    first: dict[object, object] = {}
    for key, own in clues.items():
        for clue in own - shared:
            groups.merge(key, first.setdefault(clue, key))
    joined: dict[object, list[Patient]] = {}
    for key, row in rows.items():
        joined.setdefault(groups[key], []).append(row)
    return sorted((Person(tuple(own)) for own in joined.values()), key=lambda p: p.label.casefold())


def erase(store: Store, persons: list[Person]) -> int:
    """Returns how many revisions held the patient, or mentioned them."""
    eraser = Eraser([record for person in persons for record in person.records])
    with store.database.writing() as connection:
        changed = _Rewriter(store, connection, eraser).rewrite()
        blobs.drop_unused(connection)
    _leave_no_trace(store)
    return changed


def old_days(store: Store, before: datetime.date) -> list[Entry]:
    """A day with no date is as old as its last change. Standing weeks are never old."""
    query = (
        f"{revisions.HEADS} WHERE NOT d.is_week AND d.scenario_of IS NULL AND "
        "coalesce(r.date, r.made_at) < ?"
    )
    with store.database.reading() as connection:
        return [
            revisions.entry_of(head) for head in connection.execute(query, (before.isoformat(),))
        ]


def purge(store: Store, before: datetime.date) -> int:
    ids = [entry.id for entry in old_days(store, before)]
    store.delete(*ids)
    _leave_no_trace(store)
    return len(ids)


def _clues(row: Patient) -> set[object]:
    """An id alone says nothing, since every agency's first patient is P1."""
    places = list(filter(None, (folded(row.address), row.position)))
    if not row.name:
        return {(row.id, "at", place) for place in places}
    return {(same_name(row.name), other) for other in (*places, (row.id,))}


def _is_an_edit(before: Patient, after: Patient) -> bool:
    """Of one id in one day. A deleted patient's id may also go to a new one."""
    if before == after:
        return False
    names = [folded_words(row.name) or ("",) for row in (before, after)]
    is_alike = (
        names[0][0] == names[1][0]
        or SequenceMatcher(None, " ".join(names[0]), " ".join(names[1])).ratio() > 0.85
    )
    is_in_place = before.address == after.address or (
        before.position and before.position == after.position
    )
    return bool(is_in_place and (is_alike or not before.name))


def _leave_no_trace(store: Store) -> None:
    """SQLite's `secure_delete` has overwritten the deleted rows already."""
    for copy in store.database.path.parent.glob(SAFETY_COPIES):
        copy.unlink()
    for unfinished in store.database.path.parent.glob(".restore-*"):
        shutil.rmtree(unfinished)
    store.forget_parsed()
    forget_positions()


class _Rewriter:
    def __init__(self, store: Store, connection: sqlite3.Connection, eraser: Eraser) -> None:
        self._store, self._connection, self._eraser = store, connection, eraser
        self._day: Callable[[int], tuple[int, set[str], list[Patient], int]] = cache(
            self._rewritten_day
        )
        self._plan: Callable[[int, int], int] = cache(self._rewritten_plan)
        self._planned_for: dict[int, int] = {}

    def rewrite(self) -> int:
        connection, changed = self._connection, 0
        rows = connection.execute("SELECT * FROM revisions ORDER BY id").fetchall()
        self._planned_for = {row["plan"]: row["planned_tables"] for row in rows if row["plan"]}
        for row in rows:
            columns: dict[str, object] = {"summary": self._eraser.text(row["summary"])}
            columns["cares"] = self._day(row["tables"])[3]
            columns |= {c: self._day(row[c])[0] for c in blobs.HOLDING_DAYS if row[c]}
            if row["plan"]:
                columns["plan"] = self._plan(row["plan"], row["planned_tables"])
            if earlier := row["earlier_plan"]:
                columns["earlier_plan"] = self._plan(
                    earlier, self._planned_for.get(earlier, row["tables"])
                )
            if any(row[name] != value for name, value in columns.items()):
                changed += 1
                settings = ", ".join(f"{name} = ?" for name in columns)
                connection.execute(
                    f"UPDATE revisions SET {settings} WHERE id = ?", (*columns.values(), row["id"])
                )
        for id_, name in connection.execute("SELECT id, name FROM days").fetchall():
            values = (self._eraser.text(name), id_)
            connection.execute("UPDATE days SET name = ? WHERE id = ?", values)
        return changed

    def _rewritten_day(self, blob: int) -> tuple[int, set[str], list[Patient], int]:
        """Its new blob, the patient's cares and rows in it, and how many cares are left."""
        day = self._store.day_in(self._connection, blob)
        left = self._eraser.day(day)
        new = blob if left is day else blobs.put_day(self._connection, left)
        return new, *self._eraser.traces(day), len(left.active_cares)

    def _rewritten_plan(self, blob: int, day: int) -> int:
        _, cares, patients, _ = self._day(day)
        plan = self._store.plan_in(self._connection, blob)
        left = self._eraser.plan(plan, cares, patients)
        return blob if left == plan else blobs.put_plan(self._connection, left)
