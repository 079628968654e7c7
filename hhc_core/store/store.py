"""Every change is a revision. Undo and redo move a day's head along them."""

import copy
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
from hhc_core.model.editing.renaming import plan_renamed, renamed
from hhc_core.model.plan import Plan
from hhc_core.store import blobs, revisions
from hhc_core.store.database import Database
from hhc_core.store.revisions import Entry

Parsed = TypeVar("Parsed", Day, Plan)

_MOST_PARSED = 128  # One week's page reads the days and plans of 22 dates.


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
    author: str


class Store:
    def __init__(self, folder: Path) -> None:
        self.database = Database(folder)
        self._parsed: LRUCache[tuple[str, int], Any] = LRUCache(_MOST_PARSED)
        self._lock = threading.Lock()
        self._author = ""

    def by(self, author: str) -> "Store":
        """The same store, with changes made in this name."""
        signed = copy.copy(self)
        signed._author = author
        return signed

    def entries(self, scenario_of: int | None = None) -> list[Entry]:
        query = (
            f"{revisions.HEADS} WHERE d.scenario_of IS ? ORDER BY d.is_week DESC, r.date "
            "DESC, d.name, d.id"
        )
        with self.database.reading() as connection:
            return [revisions.entry_of(row) for row in connection.execute(query, (scenario_of,))]

    def has(self, day_id: int) -> bool:
        with self.database.reading() as connection:
            return bool(connection.execute("SELECT 1 FROM days WHERE id = ?", (day_id,)).fetchone())

    def load(self, day_id: int) -> Stored:
        with self.database.reading() as connection:
            head = revisions.head_of(connection, day_id)
            redo = revisions.newest_child(connection, head)
            return Stored(
                entry=revisions.entry_of(head),
                day=self.day_in(connection, head["tables"]),
                plan=head["plan"] and self.plan_in(connection, head["plan"]),
                planned_day=head["plan"] and self.day_in(connection, head["planned_tables"]),
                earlier_plan=head["earlier_plan"]
                and self.plan_in(connection, head["earlier_plan"]),
                undoes=head["summary"] if head["parent"] else "",
                redoes=redo["summary"] if redo else "",
            )

    def create(
        self,
        name: str,
        day: Day,
        summary: str,
        scenario_of: Entry | None = None,
        *,
        is_week: bool = False,
    ) -> int:
        with self.database.writing() as connection:
            insert = (
                "INSERT INTO days (name, scenario_of, branched_at, is_week) VALUES (?, ?, ?, ?)"
            )
            origin = (scenario_of.id, scenario_of.revision) if scenario_of else (None, None)
            day_id = (
                connection.execute(insert, (name, *origin, is_week or day.recurs)).lastrowid or 0
            )
            self.append(connection, day_id, None, summary, revisions.day_columns(connection, day))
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
        with self.database.writing() as connection:
            head = revisions.head_of(connection, day_id)
            day = change(self.day_in(connection, head["tables"]))
            columns = revisions.day_columns(connection, day)
            if renaming and head["plan"]:
                planned = self.day_in(connection, head["planned_tables"])
                planned, plan = renamed(planned, self.plan_in(connection, head["plan"]), *renaming)
                columns |= revisions.plan_columns(connection, head, planned, plan)
                if head["earlier_plan"]:
                    earlier = self.plan_in(connection, head["earlier_plan"])
                    columns["earlier_plan"] = blobs.put_plan(
                        connection, plan_renamed(earlier, *renaming)
                    )
                else:
                    columns["earlier_plan"] = None
            if columns["tables"] != head["tables"]:
                self.append(connection, day_id, head, summary, columns)
            key = _cache_key(connection, columns["tables"])
        with self._lock:  # Only once committed: the id of a blob that is rolled back is used again.
            self._parsed[key] = day

    def keep_plan(self, day_id: int, summary: str, day: Day, plan: Plan) -> None:
        """Keeps the plan made for `day`. If that has been edited since, the plan is out of date."""
        with self.database.writing() as connection:
            head = revisions.head_of(connection, day_id)
            columns = revisions.plan_columns(connection, head, day, plan)
            self.append(connection, day_id, head, summary, columns)

    def replace(self, seen: Entry, summary: str, day: Day, plan: Plan) -> None:
        """Sets both the day and its plan, unless either has changed since `seen`."""
        with self.database.writing() as connection:
            head = revisions.unchanged_head(connection, seen)
            columns = revisions.day_columns(connection, day)
            columns |= revisions.plan_columns(connection, head, day, plan)
            self.append(connection, seen.id, head, summary, columns)

    def mark_told(self, seen: Entry) -> None:
        with self.database.writing() as connection:
            head = revisions.unchanged_head(connection, seen)
            self.append(connection, seen.id, head, "Told everyone", {"earlier_plan": None})

    def rebase(self, scenario: Entry, base: Entry, merge: Callable[[Day, Day, Day], Day]) -> None:
        """`merge` gets the day that the scenario began from, the scenario's, and the base's now."""
        with self.database.writing() as connection:
            head = revisions.unchanged_head(connection, scenario)
            ids = (head["branched_at"], scenario.revision, base.revision)
            tables = (revisions.by_id(connection, id_)["tables"] for id_ in ids)
            day = merge(*(self.day_in(connection, blob) for blob in tables))
            columns = revisions.day_columns(connection, day) | {
                "plan": None,
                "planned_tables": None,
            }
            self.append(connection, scenario.id, None, "Brought up to date", columns)
            connection.execute(
                "UPDATE days SET branched_at = ? WHERE id = ?", (base.revision, head["day"])
            )

    def undo(self, seen: Entry) -> None:
        with self.database.writing() as connection:
            revisions.move_head(
                connection, seen.id, revisions.unchanged_head(connection, seen)["parent"]
            )

    def redo(self, seen: Entry) -> None:
        with self.database.writing() as connection:
            child = revisions.newest_child(connection, revisions.unchanged_head(connection, seen))
            revisions.move_head(connection, seen.id, child["id"] if child else None)

    def history(self, day_id: int, count: int = 50) -> list[Revision]:
        """The newest first, undone ones included."""
        query = (
            "SELECT id, made_at, summary, author FROM revisions WHERE day = ? ORDER BY id "
            "DESC LIMIT ?"
        )
        with self.database.reading() as connection:
            rows = connection.execute(query, (day_id, count)).fetchall()
        return [
            Revision(id_, datetime.datetime.fromisoformat(at), *told) for id_, at, *told in rows
        ]

    def restore(self, day_id: int, revision: int) -> None:
        with self.database.writing() as connection:
            query = "SELECT * FROM revisions WHERE id = ? AND day = ?"
            head, old = (
                revisions.head_of(connection, day_id),
                connection.execute(query, (revision, day_id)).fetchone(),
            )
            self.append(
                connection, day_id, head, f"Went back to: {old['summary']}", revisions.state_of(old)
            )

    def rename(self, day_id: int, name: str) -> None:
        with self.database.writing() as connection:
            connection.execute("UPDATE days SET name = ? WHERE ? IN (id, week)", (name, day_id))

    def delete(self, *day_ids: int) -> None:
        """For good, with its history and its scenarios."""
        with self.database.writing() as connection:
            connection.executemany("DELETE FROM days WHERE id = ?", [(id_,) for id_ in day_ids])
            blobs.drop_unused(connection)

    def preference(self, name: str, default: Any = None) -> Any:
        with self.database.reading() as connection:
            row = connection.execute(
                "SELECT value FROM preferences WHERE name = ?", (name,)
            ).fetchone()
        return json.loads(row[0]) if row else default

    def prefer(self, name: str, value: object) -> None:
        with self.database.writing() as connection:
            connection.execute("REPLACE INTO preferences VALUES (?, ?)", (name, json.dumps(value)))

    def append(
        self,
        connection: sqlite3.Connection,
        day_id: int,
        head: sqlite3.Row | None,
        summary: str,
        changed: dict[str, Any],
    ) -> int:
        values = (revisions.state_of(head) if head else {}) | changed
        values |= {
            "day": day_id,
            "parent": head["id"] if head else None,
            "made_at": datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds"),
            "summary": summary,
            "author": self._author,
        }
        marks = ", ".join("?" * len(values))
        insert = f"INSERT INTO revisions ({', '.join(values)}) VALUES ({marks})"
        revision = connection.execute(insert, [*values.values()]).lastrowid or 0
        revisions.move_head(connection, day_id, revision)
        return revision

    def day_in(self, connection: sqlite3.Connection, blob: int) -> Day:
        return self._read(connection, blobs.get_day, blob)

    def plan_in(self, connection: sqlite3.Connection, blob: int) -> Plan:
        return self._read(connection, blobs.get_plan, blob)

    def forget_parsed(self) -> None:
        with self._lock:
            self._parsed.clear()

    def _read(
        self,
        connection: sqlite3.Connection,
        get: Callable[[sqlite3.Connection, int], Parsed],
        blob: int,
    ) -> Parsed:
        key = _cache_key(connection, blob)
        with self._lock:
            if key not in self._parsed:
                self._parsed[key] = get(connection, blob)
            parsed: Parsed = self._parsed[key]
        return parsed


def _cache_key(connection: sqlite3.Connection, blob: int) -> tuple[str, int]:
    """A restore, perhaps by another process, gives the same ids to other content."""
    mark = connection.execute("SELECT value FROM preferences WHERE name = 'restored'").fetchone()
    return mark[0] if mark else "", blob
