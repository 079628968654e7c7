"""Carries an edit of one date into the standing week, for that date and every later one.

Cares, pauses, shifts and absences have dates, so earlier dates keep what they had. The rest has
none, and changes for the whole week.
"""

import datetime
from dataclasses import replace
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.editing.differences import rebased_rows, with_cells
from hhc_core.model.editing.edits import free_id, without_references
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import TABLES, Absence, Care, Constraint, Shift, Worker
from hhc_core.model.text.sentences import care_label
from hhc_core.model.week.nights import on_another_clock, times_of
from hhc_core.model.week.occurrences import Occurrence, Occurrences, bound_by, parts_in_day
from hhc_core.model.week.recurrence import ONE_DAY, occurs, rows_on, shifts_by_worker

_DATED = ("cares", "pauses")
_ENDING = ("patients", "workers", "cares")  # A deleted one stays in the week, with a last date.


def from_now_on(week: Day, date: datetime.date, before: Day, after: Day) -> Day:
    """`week`, with the edit that made `after` from `before`. Raises InputError."""
    return _WeekEditor(week, date, before, after).week()


def _without_deleted(before: Day, after: Day) -> dict[str, Any]:
    tables, known = {table: getattr(before, table) for table in TABLES}, {}
    for table in _ENDING:
        known[table], left = ({row.id for row in getattr(day, table)} for day in (before, after))
        tables[table] = [row for row in tables[table] if row.id in left]
    return without_references(tables, known)


def _is_same(row: Any, id_: str, today: Any) -> bool:
    """A list by dates has a row of its own for each date of one visit."""
    names = ("patient", "name", "earliest_start") if isinstance(row, Care) else ("id",)
    is_alike = all(getattr(row, name) == getattr(today, name) for name in names)
    return id_ in (row.id, row.continues) or bool(is_alike and row.only_date and today.only_date)


def _change(rows: list[Any], date: datetime.date, id_: str, today: Any, old: Any, new: Any) -> None:
    """Changes that were already set for later dates take this one too."""
    for row in [row for row in rows if _is_same(row, id_, today) and _lasts(row, date)]:
        _replace(rows, row, new and with_cells(old, new, row), date, continues=id_)


def _lasts(row: Any, date: datetime.date) -> bool:
    return bool((row.last_date or date) >= date)


def _replace(rows: list[Any], row: Any, changed: Any, date: datetime.date, **more: str) -> None:
    """Ends a row on the eve of a date. `changed`, if any, goes on from there."""
    place = rows.index(row)
    if row.first_date and row.first_date >= date:
        # A row that is wanted no more stays, inactive, where constraints may name it.
        kept = changed or (replace(row, active=False) if hasattr(row, "active") else None)
        rows[place : place + 1] = [kept] if kept else []
        return
    rows[place] = replace(row, last_date=date - ONE_DAY)
    if changed:
        id_ = free_id(f"{more.get('continues', row.id)}.", {other.id for other in rows})
        rows.insert(place + 1, replace(changed, id=id_, first_date=date, **more))


class _WeekEditor:
    def __init__(self, week: Day, date: datetime.date, before: Day, after: Day) -> None:
        self._week, self._date, self._before, self._after = week, date, before, after
        self._shifts, self._absences = list(week.shifts), list(week.absences)
        # What merely follows from a deletion is no edit: earlier dates still need that rule or ban.
        self._undated = _without_deleted(before, after)
        occurrences = Occurrences(week, {date: before})
        self._around = occurrences.around(date, occurrences.unchosen(date, before.care))
        self._from_next_date = {o.id: o for o in self._around if o.date == date != o.own_date}

    def week(self) -> Day:
        week, before, after = self._week, self._before, self._after
        tables: dict[str, Any] = {table: self._dated(table) for table in _DATED}
        tables["constraints"] = self._constraints()
        tables["patients"] = self._people("patients")
        tables["workers"] = self._people("workers")
        for table in ("places", "skills", "travel"):
            tables[table] = rebased_rows(
                self._undated[table], getattr(after, table), getattr(week, table)
            )
        tables |= {"shifts": tuple(self._shifts), "absences": tuple(self._absences)}
        settings = replace(with_cells(before.settings, after.settings, week.settings), date=None)
        gone = {"places": before.site.keys() - after.site.keys()}
        return Day(**without_references(tables, gone), settings=settings)

    def _constraints(self) -> tuple[Constraint, ...]:
        """A day lists only the cares of a rule that it has, and the week's rule keeps the rest."""
        removed = [r for r in self._undated["constraints"] if r not in self._after.constraints]
        added = [r for r in self._after.constraints if r not in self._undated["constraints"]]
        parts: dict[Constraint, list[Constraint]] = {}
        for rule, listed in bound_by(self._week.constraints, self._around):
            own = parts_in_day(rule, listed, self._date)
            parts.setdefault(rule, []).extend(part for part in own if part in removed)
        rules = []
        for rule in self._week.constraints:
            if not parts.get(rule):
                rules.append(rule)
            elif added:
                in_day, new = parts[rule][0], added.pop()
                if new.cares != in_day.cares and len(rule.cares) > len(in_day.cares):
                    raise InputError(
                        Fault("This rule has cares on other days. Edit the week itself.")
                    )
                rules.append(with_cells(self._by_own_ids(in_day), self._by_own_ids(new), rule))
        return (*rules, *map(self._by_own_ids, added))

    def _by_own_ids(self, rule: Constraint) -> Constraint:
        """A rule of the week binds the visits of one date of the calendar."""
        of_next_date = [self._from_next_date[c] for c in rule.cares if c in self._from_next_date]
        if 0 < len(of_next_date) < len(rule.cares):
            message = "This rule ties visits of two dates, so it can be set for this day only."
            raise InputError(Fault(message))
        return replace(rule, cares=tuple(o.own_id for o in of_next_date) or rule.cares)

    def _dated(self, table: str) -> tuple[Any, ...]:
        rows = list(getattr(self._week, table))
        standing = rows_on(rows, self._date)
        old, new = ({r.id: r for r in getattr(d, table)} for d in (self._before, self._after))
        for id_ in old | new:
            if old.get(id_) == new.get(id_):
                continue
            if table == "cares" and (visit := self._from_next_date.get(id_)):
                was, now = (self._on_own_clock(visit, side.get(id_)) for side in (old, new))
                _change(rows, visit.own_date, visit.own_id, visit.row, was, now)
            elif id_ not in standing:
                weekly = {"weekdays": (self._date.weekday(),), "first_date": self._date}
                rows += [replace(new[id_], **weekly)] if id_ in new else []
            elif id_ in old:
                _change(rows, self._date, id_, standing[id_], old[id_], new.get(id_))
        return tuple(rows)

    def _on_own_clock(self, visit: Occurrence, care: Care | None) -> Care | None:
        if care and min(times_of(care)) < visit.offset:
            message = (
                f"{care_label(self._before, visit.id)} is a visit of {visit.own_date:%A}. "
                "Write its times as in 02:00+1, or edit the week itself to move it to another day."
            )
            raise InputError(Fault(message))
        return care and on_another_clock(replace(care, id=visit.own_id), -visit.offset)

    def _people(self, table: str) -> tuple[Any, ...]:
        rows = {row.id: row for row in getattr(self._week, table)}
        old = {row.id: row for row in (*getattr(self._before, table), *self._undated[table])}
        new = {row.id: row for row in getattr(self._after, table)}
        for id_ in old | new:
            if id_ not in new:
                if id_ in rows:
                    self._be_away(id_)
            elif id_ not in rows and old.get(id_) != new[id_]:
                rows[id_] = new[id_]
                if table == "workers":
                    self._add_shift(new[id_], first_date=self._date)
            elif id_ in rows and id_ in old and old[id_] != new[id_]:
                changed = with_cells(old[id_], new[id_], rows[id_])
                if table == "workers":
                    changed = self._with_dated_hours(rows[id_], old[id_], new[id_], changed)
                rows[id_] = changed
        return tuple(rows.values())

    def _with_dated_hours(self, usual: Worker, old: Worker, new: Worker, changed: Worker) -> Worker:
        eve = self._date - ONE_DAY
        own = shifts_by_worker(self._week).get(usual.id, [])
        today = [shift for shift in own if occurs(shift, self._date)]
        if old.active and not new.active:
            self._be_away(usual.id)
        elif new.active and not old.active:
            self._come_back(usual.id)
        if own and not today and new.active:
            self._add_shift(new, weekdays=(self._date.weekday(),), first_date=self._date)
        elif (old.shift_start, old.shift_end) != (new.shift_start, new.shift_end):
            if not own:
                self._add_shift(usual, last_date=eve)
                self._add_shift(new, first_date=self._date)
            for shift in today:
                starts = new.shift_start if shift is today[0] else shift.shift_start
                ends = new.shift_end if shift is today[-1] else shift.shift_end
                self._change_hours(shift, starts, ends)
            for later in filter(self._is_ahead_on_this_weekday, own if len(today) == 1 else ()):
                starts = (
                    new.shift_start if new.shift_start != old.shift_start else later.shift_start
                )
                ends = new.shift_end if new.shift_end != old.shift_end else later.shift_end
                if starts < ends:
                    self._change_hours(later, starts, ends)
        hours: dict[str, Any] = {"shift_start": usual.shift_start, "shift_end": usual.shift_end}
        return replace(changed, active=usual.active or new.active, **hours)

    def _change_hours(self, shift: Shift, starts: float, ends: float) -> None:
        changed = replace(shift, shift_start=starts, shift_end=ends)
        _replace(self._shifts, shift, changed, self._date)

    def _is_ahead_on_this_weekday(self, shift: Shift) -> bool:
        weekdays = (shift.only_date.weekday(),) if shift.only_date else shift.weekdays or range(7)
        return (shift.first_date or self._date) > self._date and self._date.weekday() in weekdays

    def _add_shift(self, worker: Worker, **when: Any) -> None:
        id_ = free_id("shift", {shift.id for shift in self._shifts})
        hours: dict[str, Any] = {"shift_start": worker.shift_start, "shift_end": worker.shift_end}
        self._shifts.append(Shift(id=id_, worker=worker.id, **hours, **when))

    def _be_away(self, who: str) -> None:
        id_ = free_id("away", {absence.id for absence in self._absences})
        self._absences.append(Absence(id=id_, who=who, first_date=self._date))

    def _come_back(self, who: str) -> None:
        for absence in list(self._absences):
            has_begun = absence.first_date <= self._date
            if absence.who == who and has_begun and _lasts(absence, self._date):
                _replace(self._absences, absence, None, self._date)
