"""The day that a command works on, alone or as one date of a week that has plans."""

import datetime
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass

import hhc_core as hhc
from hhc_core.cli.console import on_map_of, read_one_day, warn
from hhc_core.cli.week_files import date_beside, only_date
from hhc_core.geo.legs import travel_of
from hhc_core.model.checker import Violation
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan
from hhc_core.model.week.cautions import week_cautions
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.model.week.within import for_own_day, within_week


@dataclass(frozen=True)
class OneDate:
    day: Day
    week: Week | None = None  # In which it is the only open date.

    @classmethod
    def read(cls, arguments: Namespace, to_repair: Plan | None = None) -> "OneDate":
        if arguments.beside:
            return cls.in_week(date_beside(arguments, to_repair))
        day = read_one_day(arguments)
        return cls(on_map_of(day, to_repair) if to_repair else day)

    @classmethod
    def of_plan(cls, week: Week, plan: WeekPlan, date: datetime.date | None) -> "OneDate":
        if date is None or date not in plan.days:
            raise InputError(
                Fault("This is the plan of a week. Give one of its dates with --date.")
            )
        return cls.in_week(only_date(week, date, plan))

    @classmethod
    def in_week(cls, week: Week) -> "OneDate":
        warn(week_cautions(week))
        (day,) = week.days.values()
        return cls(day, week)

    def planned_by(self, solve: Callable[[Day], Plan], earlier: Plan | None = None) -> Plan:
        """`solve` gets the day with only what the rest of the week leaves open."""
        if self.week is None:
            return solve(self.day)
        (date,) = self.week.days
        tighter = within_week(self.week, date, travel_of, earlier)
        return for_own_day(self.day, tighter, solve(tighter), travel_of)

    def violations(self, plan: Plan) -> tuple[Violation, ...]:
        if self.week is None:
            return hhc.check(self.day, plan).violations
        (date,) = self.week.days
        return hhc.check_week(self.week, WeekPlan(days={date: plan})).violations
