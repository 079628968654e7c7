"""What a week's sheets say, whatever they are printed on. Like a day's, they say nothing of pay."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from hhc_core.checking import check_week
from hhc_core.export.palette import worker_colours
from hhc_core.export.sheets import Printout, RouteSheet, RouteSheets, digest, route_sheets
from hhc_core.export.week.patients import PatientWeek, patient_weeks
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.dates import week_of
from hhc_core.model.text.sentences import listed, week_text
from hhc_core.model.week.cautions import left_without_a_date
from hhc_core.model.week.recurrence import away_on
from hhc_core.model.week.whole import DayAndPlan, Week, WeekPlan

_LeftOut = tuple[tuple[str, str], ...]  # Each care, and why.


@dataclass(frozen=True, kw_only=True)
class WorkerWeek:
    worker: str
    name: str
    colour: str
    contract_minutes: float
    days: Mapping[datetime.date, RouteSheet]  # Those with a route.
    away: frozenset[datetime.date]

    @property
    def work(self) -> float:
        return sum(sheet.work for sheet in self.days.values())

    @property
    def code(self) -> str:
        """Stays the same for as long as this worker's routes do."""
        return digest((self.name, [(date, sheet.code) for date, sheet in self.days.items()]))[:4]


@dataclass(frozen=True, kw_only=True)
class WeekSheets(Printout):
    monday: datetime.date
    days: Mapping[datetime.date, RouteSheets]  # Those that are planned.
    workers: tuple[WorkerWeek, ...]
    patients: tuple[PatientWeek, ...]

    @property
    def dates(self) -> list[datetime.date]:
        return week_of(self.monday)

    @property
    def dateline(self) -> str:
        return f"{week_text(self.monday)} · Revision {self.revision}"

    def for_worker(self, worker: str) -> "WeekSheets":
        if not (own := tuple(entry for entry in self.workers if entry.worker == worker)):
            raise InputError(Fault(f"“{worker}” is not on the rota of this week."))
        days = {date: day.of_worker(worker) for date, day in self.days.items()}
        return replace(self, days=days, workers=own, patients=(), is_for_the_office=False)

    def for_patient(self, patient: str) -> "WeekSheets":
        if not (own := tuple(entry for entry in self.patients if entry.patient == patient)):
            raise InputError(Fault(f"“{patient}” has no visit in this week."))
        return replace(self, workers=(), patients=own, is_for_the_office=False)


def week_sheets(week: Week, plan: WeekPlan) -> WeekSheets:
    """A rule that is broken on any date, or by the week as a whole, marks every date."""
    verdict = check_week(week, plan)
    broken = tuple(violation.sentence for violation in verdict.violations)
    if verdict.figures is None:
        raise InputError(*map(Fault, broken))
    planned = week.as_planned(plan)
    days = {date: route_sheets(*both, with_paths=False) for date, both in planned.items()}
    # The week's checker does not hold a plan to account for the dates that it had to keep.
    broken += tuple(f"{d:%A}: {told}" for d in days if d in week.kept for told in days[d].broken)
    days = {date: replace(day, date=date, broken=broken) for date, day in days.items()}
    return WeekSheets(
        monday=week.monday,
        days=days,
        workers=tuple(_worker_weeks(week, planned, days)),
        patients=patient_weeks(week, planned),
        revision=digest([day.revision for day in days.values()])[:6],
        left_out=(
            *_on_their_dates({date: day.left_out for date, day in days.items()}),
            *left_without_a_date(week, week.without_a_date(plan)),
        ),
        optional_left_out=_on_their_dates({d: day.optional_left_out for d, day in days.items()}),
        broken=broken,
        notices=tuple(f"{date:%A}: {notice}" for date in days for notice in days[date].notices),
        travel_source=listed(dict.fromkeys(day.travel_source for day in days.values())),
    )


def _on_their_dates(left_out: Mapping[datetime.date, _LeftOut]) -> _LeftOut:
    return tuple((f"{care} on {d:%A}", why) for d, own in left_out.items() for care, why in own)


def _worker_weeks(
    week: Week,
    planned: Mapping[datetime.date, DayAndPlan],
    days: Mapping[datetime.date, RouteSheets],
) -> Iterator[WorkerWeek]:
    """For all who are on duty, under contract or on leave. An absence with no end is no leave."""
    standing, routes = week.standing, dict[str, dict[datetime.date, RouteSheet]]()
    for date, day in days.items():
        for sheet in day.sheets:
            routes.setdefault(sheet.worker, {})[date] = sheet
    on_duty = {worker.id: worker for day, _ in planned.values() for worker in day.on_duty}
    on_leave = {a.who for a in standing.absences if a.last_date and a.last_date >= week.monday}
    away = {date: away_on(standing, date) for date in week.dates}
    colours = {id_: c for day, _ in planned.values() for id_, c in worker_colours(day).items()}
    for id_, worker in (standing.worker | on_duty).items():
        contract = week.contract_minutes.get(id_, 0)
        if id_ in on_duty or (worker.active and (contract or id_ in on_leave)):
            yield WorkerWeek(
                worker=id_,
                name=worker.label,
                colour=colours.get(id_) or worker_colours(standing)[id_],
                contract_minutes=contract,
                days=routes.get(id_, {}),
                away=frozenset(date for date in away if id_ in away[date]),
            )
