"""A standing week and the days that come from it.

A date's day is stored once someone opens it. It remembers what the week gave it, so that later
changes of the week reach it while its own edits stay.
"""

import datetime
import sqlite3
from collections.abc import Callable
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.editing.differences import rebased
from hhc_core.model.plan import Plan
from hhc_core.model.week.from_now_on import from_now_on
from hhc_core.model.week.standing import day_on
from hhc_core.store import blobs, revisions
from hhc_core.store.revisions import Entry
from hhc_core.store.store import Store, Stored

_DAYS_REMEMBERED = 7  # For which a worker who came stays a familiar face.


class Weeks:
    def __init__(self, store: Store) -> None:
        self._store, self._database = store, store.database

    def days(self, week: int) -> dict[datetime.date, Entry]:
        with self._database.reading() as connection:
            heads = connection.execute(f"{revisions.HEADS} WHERE d.week = ?", (week,))
            return {
                datetime.date.fromisoformat(h["week_date"]): revisions.entry_of(h) for h in heads
            }

    def open_day(self, week: int, date: datetime.date, *, with_new_faces: bool = False) -> int:
        """The id of the date's day, which is made or brought up to date first."""
        with self._database.writing() as connection:
            standing = revisions.head_of(connection, week)
            query = f"{revisions.HEADS} WHERE d.week = ? AND d.week_date = ?"
            head = connection.execute(query, (week, date.isoformat())).fetchone()
            if head and not (with_new_faces or revisions.entry_of(head).is_behind):
                return int(head["day"])
            given = day_on(self._store.day_in(connection, standing["tables"]), date)
            given = self._with_faces(connection, week, date, given)
            if head is None:
                insert = "INSERT INTO days (name, week, week_date) VALUES (?, ?, ?)"
                day_id = (
                    connection.execute(insert, (standing["name"], week, date.isoformat())).lastrowid
                    or 0
                )
                day, summary = given, "Made from the standing week"
            else:
                old, own = (self._store.day_in(connection, head[c]) for c in ("derived", "tables"))
                day_id, day, summary = (
                    head["day"],
                    rebased(old, own, given),
                    "Followed the standing week",
                )
            columns = revisions.day_columns(connection, day)
            if head is None or columns["tables"] != head["tables"]:
                self._store.append(connection, day_id, head, summary, columns)
            update = "UPDATE days SET derived = ?, followed = ? WHERE id = ?"
            connection.execute(
                update, (blobs.put_day(connection, given), standing["tables"], day_id)
            )
        return day_id

    def follow(self, entry: Entry) -> None:
        if entry.week and entry.week_date and entry.is_behind:
            self.open_day(entry.week, entry.week_date)

    def edit_from_now_on(self, entry: Entry, summary: str, change: Callable[[Day], Day]) -> None:
        """Edits a date's day and its week together, or neither."""
        assert entry.week
        assert entry.week_date
        with self._database.writing() as connection:
            heads = [revisions.head_of(connection, id_) for id_ in (entry.id, entry.week)]
            before, week = (self._store.day_in(connection, head["tables"]) for head in heads)
            after = change(before)
            changed = (after, from_now_on(week, entry.week_date, before, after))
            for head, day in zip(heads, changed, strict=True):
                columns = revisions.day_columns(connection, day)
                if columns["tables"] != head["tables"]:
                    told = f"{summary}, from {entry.week_date} on"
                    self._store.append(connection, head["day"], head, told, columns)
        self.open_day(entry.week, entry.week_date)

    def edit_for_good(self, entry: Entry, summary: str, change: Callable[[Day], Day]) -> None:
        """For what is true on every date, such as where someone lives."""
        if entry.week:
            self.edit_from_now_on(entry, summary, change)
        else:
            self._store.edit(entry.id, summary, change)

    def plan_day(
        self, week: int, date: datetime.date, solve: Callable[[Day, Plan | None], Plan]
    ) -> None:
        """It starts from the day's own plan, or else from the last one for that weekday.

        A day that is under way is left alone.
        """
        known = self.days(week)
        if date in known and (plan := self._store.load(known[date].id).plan) and plan.repair:
            return
        stored = self._store.load(self.open_day(week, date, with_new_faces=True))
        if stored.day.active_cares or stored.plan:
            plan = solve(stored.day, stored.plan or self.last_plan(stored))
            self._store.keep_plan(stored.entry.id, "Planned with the week", stored.day, plan)

    def last_plan(self, stored: Stored) -> Plan | None:
        """The routes of the same weekday in an earlier week, without their pins and repairs."""
        week, date = stored.entry.week, stored.entry.week_date
        if not (week and date):
            return None
        earlier = [
            entry
            for other, entry in sorted(self.days(week).items())
            if other < date and other.weekday() == date.weekday() and entry.has_plan
        ]
        plan = self._store.load(earlier[-1].id).plan if earlier else None
        return plan and Plan(routes=plan.routes)

    def _with_faces(
        self, connection: sqlite3.Connection, week: int, date: datetime.date, day: Day
    ) -> Day:
        since = date - datetime.timedelta(_DAYS_REMEMBERED)
        query = (
            f"{revisions.HEADS} WHERE d.week = ? AND d.week_date >= ? AND d.week_date < ? AND "
            "r.plan"
        )
        came: dict[str, set[str]] = {}
        for head in connection.execute(
            query, (week, since.isoformat(), date.isoformat())
        ).fetchall():
            earlier = self._store.day_in(connection, head["planned_tables"])
            for care, team in self._store.plan_in(connection, head["plan"]).teams().items():
                came.setdefault(earlier.care[care].patient, set()).update(team)
        patients = []
        for patient in day.patients:
            known = {*patient.usual_workers, *patient.banned_workers}
            faces = sorted(came.get(patient.id, set()) & day.worker.keys() - known)
            patients.append(replace(patient, usual_workers=(*patient.usual_workers, *faces)))
        return replace(day, patients=tuple(patients))
