"""Gives a list's rows the ids of the stored rows that they describe, and new ids otherwise."""

import datetime
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count
from typing import Any

from hhc_core.imports.meanings import PART_MEANINGS
from hhc_core.imports.merging import TableUpdate
from hhc_core.imports.pairing import Pairing, owner_of
from hhc_core.imports.people import Entry, People
from hhc_core.imports.records import ImportReport, Values, only_date
from hhc_core.imports.staff import StaffRow, currency_of
from hhc_core.imports.visits import ListedVisit, closing_at_its_end
from hhc_core.model.day import Day
from hhc_core.model.editing.edits import free_id
from hhc_core.model.schema.cells import TeamWorkers
from hhc_core.model.tables import Shift
from hhc_core.model.text.vocabulary import same_name
from hhc_core.model.week.recurrence import NO_RECURRENCE

_STEMS = {"patients": "P", "workers": "W", "cares": "C", "shifts": "shift"}
_COUNTING = ("people", "double", "pair", *PART_MEANINGS)  # These columns say how many come.
_BREAK_LEEWAY = 60  # Minutes either side of the middle of a shift.


class Matcher:
    def __init__(self, day: Day, report: ImportReport, *, keep_unlisted: bool) -> None:
        self._day, self._report, self._keeps_unlisted = day, report, keep_unlisted
        self.update = TableUpdate()
        self._taken = {*day.site, *day.care, *(shift.id for shift in day.shifts)}
        self._numbers: dict[str, Iterator[int]] = {table: count(1) for table in _STEMS}

    def people(self, table: str, entries: Sequence[Entry]) -> list[str]:
        """The id of each entry."""
        stored, people = (
            {site.id: site for site in getattr(self._day, table)},
            People(entries, self._report),
        )
        others = self._taken - stored.keys() - self._day.care.keys()
        self._taken |= {person["id"] for _, person in entries if "id" in person}
        rows = people.with_ids(stored, others, _STEMS[table], partial(self._new_id, table))
        self._taken |= {row["id"] for row in rows}
        self.update.rows[table] = rows
        return [person["id"] for person in people.of_entries]

    def visited(self, entries: Sequence[Entry]) -> list[str]:
        """The id of each entry, which is a patient unless it has the name of a stored place."""
        places = {same_name(place.label): place.id for place in self._day.places}
        for patient in self._day.patients:
            places.pop(same_name(patient.label), None)
        found = [places.get(same_name(who.get("name", ""))) for _, who in entries]
        others = [entry for entry, place in zip(entries, found, strict=True) if not place]
        patients = iter(self.people("patients", others))
        return [place or next(patients) for place in found]

    def staff(self, rows: Sequence[StaffRow]) -> None:
        day, ids = self._day, self.people("workers", [(row.record, row.worker) for row in rows])
        shifts: dict[str, list[Values]] = {id_: [] for id_ in ids}
        for id_, row in zip(ids, rows, strict=True):
            shifts[id_] += [shift | {"worker": id_} for shift in row.shifts]
        dates = {only_date(shift) for own in shifts.values() for shift in own} or {None}
        stored, with_shifts = list(day.shifts), {shift.worker for shift in day.shifts}
        if None not in dates:  # The usual hours must go on, on every other date.
            stored += [
                Shift(
                    id=self._new_id("shifts"),
                    worker=w.id,
                    shift_start=w.shift_start,
                    shift_end=w.shift_end,
                )
                for w in day.on_duty
                if w.id not in with_shifts
            ]
        is_usual = [
            len(own) == 1 and NO_RECURRENCE.items() <= own[0].items() for own in shifts.values()
        ]
        listed = [
            s
            for own, usual in zip(shifts.values(), is_usual, strict=True)
            if not usual
            for s in own
        ]
        self._pair(
            "shifts", stored, listed, dates, self._spared("workers"), stored[len(day.shifts) :]
        )
        left = {
            s.worker
            for s in stored
            if self._keeps_unlisted or s.id not in self.update.gone["shifts"]
        }
        for worker in self.update.rows["workers"]:
            own, known = shifts[worker["id"]], day.worker.get(worker["id"])
            source = vars(known) if known and not (own and None in dates) else own[0] if own else {}
            worker |= {name: source.get(name, 0) for name in ("shift_start", "shift_end")}
            worker["active"] = bool(own) or worker["id"] in left
        unlisted = day.worker.keys() - shifts.keys() - self._spared("workers")
        self.update.gone["workers"] = unlisted if None in dates else unlisted - left
        self._breaks(ids, rows)
        currency = currency_of(rows, day.settings.currency, self._report)
        self.update.rows["settings"] = [{"currency": currency}]

    def visits(self, visits: Sequence[ListedVisit], patients: Sequence[str]) -> None:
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
        dates = {only_date(care) for care in cares}
        dates |= self._report.cancelled_dates if None not in dates else set()
        # A list of patients' visits says nothing of a run to the laboratory, unless it has one.
        spared = self._spared("patients") | {p.id for p in self._day.places} - set(patients)
        twins = self._pair("cares", self._day.cares, cares, dates, spared)
        for visit, care, twin in zip(visits, cares, twins, strict=True):
            if twin is None:
                continue
            if twin.ends_in_window and "ends_in_window" not in visit.care:
                care |= closing_at_its_end(care)
            if not visit.record.has_column("skills"):  # The coordinator's skills then stay.
                count = len(care["skills"])
                says_one = count == 1 and any(map(visit.record.has_column, _COUNTING))
                care["skills"] = (
                    (twin.skills * count)[:count] if count > 1 or says_one else twin.skills
                )
                care.setdefault("worker", TeamWorkers.trimmed(twin.worker[: len(care["skills"])]))
            for name in ("first_date", "last_date") if not only_date(care) else ():
                if not visit.record.has_column(name) and care[name] is None:
                    care[name] = getattr(twin, name)
                    if name == "last_date" and twin.last_date:
                        message = f"It is stored as ending on {twin.last_date}, and that stays."
                        self._report.warnings.append(visit.record.fault(message))

    def _spared(self, table: str) -> set[str]:
        """A row that could not be read is no reason to remove anything of that person."""
        people = getattr(self._day, table)
        return {p.id for p in people if {same_name(p.id), same_name(p.label)} & self._report.unsure}

    def _pair(
        self,
        table: str,
        stored: Sequence[Any],
        rows: list[Values],
        dates: set[datetime.date | None],
        spared: set[str],
        unsaved: Sequence[Any] = (),
    ) -> list[Any]:
        pairing = Pairing(stored, rows, dates, partial(self._new_id, table))
        is_spared = {row.id: owner_of(vars(row)) in spared for row in stored}
        more = pairing.exceptions(lambda row: self._keeps_unlisted or is_spared[row.id])
        more += [
            dict(vars(row)) for row in unsaved if row.id not in {other["id"] for other in more}
        ]
        self.update.rows[table] = [*more, *rows]
        self.update.gone[table] = {row.id for row in pairing.unlisted if not is_spared[row.id]}
        return pairing.twins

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
                    "earliest_start": row.pause_start
                    or max(shift["shift_start"], middle - _BREAK_LEEWAY),
                    "latest_start": row.pause_start or max(0, middle) + _BREAK_LEEWAY,
                }
        kinds = (
            ("split", "break")
            if any(row.record.has_column("pause") for row in rows)
            else ("split",)
        )
        made = tuple(f"{id_}-{kind}" for id_ in ids for kind in kinds)
        self.update.rows["pauses"] = list(pauses.values())
        self.update.gone["pauses"] = {
            id_ for id_ in self._day.pause if id_.startswith(made)
        } - pauses.keys()

    def _new_id(self, table: str) -> str:
        ids = (f"{_STEMS[table]}{number}" for number in self._numbers[table])
        return next(id_ for id_ in ids if id_ not in self._taken)


def _when(row: Values) -> tuple[object, ...]:
    return tuple(row[name] for name in NO_RECURRENCE)
