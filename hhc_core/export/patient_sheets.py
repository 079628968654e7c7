"""What a patient is told. Notes are left out: they are for staff, and may name others."""

from dataclasses import dataclass

from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.plan import Plan
from hhc_core.model.text.clock import DAY_MINUTES, span
from hhc_core.model.text.sentences import listed

Cells = tuple[str, str, str]  # When, what and who.


@dataclass(frozen=True)
class PatientVisit:
    start: float  # Of its window, if it is not planned.
    minutes: float
    what: str
    who: str
    in_place_of_a_time: str = ""

    def cells(self, days_later: int = 0) -> Cells:
        """As they read under a date that is so many days after the plan's."""
        start = self.start - DAY_MINUTES * days_later
        return self.in_place_of_a_time or span(start, start + self.minutes), self.what, self.who


@dataclass(frozen=True)
class PatientSheet:
    patient: str
    name: str
    address: str
    visits: tuple[Cells, ...]


def schedules(day: Day, plan: Plan, since: Plan | None) -> tuple[PatientSheet, ...]:
    """With `since`, only those that differ from that plan's."""
    visits, told = _cells(day, plan), _cells(day, since) if since else {}
    return tuple(
        PatientSheet(patient.id, patient.label, patient.address, visits.get(patient.id, ()))
        for patient in day.patients
        if visits.get(patient.id) != told.get(patient.id)
    )


def patient_visits(day: Day, plan: Plan) -> dict[str, list[PatientVisit]]:
    """By patient or place, in the order of the day."""
    day, starts, teams = in_force(day, plan), plan.starts(), plan.teams()
    found: dict[str, list[PatientVisit]] = {}
    for care in sorted(day.active_cares, key=lambda care: starts.get(care.id, care.earliest_start)):
        excuse, who = "Not planned yet", "Please ask the office"
        if care.is_optional:
            excuse, who = "Not on this day", ""
        if care.id in starts:
            names = (day.worker[w].label if w in day.worker else w for w in teams[care.id])
            excuse, who = "", listed(names)
        start = starts.get(care.id, care.earliest_start)
        visit = PatientVisit(start, care.duration, care.name or "Visit", who, excuse)
        found.setdefault(care.patient, []).append(visit)
    return found


def _cells(day: Day, plan: Plan) -> dict[str, tuple[Cells, ...]]:
    visits = patient_visits(day, plan)
    return {patient: tuple(visit.cells() for visit in own) for patient, own in visits.items()}
