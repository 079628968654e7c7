"""What a route sheet says, whatever it is printed on. Pay is private, so it says nothing of it."""

import datetime
import hashlib
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from hhc_core.export.palette import worker_colours
from hhc_core.export.patient_sheets import PatientSheet, schedules
from hhc_core.geo.legs import travel_of
from hhc_core.geo.paths import path_of
from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.in_force import in_force, repair_notices
from hhc_core.model.itinerary import Itinerary, Step, itineraries
from hhc_core.model.left_out import optional_left_out, required_left_out
from hhc_core.model.mileage import Mileage
from hhc_core.model.plan import CareStop, LeftOut, Plan
from hhc_core.model.text.clock import clock, span
from hhc_core.model.text.sentences import (
    care_label,
    counted,
    date_text,
    duration_text,
    km_text,
    listed,
    windows_text,
)
from hhc_core.model.travel import Position
from hhc_core.model.week.skipped_hour import skipped_hour_id
from hhc_core.model.working_day import WorkingDay, working_days


@dataclass(frozen=True, kw_only=True)
class SheetLine:
    kind: str  # "leave", "care", "pause", "break" or "return".
    start: float
    end: float
    what: str
    where: str
    site: str
    address: str
    position: Position | None
    id: str = ""  # Of the care or the pause.
    place_in_team: int = 0
    number: str = ""
    phone: str = ""
    window: str = ""
    company: str = ""
    notes: str = ""
    minutes_driven: float = 0  # To get here.
    km_driven: float | None = None
    # A care at a laboratory, say. A sheet's code is of all else, and so outlasts an upgrade.
    is_errand: bool = field(default=False, repr=False)

    @property
    def time(self) -> str:
        return span(self.start, self.end)

    @property
    def drive(self) -> str:
        parts = (duration_text(self.minutes_driven), km_text(self.km_driven))
        return ", ".join(filter(None, parts)) if self.minutes_driven else ""


@dataclass(frozen=True, kw_only=True)
class RouteSheet:
    worker: str
    name: str
    colour: str
    shift: str
    transport: str
    totals: str
    working_day: tuple[float, float] | None = None
    work: float = 0
    hours: str = ""
    km: float | None = None
    lines: tuple[SheetLine, ...] = ()
    path: tuple[Position, ...] = ()

    @property
    def code(self) -> str:
        """Stays the same for as long as this worker's sheet does."""
        return digest((self.name, self.shift, self.lines))[:4]


@dataclass(frozen=True, kw_only=True)
class Printout(ABC):
    """What is said of a plan as a whole, be it a day's or a week's."""

    revision: str
    left_out: tuple[tuple[str, str], ...]  # Each required care, and why.
    optional_left_out: tuple[tuple[str, str], ...]
    broken: tuple[str, ...]
    notices: tuple[str, ...]
    travel_source: str
    is_for_the_office: bool = True  # Only the office is told of other workers' patients.

    @property
    @abstractmethod
    def dateline(self) -> str: ...

    @property
    def warning(self) -> str:
        rules = counted(len(self.broken), "rule")
        return f"This plan breaks {rules}. Check with the office." if self.broken else ""

    @property
    def for_the_office(self) -> list[str]:
        told = [
            *self.broken,
            *(f"Left out: {care}. {why}" for care, why in self.left_out),
            *self.notices,
            *(f"Optional, not planned: {care}. {why}" for care, why in self.optional_left_out),
        ]
        return told if self.is_for_the_office else []


@dataclass(frozen=True, kw_only=True)
class RouteSheets(Printout):
    date: datetime.date | None
    timezone: str
    changed_at: float | None
    is_planar: bool
    sheets: tuple[RouteSheet, ...]
    schedules: tuple[PatientSheet, ...]

    @property
    def dateline(self) -> str:
        changed = "" if self.changed_at is None else f", changed at {clock(self.changed_at)}"
        return f"{date_text(self.date) or 'No date'} · Revision {self.revision}{changed}"

    def of_worker(self, worker: str) -> "RouteSheets":
        """With no sheet, if that worker has none."""
        own = tuple(sheet for sheet in self.sheets if sheet.worker == worker)
        return replace(self, sheets=own, schedules=(), is_for_the_office=False)

    def for_worker(self, worker: str) -> "RouteSheets":
        if not (own := self.of_worker(worker)).sheets:
            raise InputError(Fault(f"“{worker}” has no route sheet in this plan."))
        return own

    def for_patient(self, patient: str) -> "RouteSheets":
        if not (own := tuple(entry for entry in self.schedules if entry.patient == patient)):
            raise InputError(Fault(f"“{patient}” has no visit in this plan."))
        return replace(self, sheets=(), schedules=own, is_for_the_office=False)


def route_sheets(
    day: Day, plan: Plan, since: Plan | None = None, *, with_paths: bool = True
) -> RouteSheets:
    """With `since`, only what differs from that plan, even where nothing is left of a route.

    Paths are for drawing, and finding them may take requests to a server.
    """
    travel = travel_of(day, plan)
    verdict = judge(day, plan, travel)
    if verdict.figures is None:
        raise InputError(*(Fault(violation.sentence) for violation in verdict.violations))
    writer, worked = _SheetBuilder(day, plan, with_paths), working_days(day, plan, travel)
    sheets = {
        route.worker.id: writer.sheet(route, worked.get(route.worker.id))
        for route in itineraries(day, plan, travel)
    }
    revision = digest((day.settings.date, [sheet.code for sheet in sheets.values()]))[:6]
    if since:
        old, new = _briefs(day, since), _briefs(day, plan)
        changed = (worker for worker in day.worker if old.get(worker) != new.get(worker))
        sheets = {worker: sheets.get(worker) or writer.blank_sheet(worker) for worker in changed}
    return RouteSheets(
        date=day.settings.date,
        timezone=day.settings.timezone,
        changed_at=plan.repair.now if plan.repair else None,
        revision=revision,
        is_planar=day.is_planar,
        sheets=tuple(sheets.values()),
        schedules=schedules(day, plan, since),
        left_out=_with_reasons(day, required_left_out(day, plan)),
        optional_left_out=_with_reasons(day, optional_left_out(day, plan)),
        broken=tuple(violation.sentence for violation in verdict.violations),
        notices=tuple(repair_notices(day, plan)),
        travel_source=travel.source,
    )


def _with_reasons(day: Day, entries: list[LeftOut]) -> tuple[tuple[str, str], ...]:
    return tuple((care_label(day, entry.care), entry.reason) for entry in entries)


def _hours(route: Itinerary, worked: WorkingDay) -> str:
    parts = (
        f"Set off at {clock(route.leaves)}",
        f"Working day {span(worked.begins, worked.ends)}",
        f"{duration_text(worked.work)} of work",
        *(f"Break {span(step.start, step.end)}" for step in route.of_kind("break")),
    )
    return " · ".join(parts)


def digest(content: object) -> str:
    """A whole number of minutes is the same, whether a solve or a file gave it.

    Sheets that are in workers' hands must keep their codes, so a line goes by a name that is fixed.
    """
    text = repr(content).replace(f"{SheetLine.__name__}(", "Line(")
    return hashlib.sha256(re.sub(r"\.0\b", "", text).encode()).hexdigest().upper()


def _briefs(day: Day, plan: Plan) -> dict[str, object]:
    """Each worker's stops, with all that a sheet says of them and that a repair can change."""
    teams, starts = plan.teams(), plan.starts()
    overruns = dict(plan.repair.overruns) if plan.repair else {}

    def company(care: str) -> object:
        together = day.synchronised.get(care, (care,))
        return overruns.get(care), [(teams.get(other), starts.get(other)) for other in together]

    return {
        route.worker: [(s, isinstance(s, CareStop) and company(s.care)) for s in route.stops]
        for route in plan.routes
        if route.stops
    }


class _SheetBuilder:
    def __init__(self, day: Day, plan: Plan, with_paths: bool) -> None:
        self._with_paths = with_paths
        self._day, self._plan, self._colours = in_force(day, plan), plan, worker_colours(day)
        self._teams, self._starts, self._mileage = plan.teams(), plan.starts(), Mileage(day, plan)

    def blank_sheet(self, worker_id: str) -> RouteSheet:
        worker = self._day.worker[worker_id]
        return RouteSheet(
            worker=worker.id,
            name=worker.label,
            colour=self._colours[worker.id],
            shift=span(worker.shift_start, worker.shift_end),
            transport=worker.transport,
            totals="No visits",
        )

    def sheet(self, route: Itinerary, worked: WorkingDay | None) -> RouteSheet:
        km = self._mileage.of(route)
        how = ", ".join(filter(None, (km_text(km), route.worker.transport)))
        totals = (
            counted(len(route.of_kind("care")), "visit"),
            f"{duration_text(route.minutes('care'))} of care",
            f"{duration_text(route.minutes('drive'))} of travel ({how})",
        )
        return replace(
            self.blank_sheet(route.worker.id),
            totals=" · ".join(totals),
            working_day=(worked.begins, worked.ends) if worked else None,
            work=worked.work if worked else 0,
            hours=_hours(route, worked) if worked else "",
            km=km,
            lines=tuple(self._lines(route)),
            path=tuple(path_of(self._day, self._plan, route)) if self._with_paths else (),
        )

    def _lines(self, route: Itinerary) -> Iterator[SheetLine]:
        drives, distances = route.of_kind("drive"), iter(self._mileage.of_drives(route))
        driven: list[tuple[float, float | None]] = []
        for step in route.steps:
            if step is drives[0]:
                yield self._line(
                    route, "leave", replace(step, end=step.start, site=route.worker.origin)
                )
            if step.kind == "drive":
                driven.append((step.minutes, next(distances)))
                if step is not drives[-1]:
                    continue
                line = self._line(route, "return", replace(step, start=step.end))
            else:
                line = (
                    self._care(route, step)
                    if step.kind == "care"
                    else self._line(route, step.kind, step)
                )
            kms = [km for _, km in driven if km is not None]
            km = round(sum(kms), 2) if driven and len(kms) == len(driven) else None
            yield replace(line, minutes_driven=sum(minutes for minutes, _ in driven), km_driven=km)
            driven = []

    def _line(self, route: Itinerary, kind: str, step: Step) -> SheetLine:
        place = self._day.site[step.site]
        where = "Home" if step.site == route.worker.id else place.label
        is_rest = kind in ("pause", "break")
        what = {"leave": "Leave", "return": "Back"}.get(kind, step.kind.capitalize())
        # That hour does not exist, so it has no id by which a calendar would list it.
        is_skipped_hour = kind == "pause" and step.id == skipped_hour_id(route.worker)
        return SheetLine(
            kind=kind,
            start=step.start,
            end=step.end,
            what="The clocks go forward" if is_skipped_hour else what,
            where=f"Near {where}" if is_rest and step.site in self._day.patient else where,
            site=place.id,
            address=place.address,
            position=place.position,
            id="" if step.kind == "break" or is_skipped_hour else step.id,
        )

    def _care(self, route: Itinerary, step: Step) -> SheetLine:
        day, care = self._day, self._day.care[step.id]
        patient = day.visited[care.patient]
        company = [day.worker[w].label for w in self._teams[care.id] if w != route.worker.id]
        company += [
            f"{day.worker[worker].label} "
            f"({day.care[other].name or other}, {clock(self._starts[other])})"
            for other in day.synchronised[care.id]
            for worker in self._teams.get(other, ())
            if other != care.id and worker != route.worker.id
        ]
        return replace(
            self._line(route, "care", step),
            place_in_team=step.position,
            number=str(step.number),
            is_errand=care.patient not in day.patient,
            what=care.name or care.id,
            phone=patient.phone,
            window=windows_text(care),
            company=listed(company),
            notes="\n".join(filter(None, (care.notes, patient.notes))),
        )
