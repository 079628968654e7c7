"""Gives a list's rows the ids of the stored rows that they describe, and new ids otherwise."""

import datetime
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from hhc_core.imports.merging import Update
from hhc_core.imports.records import Record, Report, Values
from hhc_core.imports.staff import StaffRow
from hhc_core.imports.visits import Visit
from hhc_core.model.cells import ANY_SKILL
from hhc_core.model.day import Day
from hhc_core.model.edits import free_id
from hhc_core.model.standing import NO_RECURRENCE
from hhc_core.model.words import folded, same_name

_STEMS = {"patients": "P", "workers": "W", "cares": "C", "shifts": "shift"}
_BREAK_LEEWAY = 60  # Minutes either side of the middle of a shift.


class Matcher:
    def __init__(self, day: Day, report: Report) -> None:
        self._day, self._report = day, report
        self.update = Update()
        self._taken = {*day.site, *day.care, *(shift.id for shift in day.shifts)}
        self._numbers: dict[str, Iterator[int]] = {table: count(1) for table in _STEMS}

    def people(self, table: str, people: Sequence[tuple[Record, Values]]) -> list[str]:
        """The id of each entry. One name at two addresses is two people."""
        groups: dict[object, list[Values]] = {}
        own = [self._person(groups, record, person) for record, person in people]
        stored = {site.id: site for site in getattr(self._day, table)}
        given = {person["id"] for _, person in people if "id" in person}
        by_name: dict[str, list[Any]] = {}
        for site in stored.values():
            if site.id not in given:
                by_name.setdefault(same_name(site.label), []).append(site)
        others, self._taken = (
            self._taken - stored.keys() - self._day.care.keys(),
            self._taken | given,
        )
        for namesakes in groups.values():
            for person in namesakes:
                if (
                    person.get("id") in others
                    or ";" in person.get("id", "")
                    or "+" in person.get("id", "")
                ):
                    # A client and a carer may both be number 12.
                    person["id"] = (
                        _STEMS[table] + person["id"].replace(";", " ").replace("+", " ").strip()
                    )
                known = by_name.get(same_name(person.get("name", "")), [])
                alike = [
                    s
                    for s in known
                    if len(known) == len(namesakes) == 1 or not _apart(person, vars(s))
                ]
                if person.get("id") not in stored and alike:
                    known.remove(alike[0])
                    person["id"] = alike[0].id
                person["id"] = person.get("id") or self._new_id(table)
                self._taken.add(person["id"])
                self.update.rows.setdefault(table, []).append(person)
        return [person["id"] for person in own]

    def staff(self, rows: Sequence[StaffRow]) -> None:
        ids = self.people("workers", [(row.record, row.worker) for row in rows])
        shifts: dict[str, list[Values]] = {id_: [] for id_ in ids}
        for id_, row in zip(ids, rows, strict=True):
            shifts[id_] += [shift | {"worker": id_} for shift in row.shifts]
        listed: list[Values] = []
        for worker in self.update.rows["workers"]:
            own = shifts[worker["id"]]
            hours = {name: own[0][name] if own else 0 for name in ("shift_start", "shift_end")}
            if not own and (stored := self._day.worker.get(worker["id"])):
                hours = {name: getattr(stored, name) for name in hours}
            has_other_dates = any(s.worker == worker["id"] for s in self._day.shifts)
            worker |= hours | {"active": bool(own) or has_other_dates}
            if len(own) > 1 or (own and not NO_RECURRENCE.items() <= own[0].items()):
                listed += own
        dates = {_one_date(shift) for own in shifts.values() for shift in own}
        self._pair("shifts", listed, dates, "worker", "shift_start")
        if None in dates or not self._day.shifts:
            self.update.gone["workers"] = self._day.worker.keys() - shifts.keys()
        self._breaks(ids, rows)

    def visits(self, visits: Sequence[Visit], patients: Sequence[str]) -> None:
        cares = [visit.care | {"patient": id_} for visit, id_ in zip(visits, patients, strict=True)]
        workers = {same_name(w.label): w.id for w in self._day.workers}
        workers |= {
            same_name(w.get("name", w["id"])): w["id"] for w in self.update.rows.get("workers", ())
        }
        for care in cares:
            if "worker" in care:
                care["worker"] = tuple(
                    workers.get(same_name(name), name) for name in care["worker"]
                )
        dates = {_one_date(care) for care in cares}
        self._pair("cares", cares, dates, "patient", "earliest_start")
        for care in cares:
            stored = self._day.care.get(care["id"])
            if stored and care["skills"] == ((ANY_SKILL,),) * len(stored.skills):
                care["skills"] = (
                    stored.skills
                )  # The list has none, and the coordinator knew better.

    def _person(self, groups: dict[object, list[Values]], record: Record, person: Values) -> Values:
        namesakes = groups.setdefault(person.get("id") or (same_name(person["name"]),), [])
        same = next((other for other in namesakes if not _apart(person, other)), None)
        if same is None and namesakes:
            outcome = "The first is kept." if "id" in person else "They are taken as two people."
            label = person.get("name") or person["id"]
            self._report.warnings.append(
                record.fault(f"{label} is listed at another address too. {outcome}")
            )
            if "id" in person:
                return namesakes[0]
        if same is None:
            namesakes.append(same := dict(person))
        skills = tuple(dict.fromkeys(same.get("skills", ()) + person.get("skills", ())))
        same.update(person | same | ({"skills": skills} if skills else {}))
        return same

    def _pair(
        self,
        table: str,
        rows: list[Values],
        dates: set[datetime.date | None],
        owner: str,
        start: str,
    ) -> None:
        """A list speaks only for its own dates. Within them, the most alike rows pair first."""
        days = sorted(filter(None, dates))
        stored: dict[object, list[Values]] = {}
        for row in (dict(vars(row)) for row in getattr(self._day, table)):
            date = _one_date(row)
            if (days and days[0] <= date <= days[-1]) if date else None in dates:
                stored.setdefault((row[owner], date), []).append(row)
        pairs = [
            (_distance(new, old, start), number, old["id"])
            for number, new in enumerate(rows)
            for old in stored.get((new[owner], _one_date(new)), ())
        ]
        unpaired = {row["id"] for own in stored.values() for row in own}
        for (is_another, *_), number, id_ in sorted(pairs):
            if not is_another and id_ in unpaired and "id" not in rows[number]:
                rows[number]["id"] = id_
                unpaired.remove(id_)
        for row in rows:
            row["id"] = row.get("id") or self._new_id(table)
        self.update.rows[table], self.update.gone[table] = rows, set(unpaired)

    def _breaks(self, ids: Sequence[str], rows: Sequence[StaffRow]) -> None:
        pauses: dict[str, Values] = {}
        for id_, row in zip(ids, rows, strict=True):
            shifts = {_when(shift): shift for shift in reversed(row.shifts)}
            for shift in shifts.values() if row.pause_minutes else ():
                middle = (shift["shift_start"] + shift["shift_end"] - row.pause_minutes) // 2
                pause_id = free_id(f"{id_}-break", pauses)
                pauses[pause_id] = {name: shift[name] for name in NO_RECURRENCE} | {
                    "id": pause_id,
                    "worker": id_,
                    "duration": row.pause_minutes,
                    "earliest_start": max(shift["shift_start"], middle - _BREAK_LEEWAY),
                    "latest_start": max(0, middle) + _BREAK_LEEWAY,
                }
        made = tuple(f"{id_}-{kind}" for id_ in ids for kind in ("break", "split"))
        self.update.rows["pauses"] = list(pauses.values())
        self.update.gone["pauses"] = {
            id_ for id_ in self._day.pause if id_.startswith(made)
        } - pauses.keys()

    def _new_id(self, table: str) -> str:
        ids = (f"{_STEMS[table]}{number}" for number in self._numbers[table])
        return next(id_ for id_ in ids if id_ not in self._taken)


def _when(row: Values) -> tuple[object, ...]:
    return tuple(row[name] for name in NO_RECURRENCE)


def _one_date(row: Values) -> datetime.date | None:
    date: datetime.date | None = row["first_date"]
    return date if date == row["last_date"] else None


def _distance(new: Values, old: Values, start: str) -> tuple[bool, bool, bool, float]:
    """Whether it is another care altogether, and then how unlike it is."""
    names = [folded(row.get("name", "")) for row in (new, old)]
    is_another = all(names) and names[0] != names[1]
    return (
        is_another,
        bool(old.get("continues")),
        new["weekdays"] != old["weekdays"],
        abs(new[start] - old[start]),
    )


def _apart(first: Values, second: Values) -> bool:
    if first.get("address") and second.get("address"):
        return folded(first["address"]) != folded(second["address"])
    if first.get("lat") is None or second.get("lat") is None:
        return False
    return bool(max(abs(first[axis] - second[axis]) for axis in ("lat", "lon")) > 0.001)
