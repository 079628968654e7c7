"""One week, from Monday to Sunday, as a single problem, and its plan."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import without_references
from hhc_core.model.plan import Plan
from hhc_core.model.tables import TABLES, Constraint
from hhc_core.model.text.dates import week_of
from hhc_core.model.week.standing import day_on, rows_on

DayAndPlan = tuple[Day, Plan]


@dataclass(frozen=True)
class Movable:
    """A care whose dates the planner chooses."""

    times: int  # In the whole week, kept dates included.
    days_apart: int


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

    @property
    def dates(self) -> list[datetime.date]:
        return week_of(self.monday)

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


def week_on(standing: Day, date: datetime.date) -> Week:
    """The week that holds a date."""
    dates = week_of(date)
    movable = {
        id_: Movable(int(care.times_a_week), int(care.min_days_apart))
        for each in dates
        for id_, care in rows_on(standing.cares, each).items()
        if care.times_a_week
    }
    return Week(
        monday=dates[0],
        standing=standing,
        days={each: day_on(standing, each) for each in dates},
        movable=movable,
        contract_minutes={worker.id: 60 * worker.contract_hours for worker in standing.workers},
    )
