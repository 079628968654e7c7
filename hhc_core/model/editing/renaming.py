"""Carries a new id into a plan, so that its routes, pins and repairs still name the same thing."""

from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import change_row
from hhc_core.model.plan import CareStop, PauseStop, Pins, Plan, Route, Stop
from hhc_core.model.tables import SITE_TABLES

_RELEASE_NAMES = {"pause": "pauses", "shift": "workers"}


def renamed(day: Day, plan: Plan, table: str, old: str, new: str) -> tuple[Day, Plan]:
    """A plan and the day that it was made for, with one id of `table` changed in both."""
    row = next((row for row in getattr(day, table) if row.id == old), None)
    if row is None:
        return day, plan
    return change_row(day, table, row, replace(row, id=new)), plan_renamed(plan, table, old, new)


def plan_renamed(plan: Plan, table: str, old: str, new: str) -> Plan:
    def name(id_: str, *tables: str) -> str:
        return new if id_ == old and table in tables else id_

    def stop(entry: Stop) -> Stop:
        if isinstance(entry, CareStop):
            return replace(entry, care=name(entry.care, "cares"))
        if isinstance(entry, PauseStop):
            return replace(entry, pause=name(entry.pause, "pauses"))
        return entry

    pins, repair = plan.pins, plan.repair
    return replace(
        plan,
        routes=tuple(
            Route(name(r.worker, "workers"), tuple(map(stop, r.stops))) for r in plan.routes
        ),
        unassigned=tuple(
            replace(entry, care=name(entry.care, "cares")) for entry in plan.unassigned
        ),
        pins=Pins(
            worker_of=frozenset(name(care, "cares") for care in pins.worker_of),
            time_of=frozenset(name(care, "cares") for care in pins.time_of),
            route_of=frozenset(name(worker, "workers") for worker in pins.route_of),
        ),
        repair=repair
        and replace(
            repair,
            absent=tuple(name(worker, "workers") for worker in repair.absent),
            cancelled=tuple(name(care, "cares") for care in repair.cancelled),
            overruns=tuple((name(care, "cares"), minutes) for care, minutes in repair.overruns),
            released=tuple(
                replace(r, id=name(r.id, _RELEASE_NAMES.get(r.kind, "cares")))
                for r in repair.released
            ),
            waypoints=tuple(
                replace(w, worker=name(w.worker, "workers"), site=name(w.site, *SITE_TABLES))
                for w in repair.waypoints
            ),
        ),
    )
