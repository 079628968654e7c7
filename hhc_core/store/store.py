"""Every change is a revision. Undo and redo move a day's head along them."""

import datetime
import json
import sqlite3
import threading
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from cachetools import LRUCache

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.model.renaming import plan_renamed, renamed
from hhc_core.store import blobs, revisions
from hhc_core.store.database import Database
from hhc_core.store.revisions import Entry

Parsed = TypeVar("Parsed", Day, Plan)


@dataclass(frozen=True, kw_only=True)
class Stored:
    entry: Entry
    day: Day
    plan: Plan | None
    planned_day: Day | None  # The day as it was when the plan was made.
    earlier_plan: Plan | None  # What people were last told, as far as is known.
    undoes: str  # What undo and redo would do, or empty.
    redoes: str


@dataclass(frozen=True)
class Revision:
    id: int
    made_at: datetime.datetime
    summary: str


class Store:
    def __init__(self, folder: Path) -> None:
        self._database = Database(folder)
        self._parsed: LRUCache[int, Any] = LRUCache(32)
        self._lock = threading.Lock()

    def entries(self, scenario_of: int | None = None) -> list[Entry]:
        query = f"{revisions.HEADS} WHERE d.scenario_of IS ? ORDER BY r.date DESC, d.name, d.id"
        with self._database.reading() as connection:
            return [revisions.entry_of(row) for row in connection.execute(query, (scenario_of,))]

    def has(self, day_id: int) -> bool:
        with self._database.reading() as connection:
            return bool(connection.execute("SELECT 1 FROM days WHERE id = ?", (day_id,)).fetchone())

    def load(self, day_id: int) -> Stored:
        with self._database.reading() as connection:
            head = revisions.head_of(connection, day_id)
            redo = revisions.newest_child(connection, head)
            return Stored(
                entry=revisions.entry_of(head),
                day=self._read(connection, blobs.get_day, head["tables"]),
                plan=head["plan"] and self._read(connection, blobs.get_plan, head["plan"]),
                planned_day=head["plan"]
                and self._read(connection, blobs.get_day, head["planned_tables"]),
                earlier_plan=head["earlier_plan"]
                and self._read(connection, blobs.get_plan, head["earlier_plan"]),
                undoes=head["summary"] if head["parent"] else "",
                redoes=redo["summary"] if redo else "",
            )

    def create(self, name: str, day: Day, summary: str, scenario_of: Entry | None = None) -> int:
        with self._database.writing() as connection:
            insert = "INSERT INTO days (name, scenario_of, branched_at) VALUES (?, ?, ?)"
            origin = (scenario_of.id, scenario_of.revision) if scenario_of else (None, None)
            day_id = connection.execute(insert, (name, *origin)).lastrowid or 0
            revisions.append(
                connection, day_id, None, summary, revisions.day_columns(connection, day)
            )
        return day_id

    def edit(
        self,
        day_id: int,
        summary: str,
        change: Callable[[Day], Day],
        renaming: tuple[str, str, str] | None = None,
    ) -> None:
        """`change` sees the newest day, so edits of different rows from two tabs are both kept.

        `renaming` is a table, an old id and a new one, which the plan then follows.
        """
        with self._database.writing() as connection:
            head = revisions.head_of(connection, day_id)
            day = change(self._read(connection, blobs.get_day, head["tables"]))
            columns = revisions.day_columns(connection, day)
            if renaming and head["plan"]:
                planned = self._read(connection, blobs.get_day, head["planned_tables"])
                planned, plan = renamed(
                    planned, self._read(connection, blobs.get_plan, head["plan"]), *renaming
                )
                columns |= revisions.plan_columns(connection, head, planned, plan)
                if head["earlier_plan"]:
                    earlier = self._read(connection, blobs.get_plan, head["earlier_plan"])
                    columns["earlier_plan"] = blobs.put_plan(
                        connection, plan_renamed(earlier, *renaming)
                    )
                else:
                    columns["earlier_plan"] = None
            if columns["tables"] != head["tables"]:
                revisions.append(connection, day_id, head, summary, columns)
        with self._lock:
            self._parsed[columns["tables"]] = day

    def keep_plan(self, day_id: int, summary: str, day: Day, plan: Plan) -> None:
        """Keeps the plan made for `day`. If that has been edited since, the plan is out of date."""
        with self._database.writing() as connection:
            head = revisions.head_of(connection, day_id)
            columns = revisions.plan_columns(connection, head, day, plan)
            revisions.append(connection, day_id, head, summary, columns)

    def replace(self, seen: Entry, summary: str, day: Day, plan: Plan) -> None:
        """Sets both the day and its plan, unless either has changed since `seen`."""
        with self._database.writing() as connection:
            head = revisions.unchanged_head(connection, seen)
            columns = revisions.day_columns(connection, day)
            columns |= revisions.plan_columns(connection, head, day, plan)
            revisions.append(connection, seen.id, head, summary, columns)

    def mark_told(self, seen: Entry) -> None:
        with self._database.writing() as connection:
            head = revisions.unchanged_head(connection, seen)
            revisions.append(connection, seen.id, head, "Told everyone", {"earlier_plan": None})

    def rebase(self, scenario: Entry, base: Entry, merge: Callable[[Day, Day, Day], Day]) -> None:
        """`merge` gets the day that the scenario began from, the scenario's, and the base's now."""
        with self._database.writing() as connection:
            head, query = (
                revisions.unchanged_head(connection, scenario),
                "SELECT tables FROM revisions WHERE id = ?",
            )
            ids = (scenario.branched_at, scenario.revision, base.revision)
            tables = (connection.execute(query, (id_,)).fetchone()[0] for id_ in ids)
            day = merge(*(self._read(connection, blobs.get_day, blob) for blob in tables))
            columns = revisions.day_columns(connection, day) | {
                "plan": None,
                "planned_tables": None,
            }
            revisions.append(connection, scenario.id, None, "Brought up to date", columns)
            connection.execute(
                "UPDATE days SET branched_at = ? WHERE id = ?", (base.revision, head["day"])
            )

    def undo(self, seen: Entry) -> None:
        with self._database.writing() as connection:
            revisions.move_head(
                connection, seen.id, revisions.unchanged_head(connection, seen)["parent"]
            )

    def redo(self, seen: Entry) -> None:
        with self._database.writing() as connection:
            child = revisions.newest_child(connection, revisions.unchanged_head(connection, seen))
            revisions.move_head(connection, seen.id, child["id"] if child else None)

    def history(self, day_id: int, count: int = 50) -> list[Revision]:
        """The newest first, undone ones included."""
        query = "SELECT id, made_at, summary FROM revisions WHERE day = ? ORDER BY id DESC LIMIT ?"
        with self._database.reading() as connection:
            rows = connection.execute(query, (day_id, count)).fetchall()
        return [Revision(id_, datetime.datetime.fromisoformat(at), text) for id_, at, text in rows]

    def restore(self, day_id: int, revision: int) -> None:
        with self._database.writing() as connection:
            query = "SELECT * FROM revisions WHERE id = ? AND day = ?"
            head, old = (
                revisions.head_of(connection, day_id),
                connection.execute(query, (revision, day_id)).fetchone(),
            )
            revisions.append(
                connection, day_id, head, f"Went back to: {old['summary']}", revisions.state_of(old)
            )

    def rename(self, day_id: int, name: str) -> None:
        with self._database.writing() as connection:
            connection.execute("UPDATE days SET name = ? WHERE id = ?", (name, day_id))

    def delete(self, day_id: int) -> None:
        """For good, with its history and its scenarios."""
        with self._database.writing() as connection:
            connection.execute("DELETE FROM days WHERE id = ?", (day_id,))
            blobs.drop_unused(connection)

    def preference(self, name: str, default: Any = None) -> Any:
        with self._database.reading() as connection:
            row = connection.execute(
                "SELECT value FROM preferences WHERE name = ?", (name,)
            ).fetchone()
        return json.loads(row[0]) if row else default

    def prefer(self, name: str, value: object) -> None:
        with self._database.writing() as connection:
            connection.execute("REPLACE INTO preferences VALUES (?, ?)", (name, json.dumps(value)))

    def _read(
        self,
        connection: sqlite3.Connection,
        get: Callable[[sqlite3.Connection, int], Parsed],
        blob: int,
    ) -> Parsed:
        with self._lock:
            if blob not in self._parsed:
                self._parsed[blob] = get(connection, blob)
            parsed: Parsed = self._parsed[blob]
        return parsed
