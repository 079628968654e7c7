"""What a patient is told. Notes are left out: they are for staff, and may name others."""

from dataclasses import dataclass

from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.plan import Plan
from hhc_core.model.text.clock import span
from hhc_core.model.text.sentences import listed


@dataclass(frozen=True)
class PatientSheet:
    patient: str
    name: str
    address: str
    visits: tuple[tuple[str, str, str], ...]  # When, what and who.


def schedules(day: Day, plan: Plan, since: Plan | None) -> tuple[PatientSheet, ...]:
    """With `since`, only those that differ from that plan's."""
    visits, told = _visits(day, plan), _visits(day, since) if since else {}
    return tuple(
        PatientSheet(patient.id, patient.label, patient.address, tuple(visits.get(patient.id, ())))
        for patient in day.patients
        if visits.get(patient.id) != told.get(patient.id)
    )


def _visits(day: Day, plan: Plan) -> dict[str, list[tuple[str, str, str]]]:
    day, starts, teams = in_force(day, plan), plan.starts(), plan.teams()
    found: dict[str, list[tuple[str, str, str]]] = {}
    for care in sorted(day.active_cares, key=lambda care: starts.get(care.id, care.earliest_start)):
        when, who = "Not planned yet", "Please ask the office"
        if care.is_optional:
            when, who = "Not on this day", ""
        if care.id in starts:
            when = span(starts[care.id], starts[care.id] + care.duration)
            who = listed(day.worker[w].label if w in day.worker else w for w in teams[care.id])
        found.setdefault(care.patient, []).append((when, care.name or "Visit", who))
    return found
