"""Takes a patient out of a day and its plan, with every mention of them in other text."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import without_references
from hhc_core.model.editing.mentions import patterns, without
from hhc_core.model.plan import CareStop, Leg, Pins, Plan, Route
from hhc_core.model.tables import TABLES, Care, Patient
from hhc_core.model.travel import Position

_FREE_TEXT = ("notes", "address", "phone")


class Eraser:
    def __init__(self, records: Collection[Patient]) -> None:
        """`records` are all the rows that have ever stood for the patient."""
        self._identities, self._mentions = set(map(identity, records)), patterns(records)

    def text(self, text: str) -> str:
        return without(text, self._mentions)

    def day(self, day: Day) -> Day:
        ids = {patient.id for patient in self._patients(day)}
        # What a spouse or a namesake shares is theirs too.
        others = (
            Patient(id=s.id, name=s.name, address=s.address, phone=getattr(s, "phone", ""))
            for s in day.site.values()
            if s.id not in ids
        )
        mentions = self._mentions - patterns(others)
        tables = {
            table: tuple(_scrubbed(row, mentions) for row in getattr(day, table))
            for table in TABLES
        }
        tables["patients"] = tuple(row for row in tables["patients"] if row.id not in ids)
        if all(tables[table] == getattr(day, table) for table in TABLES):
            return day
        return replace(day, **without_references(tables, {"patients": ids}))

    def plan(self, plan: Plan, cares: Collection[str], patients: Iterable[Patient]) -> Plan:
        """`cares` are the ids that the patient's cares have had in the plan's day."""
        named = {*plan.visits(), *(entry.care for entry in plan.unassigned)}
        if not named.isdisjoint(cares):
            plan = replace(plan, cost=None, bound=None, status="feasible", complete="unknown")
        legs, sites = plan.legs, {patient.id for patient in patients}
        for position in {patient.position for patient in patients} - {None}:
            legs = _bypassing(legs, position)
        pins, repair = plan.pins, plan.repair
        return replace(
            plan,
            routes=tuple(
                Route(
                    r.worker,
                    tuple(s for s in r.stops if not (isinstance(s, CareStop) and s.care in cares)),
                )
                for r in plan.routes
            ),
            unassigned=tuple(
                replace(entry, reason=self.text(entry.reason))
                for entry in plan.unassigned
                if entry.care not in cares
            ),
            legs=legs,
            pins=Pins(
                worker_of=pins.worker_of - set(cares),
                time_of=pins.time_of - set(cares),
                route_of=pins.route_of,
            ),
            repair=repair
            and replace(
                repair,
                cancelled=tuple(care for care in repair.cancelled if care not in cares),
                overruns=tuple(entry for entry in repair.overruns if entry[0] not in cares),
                released=tuple(
                    r for r in repair.released if r.id not in cares or r.kind in ("pause", "shift")
                ),
                waypoints=tuple(w for w in repair.waypoints if w.site not in sites),
            ),
        )

    def traces(self, day: Day) -> tuple[set[str], list[Patient]]:
        """The patient's cares in a day, and their rows. A position that others share is blanked."""
        own = self._patients(day)
        ids = {patient.id for patient in own}
        shared = {site.position for site in day.site.values() if site.id not in ids}
        rows = [
            replace(p, lat=None, lon=None, x=None, y=None) if p.position in shared else p
            for p in own
        ]
        return {care.id for care in day.cares if care.patient in ids}, rows

    def _patients(self, day: Day) -> list[Patient]:
        return [patient for patient in day.patients if identity(patient) in self._identities]


def _scrubbed(row: Any, mentions: set[str]) -> Any:
    names = (*_FREE_TEXT, "name") if isinstance(row, Care) else _FREE_TEXT
    texts: dict[str, Any] = {
        n: without(getattr(row, n), mentions) for n in names if getattr(row, n, "")
    }
    if row.extra:
        texts["extra"] = tuple((header, without(text, mentions)) for header, text in row.extra)
    return replace(row, **texts) if texts else row


def identity(patient: Patient) -> tuple[object, ...]:
    return patient.id, patient.name, patient.address, patient.position


def _bypassing(legs: tuple[Leg, ...], position: Position | None) -> tuple[Leg, ...]:
    """The drives to and from a position become one, so that the plan can still be checked."""
    kept = {(g.transport, g.origin, g.goal): g for g in legs if position not in (g.origin, g.goal)}
    for there in (leg for leg in legs if leg.goal == position):
        for on in legs:
            if (on.transport, on.origin) == (there.transport, position) and on.goal != there.origin:
                both = replace(
                    there,
                    goal=on.goal,
                    minutes=there.minutes + on.minutes,
                    km=round(there.km + on.km, 2),
                )
                kept.setdefault((both.transport, both.origin, both.goal), both)
    return tuple(kept.values())
