"""One week, from Monday to Sunday, as a single problem, and its plan."""

import datetime
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import without_references
from hhc_core.model.plan import Plan
from hhc_core.model.tables import TABLES, Constraint
from hhc_core.model.text.clock import DAY_MINUTES, DECIMALS
from hhc_core.model.text.dates import week_of
from hhc_core.model.week.movable import Movable
from hhc_core.model.week.occurrences import Occurrences, bound_by
from hhc_core.model.week.recurrence import ONE_DAY, away_on, hours_on
from hhc_core.model.week.skipped_hour import without_skipped_hour
from hhc_core.model.week.standing import day_of

__all__ = [
    "DayAndPlan",
    "Movable",
    "OvernightRule",
    "Week",
    "WeekPlan",
    "cares_in",
    "faces_before",
    "week_on",
    "with_usual_workers",
]

DayAndPlan = tuple[Day, Plan]
_FAMILIAR_FOR = 14 * ONE_DAY  # Before Monday.


@dataclass(frozen=True)
class OvernightRule:
    """A constraint whose cares stand under two dates, because a night shift does some of them."""

    rule: Constraint  # Each care has the id that it has in its own date's day.
    dates: tuple[datetime.date, ...]  # For each of its cares.


@dataclass(frozen=True, kw_only=True)
class Week:
    monday: datetime.date
    standing: Day  # Its workers' weekly limits and its settings apply.
    # The dates to plan, each with every movable care that could fall on it.
    days: Mapping[datetime.date, Day]
    # Plans that stand: this week's other dates, the two weeks before, and the Monday after.
    kept: Mapping[datetime.date, DayAndPlan] = field(default_factory=dict)
    movable: Mapping[str, Movable] = field(default_factory=dict)
    contract_minutes: Mapping[str, float] = field(default_factory=dict)  # Less absences.
    overnight: tuple[OvernightRule, ...] = ()
    # The cares of each day that are visits of the next date, with the id that they have there.
    from_next_date: Mapping[datetime.date, Mapping[str, str]] = field(default_factory=dict)
    # By patient, the workers who came in the two weeks before. They are usual workers in `days`.
    met_before: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def dates(self) -> list[datetime.date]:
        return week_of(self.monday)

    @property
    def kept_nearby(self) -> dict[datetime.date, DayAndPlan]:
        """The kept dates of this week, and those near enough for rest to matter."""
        reach = (2 + self.standing.settings.min_rest // DAY_MINUTES) * ONE_DAY
        first, last = self.monday - reach, self.dates[-1] + reach
        return {date: own for date, own in self.kept.items() if first <= date <= last}

    @property
    def familiar(self) -> dict[str, set[str]]:
        """For each patient, the workers who are not a new face."""
        days = [*self.days.values()] or [self.kept[d][0] for d in self.dates if d in self.kept]
        known: dict[str, set[str]] = {}
        for patient in (patient for day in days for patient in day.patients):
            known.setdefault(patient.id, set()).update(patient.usual_workers)
        return known

    def spread(self, care: str) -> list[datetime.date]:
        """The dates of `days` on which a movable care falls if it is not left to the planner."""
        kept = (date for date in self.dates if date in self.kept)
        done = [date for date in kept if care in self.kept[date][1].visits()]
        wanted = (d for d, day in self.days.items() if care in day.care and day.care[care].active)
        return self.movable[care].spread(wanted, done)

    def as_planned(self, plan: "WeekPlan") -> dict[datetime.date, DayAndPlan]:
        """Each of this week's dates that has a plan, with the day that this plan answers to."""
        return {
            date: self.kept.get(date)
            or (self.day_with(date, cares_in(plan.days[date])), plan.days[date])
            for date in self.dates
            if date in self.kept or (date in self.days and date in plan.days)
        }

    def without_a_date(self, plan: "WeekPlan") -> Counter[str]:
        """By movable care, the visits that are wanted, and that no date has or lists."""
        wanted = Counter({care: movable.times for care, movable in self.movable.items()})
        plans = {**plan.days, **{d: own for d, (_, own) in self.kept.items() if d in self.dates}}
        return wanted - Counter(care for own in plans.values() for care in cares_in(own))

    def day_with(self, date: datetime.date, chosen: Collection[str]) -> Day:
        """A date's day, without the movable cares that are not among `chosen`."""
        day = self.days[date]
        cares = tuple(c for c in day.cares if c.id in chosen or c.id not in self.movable)
        if len(cares) == len(day.cares):
            return day
        tables = {table: getattr(day, table) for table in TABLES} | {"cares": cares}
        return replace(day, **without_references(tables, {"cares": set(day.care)}))


@dataclass(frozen=True, kw_only=True)
class WeekPlan:
    """A date has the movable cares that its plan visits, or lists as left out."""

    days: Mapping[datetime.date, Plan]
    cost: float | None = None
    # Its week's `met_before`, so that its cost can be checked without the earlier weeks.
    familiar: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    repaired_from: datetime.date | None = None  # The dates before it were over by then.


def cares_in(plan: Plan) -> set[str]:
    """Those that a plan visits, or lists as left out."""
    return {*plan.visits(), *(entry.care for entry in plan.unassigned)}


def week_on(
    standing: Day,
    date: datetime.date,
    kept: Mapping[datetime.date, DayAndPlan] | None = None,
    familiar: Mapping[str, Collection[str]] | None = None,
) -> Week:
    """The week that holds a date. The dates in `kept` are not planned again.

    Whoever came to a patient on a kept date of the two weeks before is one of their usual workers.
    A plan's `familiar` stands in for those dates where they are not at hand.
    """
    dates, kept = week_of(date), dict(kept or {})
    came = faces_before(dates[0], kept)
    for patient, workers in (familiar or {}).items():
        came.setdefault(patient, set()).update(workers)
    occurrences = Occurrences(standing, {each: day for each, (day, _) in kept.items()})
    known = with_usual_workers(standing, came)
    days = {
        each: without_skipped_hour(day_of(known, each, occurrences), each)
        for each in dates
        if each not in kept
    }
    every_day = {each: day for each, (day, _) in kept.items()} | days
    return Week(
        monday=dates[0],
        standing=standing,
        days=days,
        kept=kept,
        movable=occurrences.movable(date),
        contract_minutes=_contract_minutes(standing, dates),
        overnight=tuple(_overnight_rules(standing, occurrences, dates, every_day)),
        from_next_date={
            each: {o.id: o.own_id for o in occurrences.of_date(each + ONE_DAY) if o.date == each}
            for each in dates
        },
        met_before={patient: tuple(sorted(came[patient])) for patient in sorted(came)},
    )


def with_usual_workers(day: Day, came: Mapping[str, Collection[str]]) -> Day:
    """Adds workers to their patients' usual ones, unless they are banned or have left."""
    patients = []
    for patient in day.patients:
        named = {*patient.usual_workers, *patient.banned_workers}
        faces = sorted((day.worker.keys() & came.get(patient.id, ())) - named)
        patients.append(replace(patient, usual_workers=(*patient.usual_workers, *faces)))
    return replace(day, patients=tuple(patients)) if came else day


def faces_before(
    monday: datetime.date, kept: Mapping[datetime.date, DayAndPlan]
) -> dict[str, set[str]]:
    """Who came to each patient in the two weeks before a Monday."""
    came: dict[str, set[str]] = {}
    for date, (day, plan) in kept.items():
        for care, team in plan.teams().items() if monday - _FAMILIAR_FOR <= date < monday else ():
            if care in day.care:
                came.setdefault(day.care[care].patient, set()).update(team)
    return came


def _contract_minutes(standing: Day, dates: list[datetime.date]) -> dict[str, float]:
    """Each day of absence takes off a share, by the days on which the worker is available."""
    rota = [(hours_on(standing, date), away_on(standing, date)) for date in dates]
    minutes = {}
    for worker in standing.workers:
        is_there = [worker.id not in away for hours, away in rota if worker.id in hours]
        share = sum(is_there) / len(is_there) if is_there and worker.active else 0
        minutes[worker.id] = round(60 * worker.contract_hours * share, DECIMALS)
    return minutes


def _overnight_rules(
    standing: Day,
    occurrences: Occurrences,
    dates: list[datetime.date],
    days: Mapping[datetime.date, Day],
) -> Iterator[OvernightRule]:
    """Those whose two dates are both among `days`."""
    held = [
        visit
        for date in (*dates, dates[-1] + ONE_DAY)
        if date in days and date - ONE_DAY in days
        for visit in occurrences.of_date(date)
        if visit.id in days[visit.date].care and days[visit.date].care[visit.id].active
    ]
    for rule, listed in bound_by([rule for rule in standing.constraints if rule.active], held):
        if len({visit.date for visit in listed}) > 1:
            cares = tuple(visit.id for visit in listed)
            yield OvernightRule(replace(rule, cares=cares), tuple(visit.date for visit in listed))
