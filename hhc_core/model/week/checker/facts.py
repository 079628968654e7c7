"""What the week's rules look at, and what they answer."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from hhc_core.model.checker import Violation, judge
from hhc_core.model.checker.constraint_rules import Visit
from hhc_core.model.checker.plan_rules import names_are_known
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import EPSILON
from hhc_core.model.text.sentences import care_label, listed
from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.model.working_day import WorkingDay, working_days


@dataclass(frozen=True)
class WeekViolation(Violation):
    dates: tuple[datetime.date, ...] = ()


class WeekFacts:
    def __init__(
        self, week: Week, plan: WeekPlan, travels: Mapping[datetime.date, TravelTimes]
    ) -> None:
        self.week, self.plan, self._travels = week, plan, travels
        self.this_week = week.as_planned(plan)
        self.with_neighbours = dict(sorted((week.kept_nearby | self.this_week).items()))
        self.verdicts = {date: judge(*own, travels[date]) for date, own in self.this_week.items()}
        # The dates whose plans name what their days do not have, and so cannot be measured.
        self.unreadable = {
            date: strangers
            for date, (day, own) in self.with_neighbours.items()
            if (strangers := tuple(names_are_known(in_force(day, own), own)))
        }
        self.slack = EPSILON + max((own.rounding for own in plan.days.values()), default=0)

    @cached_property
    def worked(self) -> dict[str, dict[datetime.date, WorkingDay]]:
        """By worker and then in order of date, the neighbouring weeks' dates included."""
        found: dict[str, dict[datetime.date, WorkingDay]] = {}
        for date, own in self.with_neighbours.items():
            for worker, working_day in working_days(*own, self._travels[date]).items():
                found.setdefault(worker, {})[date] = working_day
        return found

    def worked_this_week(self, worker: str) -> dict[datetime.date, WorkingDay]:
        return {d: own for d, own in self.worked.get(worker, {}).items() if d in self.this_week}

    @cached_property
    def visits(self) -> dict[datetime.date, dict[str, Visit]]:
        """By date and care, each on the clock of the date that it stands under."""
        found = {}
        for date, (day, plan) in self.with_neighbours.items():
            cares, teams = in_force(day, plan).care, plan.teams()
            found[date] = {
                care: Visit(start, start + cares[care].duration, list(teams[care]))
                for care, start in plan.starts().items()
            }
        return found

    def dates_visited(self, care: str) -> list[datetime.date]:
        return [date for date in self.this_week if care in self.visits[date]]

    def is_planned_here(self, dates: Iterable[datetime.date]) -> bool:
        """Whether this plan has a say in any of these dates."""
        return any(date not in self.week.kept for date in dates)

    def label(self, date: datetime.date, care: str) -> str:
        return care_label(self.with_neighbours[date][0], care)


def dates_text(dates: Iterable[datetime.date]) -> str:
    return listed(f"{date:%A} {date.day} {date:%B}" for date in dates)
