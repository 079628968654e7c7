"""A week's figures for each worker and patient, which add up to the checker's totals."""

import datetime
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from hhc_core.advise.reports.fortnight import Fortnight, fortnight_until
from hhc_core.checking import check_week
from hhc_core.geo.legs import travel_of
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import Patient, Worker
from hhc_core.model.week.checker import WeekTotals
from hhc_core.model.week.whole import DayAndPlan, Week, WeekPlan
from hhc_core.model.working_day import WorkingDay, working_days


@dataclass(frozen=True, kw_only=True)
class WorkerFigures:
    """Times are minutes."""

    worker: Worker
    days: dict[datetime.date, WorkingDay]
    work: float
    paid: float  # For that work.
    contract: float
    unworked: float  # Of the contract. It is paid too.

    @property
    def money(self) -> float:
        unworked_pay = self.worker.hourly_pay * self.unworked / 60
        return sum(own.money for own in self.days.values()) + unworked_pay


@dataclass(frozen=True, kw_only=True)
class PatientFigures:
    patient: Patient
    visits: int
    faces: tuple[str, ...]  # Workers' names.
    fortnight_faces: int
    # For each care that recurs, the minutes between its earliest and its latest start.
    spreads: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class WeekFigures:
    totals: WeekTotals
    broken: tuple[str, ...]
    workers: tuple[WorkerFigures, ...]  # Those with work or a contract.
    patients: tuple[PatientFigures, ...]  # Those who are visited, with the most faces first.
    fortnight: Fortnight  # Up to Sunday.
    currency: str


def week_figures(week: Week, plan: WeekPlan) -> WeekFigures:
    """Raises InputError where the plan names what the week does not have."""
    verdict = check_week(week, plan)
    broken = tuple(violation.sentence for violation in verdict.violations)
    if (totals := verdict.figures) is None:
        raise InputError(*map(Fault, broken))
    planned = week.as_planned(plan)
    fortnight = fortnight_until(week.dates[-1], {**week.kept, **planned})
    patients = _patients(week, planned, totals, fortnight)
    return WeekFigures(
        totals=totals,
        broken=broken,
        workers=tuple(_workers(week, planned, totals)),
        patients=tuple(sorted(patients, key=lambda own: (-len(own.faces), -own.visits))),
        fortnight=fortnight,
        currency=week.standing.settings.currency,
    )


def _workers(
    week: Week, planned: Mapping[datetime.date, DayAndPlan], totals: WeekTotals
) -> Iterator[WorkerFigures]:
    worked = {date: working_days(*own, travel_of(*own)) for date, own in planned.items()}
    for id_, work in totals.work.items():
        days = {date: own[id_] for date, own in worked.items() if id_ in own}
        if (contract := week.contract_minutes.get(id_, 0)) or days:
            yield WorkerFigures(
                worker=week.standing.worker.get(id_) or days[min(days)].worker,
                days=days,
                work=work,
                paid=totals.paid[id_],
                contract=contract,
                unworked=totals.shortfall[id_],
            )


def _patients(
    week: Week,
    planned: Mapping[datetime.date, DayAndPlan],
    totals: WeekTotals,
    fortnight: Fortnight,
) -> Iterator[PatientFigures]:
    visits: dict[str, Counter[str]] = {}  # By patient and care.
    for date, (day, plan) in planned.items():
        own_ids = week.from_next_date.get(date, {})
        for care in plan.visits():
            visits.setdefault(day.care[care].patient, Counter())[own_ids.get(care, care)] += 1
    names = {worker.id: worker.label for day, _ in planned.values() for worker in day.workers}
    patients = {patient.id: patient for day, _ in planned.values() for patient in day.patients}
    for id_ in filter(totals.faces.__contains__, patients):
        yield PatientFigures(
            patient=patients[id_],
            visits=visits[id_].total(),
            faces=tuple(sorted(names[worker] for worker in totals.faces[id_])),
            fortnight_faces=len(fortnight.faces[id_]),
            spreads=tuple(totals.spread[care] for care, n in visits[id_].items() if n > 1),
        )
