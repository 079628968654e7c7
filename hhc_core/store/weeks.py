"""A standing week and the days that come from it.

A date's day is stored once someone opens or plans it. It remembers what the week gave it, so that
later changes of the week reach it while its own edits stay.

Planning a week is one *step* in the standing week's history: a revision of the standing week, and a
revision of each date that is `part_of` it.
"""

import datetime
import sqlite3
from collections.abc import Callable
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan
from hhc_core.model.week.from_now_on import from_now_on
from hhc_core.model.week.whole import DayAndPlan, Week, WeekPlan
from hhc_core.store import revisions
from hhc_core.store.revisions import Entry
from hhc_core.store.store import Store, Stored
from hhc_core.store.stored_week import StoredWeek
from hhc_core.store.week_rows import WeekRows


class Weeks:
    def __init__(self, store: Store, now: datetime.datetime | None = None) -> None:
        """`now` is the agency's local time. By default, it is read from the clock."""
        self._store, self._database, self._now = store, store.database, now

    def days(self, week: int) -> dict[datetime.date, Entry]:
        with self._database.reading() as connection:
            heads = self._rows(connection, week).heads(datetime.date.min, datetime.date.max)
        return {date: revisions.entry_of(head) for date, head in heads.items()}

    def load(self, week: int, date: datetime.date) -> StoredWeek:
        """The week that holds a date. Its stored dates are brought up to date first."""
        with self._database.reading() as connection:
            seen = self._rows(connection, week).read(date)
        if not seen.behind:
            return seen
        with self._database.writing() as connection:
            return self._rows(connection, week).follow(date)

    def open_day(self, week: int, date: datetime.date) -> int:
        """The id of the date's day, which is made or brought up to date first."""
        with self._database.writing() as connection:
            rows = self._rows(connection, week)
            seen = rows.follow(date)
            return seen.stored[date].entry.id if date in seen.stored else rows.create(seen, date)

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

    def keep(
        self, seen: StoredWeek, summary: str, week: Week, plan: WeekPlan
    ) -> list[datetime.date]:
        """Keeps the plan of `week`, which was made from `seen`, as one step.

        If `week` has another standing week, that is kept too. A date that has been edited since
        `seen` keeps its edits, so its new plan is out of date. A date that has been given another
        plan since is left alone, and is among those returned.
        """
        with self._database.writing() as connection:
            rows, left_alone = self._rows(connection, seen.entry.id), []
            head, columns = revisions.head_of(connection, seen.entry.id), {}
            if week.standing != seen.standing:
                if self._store.day_in(connection, head["tables"]) != seen.standing:
                    raise InputError(Fault("The week has just changed, so this was not done."))
                seen = replace(seen, standing=week.standing)
                columns = revisions.day_columns(connection, week.standing)
            step = self._store.append(connection, seen.entry.id, head, summary, columns)
            for date in sorted(week.days.keys() & plan.days.keys()):
                if day_id := rows.keep(seen, week, date, plan.days[date], step):
                    rows.mark_followed(day_id, step if columns else seen.entry.revision)
                else:
                    left_alone.append(date)
        return left_alone

    def replaced_plans(self, week: Entry) -> dict[datetime.date, DayAndPlan]:
        """Those that the standing week's newest revision replaced, if it is a step."""
        with self._database.reading() as connection:
            rows = self._rows(connection, week.id)
            parts = rows.parts(week.revision).items()
            return {date: old for date, (before, _) in parts if (old := rows.planned(before))}

    def undo(self, seen: Entry) -> list[datetime.date]:
        """Like `Store.undo`, but a step is taken back whole, from the week or from a date of it.

        Returns the step's dates that are left alone, because they are past or have changed since.
        """
        with self._database.writing() as connection:
            undone = revisions.unchanged_head(connection, seen)
            if seen.week:
                step = revisions.head_of(connection, seen.week)
                undone = step if undone["part_of"] == step["id"] else undone
            left_alone = self._rows(connection, undone["day"]).cross(undone["id"], is_back=True)
            revisions.move_head(connection, undone["day"], undone["parent"])
        return left_alone

    def redo(self, seen: Entry) -> list[datetime.date]:
        with self._database.writing() as connection:
            redone = revisions.newest_child(connection, revisions.unchanged_head(connection, seen))
            if redone is None:
                return []
            if seen.week:
                step = revisions.newest_child(connection, revisions.head_of(connection, seen.week))
                redone = step if step and redone["part_of"] == step["id"] else redone
            left_alone = self._rows(connection, redone["day"]).cross(redone["id"], is_back=False)
            revisions.move_head(connection, redone["day"], redone["id"])
        return left_alone

    def last_plan(self, stored: Stored) -> Plan | None:
        """The routes of the same weekday in an earlier week, without their pins and repairs."""
        week, date = stored.entry.week, stored.entry.week_date
        if not (week and date):
            return None
        earlier = [
            entry
            for other, entry in self.days(week).items()
            if other < date and other.weekday() == date.weekday() and entry.has_plan
        ]
        plan = self._store.load(earlier[-1].id).plan if earlier else None
        return plan and Plan(routes=plan.routes)

    def _rows(self, connection: sqlite3.Connection, week: int) -> WeekRows:
        return WeekRows(self._store, connection, week, self._now)
