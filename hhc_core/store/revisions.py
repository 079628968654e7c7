"""The rows of the `revisions` table, within a transaction."""

import datetime
import sqlite3
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan
from hhc_core.store import blobs

HEADS = """
    SELECT r.*, d.name, d.scenario_of, d.branched_at, d.is_week, d.week, d.week_date, d.followed,
        (
            SELECT tables FROM revisions WHERE id = (SELECT head FROM days WHERE id = d.week)
        ) AS week_tables
    FROM days d JOIN revisions r ON r.id = d.head"""
_CONTENT = ("tables", "plan", "planned_tables")
_ABOUT_CONTENT = ("date", "cares", "workers", "earlier_plan", "derived")


@dataclass(frozen=True, kw_only=True)
class Entry:
    """A stored day, as lists show it."""

    id: int
    name: str
    scenario_of: int | None
    branched_at: int | None  # The revision of that day which a scenario began from.
    revision: int
    date: datetime.date | None
    cares: int
    workers: int
    has_plan: bool
    is_stale: bool  # The day has changed since its plan was made.
    is_week: bool
    week: int | None  # The standing week that this day comes from.
    week_date: datetime.date | None
    is_behind: bool  # That week has changed since, and the day is not yet past.


def entry_of(head: sqlite3.Row) -> Entry:
    date = datetime.date.fromisoformat(head["week_date"]) if head["week"] else None
    is_ahead = date is not None and date >= datetime.date.today()
    return Entry(
        id=head["day"],
        name=head["name"],
        scenario_of=head["scenario_of"],
        branched_at=head["branched_at"],
        revision=head["id"],
        date=head["date"] and datetime.date.fromisoformat(head["date"]),
        cares=head["cares"],
        workers=head["workers"],
        has_plan=bool(head["plan"]),
        is_stale=bool(head["plan"]) and head["planned_tables"] != head["tables"],
        is_week=bool(head["is_week"]),
        week=head["week"],
        week_date=date,
        is_behind=is_ahead and head["followed"] != head["week_tables"],
    )


def head_of(connection: sqlite3.Connection, day_id: int) -> sqlite3.Row:
    head: sqlite3.Row | None = connection.execute(f"{HEADS} WHERE d.id = ?", (day_id,)).fetchone()
    if head is None:
        raise InputError(Fault("This day has been deleted."))
    return head


def by_id(connection: sqlite3.Connection, revision: int) -> sqlite3.Row:
    query = "SELECT * FROM revisions WHERE id = ?"
    row: sqlite3.Row = connection.execute(query, (revision,)).fetchone()
    return row


def unchanged_head(connection: sqlite3.Connection, seen: Entry) -> sqlite3.Row:
    if (head := head_of(connection, seen.id))["id"] != seen.revision:
        raise InputError(
            Fault("The day or its plan has just changed, so this was not done. Try again.")
        )
    return head


def newest_child(connection: sqlite3.Connection, head: sqlite3.Row) -> sqlite3.Row | None:
    query = "SELECT * FROM revisions WHERE day = ? AND parent = ? ORDER BY id DESC"
    child: sqlite3.Row | None = connection.execute(query, (head["day"], head["id"])).fetchone()
    return child


def move_head(connection: sqlite3.Connection, day_id: int, revision: int | None) -> None:
    connection.execute("UPDATE days SET head = coalesce(?, head) WHERE id = ?", (revision, day_id))


def day_columns(connection: sqlite3.Connection, day: Day) -> dict[str, Any]:
    return {
        "tables": blobs.put_day(connection, day),
        "date": day.settings.date and day.settings.date.isoformat(),
        "cares": len(day.active_cares),
        "workers": len(day.on_duty),
    }


def plan_columns(
    connection: sqlite3.Connection, head: sqlite3.Row, day: Day, plan: Plan
) -> dict[str, Any]:
    columns = {
        "plan": blobs.put_plan(connection, plan),
        "planned_tables": blobs.put_day(connection, day),
    }
    old = blobs.get_plan(connection, head["plan"]) if head["plan"] else plan
    # Once the day is under way, changes add up until people have been told of them.
    is_untold = old.repair and plan.repair and head["earlier_plan"]
    if old.routes != plan.routes and not is_untold:
        columns["earlier_plan"] = head["plan"]
    return columns


def state_of(revision: sqlite3.Row) -> dict[str, Any]:
    return {name: revision[name] for name in (*_CONTENT, *_ABOUT_CONTENT)}


def is_alike(one: sqlite3.Row, other: sqlite3.Row | Mapping[str, Any]) -> bool:
    """Whether two revisions hold the same day and plan."""
    return all(one[name] == other[name] for name in _CONTENT)
