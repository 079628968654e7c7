"""The dates of one standing week, within a transaction."""

import datetime
import sqlite3
import zoneinfo
from dataclasses import dataclass
from typing import Any

from hhc_core.model.plan import Plan
from hhc_core.model.text.dates import week_of
from hhc_core.model.week.whole import DayAndPlan, Week
from hhc_core.store import blobs, revisions
from hhc_core.store.store import Store
from hhc_core.store.stored_week import StoredDate, StoredWeek

_BEFORE = datetime.timedelta(14)  # For so long, a worker who came stays a familiar face.
_AFTER = datetime.timedelta(1)


@dataclass(frozen=True)
class WeekRows:
    store: Store
    connection: sqlite3.Connection
    week: int
    now: datetime.datetime | None

    def heads(self, first: datetime.date, last: datetime.date) -> dict[datetime.date, sqlite3.Row]:
        query = (
            f"{revisions.HEADS} WHERE d.week = ? AND week_date BETWEEN ? AND ? ORDER BY week_date"
        )
        rows = self.connection.execute(query, (self.week, first.isoformat(), last.isoformat()))
        return {datetime.date.fromisoformat(head["week_date"]): head for head in rows}

    def read(self, date: datetime.date) -> StoredWeek:
        head, dates = revisions.head_of(self.connection, self.week), week_of(date)
        standing = self.store.day_in(self.connection, head["tables"])
        heads = self.heads(dates[0] - _BEFORE, dates[-1] + _AFTER)
        planned = {d: both for d, own in heads.items() if (both := self.planned(own))}
        zone = standing.settings.timezone
        now = self.now or datetime.datetime.now(zoneinfo.ZoneInfo(zone) if zone else None)
        ahead = (d for d in dates if d in planned and d >= now.date())
        return StoredWeek(
            entry=revisions.entry_of(head),
            standing=standing,
            monday=dates[0],
            stored={d: self._stored_date(own) for d, own in heads.items() if d in dates},
            around={d: both for d, both in planned.items() if d not in dates},
            today=now.date(),
            under_way=frozenset(d for d in ahead if _has_begun(planned[d][1], d, now)),
        )

    def planned(self, revision: sqlite3.Row) -> DayAndPlan | None:
        if not revision["plan"]:
            return None
        day = self.store.day_in(self.connection, revision["planned_tables"])
        return day, self.store.plan_in(self.connection, revision["plan"])

    def create(self, seen: StoredWeek, date: datetime.date) -> int:
        insert = "INSERT INTO days (name, week, week_date) VALUES (?, ?, ?)"
        values = (seen.entry.name, self.week, date.isoformat())
        day_id = self.connection.execute(insert, values).lastrowid or 0
        columns = revisions.day_columns(self.connection, seen.given_on(date))
        columns["derived"] = columns["tables"]
        self.store.append(self.connection, day_id, None, "Made from the standing week", columns)
        self.mark_followed(day_id, seen.entry.revision)
        return day_id

    def follow(self, date: datetime.date) -> StoredWeek:
        """A week's dates follow the standing week together, since they share movable visits."""
        seen = self.read(date)
        for each, own in seen.behind.items():
            given, head = seen.given_on(each), revisions.head_of(self.connection, own.entry.id)
            columns = revisions.day_columns(self.connection, own.with_own_edits(given))
            columns["derived"] = blobs.put_day(self.connection, given)
            self._revise(head, "Followed the standing week", columns)
            self.mark_followed(own.entry.id, seen.entry.revision)
        return self.read(date) if seen.behind else seen

    def keep(
        self, seen: StoredWeek, week: Week, date: datetime.date, plan: Plan, step: int
    ) -> int | None:
        """Makes a date's plan part of a step. Returns its day's id, unless it has another plan."""
        head = self.heads(date, date).get(date)
        head = head or revisions.head_of(self.connection, self.create(seen, date))
        own = self._stored_date(head)
        if (own.planned and own.planned[1]) != seen.plan.days.get(date):
            return None
        chosen = seen.chosen_by(plan, date, week.days[date])
        given, planned = seen.given_on(date, chosen), week.day_with(date, chosen)
        day = planned if own.day == seen.day_on(date) else own.with_own_edits(given)
        columns = revisions.day_columns(self.connection, day)
        columns |= revisions.plan_columns(self.connection, head, planned, plan)
        columns |= {"derived": blobs.put_day(self.connection, given), "part_of": step}
        self._revise(head, revisions.by_id(self.connection, step)["summary"], columns)
        return own.entry.id

    def parts(self, step: int) -> dict[datetime.date, tuple[sqlite3.Row, sqlite3.Row]]:
        """Each date's revisions before and after a step of the standing week."""
        query = """SELECT r.*, week_date FROM revisions r JOIN days d ON d.id = r.day
            WHERE part_of = ? ORDER BY week_date"""
        return {
            datetime.date.fromisoformat(part["week_date"]): (
                revisions.by_id(self.connection, part["parent"]),
                part,
            )
            for part in self.connection.execute(query, (step,)).fetchall()
        }

    def cross(self, step: int, *, is_back: bool) -> list[datetime.date]:
        """Takes the dates of a step to its other side. Returns those that it leaves alone."""
        if not (parts := self.parts(step)):
            return []
        past, left_alone = self.follow(min(parts)).past, []
        for date, sides in parts.items():
            near, far = reversed(sides) if is_back else sides
            head = revisions.head_of(self.connection, near["day"])
            if date not in past and revisions.is_alike(head, near):
                revisions.move_head(self.connection, near["day"], far["id"])
            elif not revisions.is_alike(head, far):
                left_alone.append(date)
        return left_alone

    def mark_followed(self, day_id: int, standing_revision: int) -> None:
        update = (
            "UPDATE days SET followed = (SELECT tables FROM revisions WHERE id = ?) WHERE id = ?"
        )
        self.connection.execute(update, (standing_revision, day_id))

    def _stored_date(self, head: sqlite3.Row) -> StoredDate:
        return StoredDate(
            entry=revisions.entry_of(head),
            given=self.store.day_in(self.connection, head["derived"]),
            day=self.store.day_in(self.connection, head["tables"]),
            planned=self.planned(head),
        )

    def _revise(self, head: sqlite3.Row, summary: str, columns: dict[str, Any]) -> None:
        """What changes neither the day nor its plan is no step in its history."""
        if revisions.is_alike(head, revisions.state_of(head) | columns):
            update = "UPDATE revisions SET derived = ? WHERE id = ?"
            self.connection.execute(update, (columns["derived"], head["id"]))
        else:
            self.store.append(self.connection, head["day"], head, summary, columns)


def _has_begun(plan: Plan, date: datetime.date, now: datetime.datetime) -> bool:
    minutes = (now.date() - date).days * 24 * 60 + now.hour * 60 + now.minute
    return plan.repair is not None or any(start < minutes for start in plan.starts().values())
