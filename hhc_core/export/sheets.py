"""What a route sheet says, whatever it is printed on."""

from collections.abc import Iterator
from dataclasses import dataclass

from hhc_core.export.palette import worker_colours
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import judge
from hhc_core.model.clock import clock, span
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.itinerary import Itinerary, Step, itineraries
from hhc_core.model.plan import Plan
from hhc_core.model.repairs import in_force, repair_notices
from hhc_core.model.wording import (
    care_label,
    counted,
    date_text,
    duration_text,
    listed,
    windows_text,
)


@dataclass(frozen=True, kw_only=True)
class Line:
    kind: str  # "leave", "care", "pause" or "return".
    number: str = ""
    time: str
    what: str
    where: str = ""
    address: str = ""
    phone: str = ""
    window: str = ""
    company: str = ""
    notes: str = ""
    drive: str = ""  # To get here.


@dataclass(frozen=True, kw_only=True)
class Sheet:
    worker: str
    name: str
    colour: str
    shift: str
    totals: str
    lines: tuple[Line, ...]


@dataclass(frozen=True, kw_only=True)
class Sheets:
    dateline: str
    sheets: tuple[Sheet, ...]
    left_out: tuple[tuple[str, str], ...]  # Each care, and why.
    broken: tuple[str, ...]
    notices: tuple[str, ...]
    travel_source: str
    is_for_the_office: bool = True  # Only the office is told of other workers' patients.

    @property
    def warning(self) -> str:
        rules = counted(len(self.broken), "rule")
        return f"This plan breaks {rules}. Check with the office." if self.broken else ""


def route_sheets(day: Day, plan: Plan) -> Sheets:
    travel = travel_times(day)
    verdict = judge(day, plan, travel)
    if verdict.figures is None:
        raise InputError(*(Fault(violation.sentence) for violation in verdict.violations))
    writer = _Writer(in_force(day, plan), plan)
    changed = f"changed at {clock(plan.repair.now)}" if plan.repair else ""
    return Sheets(
        dateline=", ".join(filter(None, (date_text(day.settings.date), changed))),
        sheets=tuple(map(writer.sheet, itineraries(day, plan, travel))),
        left_out=tuple((care_label(day, entry.care), entry.reason) for entry in plan.unassigned),
        broken=tuple(violation.sentence for violation in verdict.violations),
        notices=tuple(repair_notices(day, plan)),
        travel_source=travel.source,
    )


class _Writer:
    def __init__(self, day: Day, plan: Plan) -> None:
        self._day, self._colours = day, worker_colours(day)
        self._teams, self._starts = plan.teams(), plan.starts()

    def sheet(self, route: Itinerary) -> Sheet:
        worker = route.worker
        totals = (
            counted(len(route.of_kind("care")), "visit"),
            f"{duration_text(route.minutes('care'))} of care",
            f"{duration_text(route.minutes('drive'))} of travel ({worker.transport})",
        )
        return Sheet(
            worker=worker.id,
            name=worker.label,
            colour=self._colours[worker.id],
            shift=span(worker.shift_start, worker.shift_end),
            totals=" · ".join(totals),
            lines=tuple(self._lines(route)),
        )

    def _lines(self, route: Itinerary) -> Iterator[Line]:
        drives, driven = route.of_kind("drive"), 0.0
        for step in route.steps:
            if step is drives[0]:
                yield self._at_site(
                    route, "leave", clock(step.start), "Leave", route.worker.origin, 0
                )
            if step.kind == "drive":
                driven += step.minutes
                if step is not drives[-1]:
                    continue
                yield self._at_site(route, "return", clock(step.end), "Back", step.site, driven)
            elif step.kind == "pause":
                yield self._at_site(
                    route, "pause", span(step.start, step.end), "Pause", step.site, driven
                )
            else:
                yield self._care(route, step, driven)
            driven = 0

    def _at_site(
        self, route: Itinerary, kind: str, time: str, what: str, site: str, driven: float
    ) -> Line:
        place = self._day.site[site]
        where = "Home" if site == route.worker.id else place.label
        if kind == "pause" and site in self._day.patient:
            where = f"Near {where}"
        return Line(
            kind=kind,
            time=time,
            what=what,
            where=where,
            address=place.address,
            drive=_drive(driven),
        )

    def _care(self, route: Itinerary, step: Step, driven: float) -> Line:
        day, care = self._day, self._day.care[step.id]
        patient = day.patient[care.patient]
        company = [day.worker[w].label for w in self._teams[care.id] if w != route.worker.id]
        company += [
            f"{day.worker[worker].label} "
            f"({day.care[other].name or other}, {clock(self._starts[other])})"
            for other in day.synchronised[care.id]
            for worker in self._teams.get(other, ())
            if other != care.id and worker != route.worker.id
        ]
        return Line(
            kind="care",
            number=str(step.number),
            time=span(step.start, step.end),
            what=care.name or care.id,
            where=patient.label,
            address=patient.address,
            phone=patient.phone,
            window=windows_text(care),
            company=listed(company),
            notes="\n".join(filter(None, (care.notes, patient.notes))),
            drive=_drive(driven),
        )


def _drive(minutes: float) -> str:
    return duration_text(minutes) if minutes else ""
