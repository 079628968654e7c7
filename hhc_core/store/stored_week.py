"""What the store holds of one week, and the problems that can be made of it.

Each stored date has a day that the standing week *gave* it, and a day of its own. The difference
between the two is the date's own edits, which are made again on whatever the week gives it next.
"""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from hhc_core.model.day import Day
from hhc_core.model.editing.differences import rebased
from hhc_core.model.faults import Fault
from hhc_core.model.in_force import in_force
from hhc_core.model.plan import Plan
from hhc_core.model.text.dates import week_of
from hhc_core.model.week.cautions import week_cautions
from hhc_core.model.week.recurrence import ONE_DAY
from hhc_core.model.week.standing import day_on
from hhc_core.model.week.whole import DayAndPlan, Week, WeekPlan, cares_in, week_on
from hhc_core.store.revisions import Entry


@dataclass(frozen=True, kw_only=True)
class StoredDate:
    entry: Entry
    given: Day
    day: Day
    planned: DayAndPlan | None  # The plan, with the day that it was made for.

    def with_own_edits(self, given: Day) -> Day:
        return given if self.day == self.given else rebased(self.given, self.day, given)


@dataclass(frozen=True, kw_only=True)
class StoredWeek:
    """Replace its `standing` to see the same dates under another standing week."""

    entry: Entry  # The standing week's.
    standing: Day
    monday: datetime.date
    stored: Mapping[datetime.date, StoredDate]  # Those of its dates that have been opened.
    around: Mapping[datetime.date, DayAndPlan]  # The two weeks before, and the Monday after.
    today: datetime.date
    under_way: frozenset[datetime.date]  # Repaired, or with a visit that has begun.

    @property
    def dates(self) -> list[datetime.date]:
        return week_of(self.monday)

    @property
    def past(self) -> set[datetime.date]:
        return {date for date in self.dates if date < self.today}

    @property
    def open_dates(self) -> list[datetime.date]:
        return [date for date in self.dates if date not in self.past | self.under_way]

    @property
    def behind(self) -> dict[datetime.date, StoredDate]:
        """The dates that have yet to follow a change of the standing week."""
        return {d: o for d, o in self.stored.items() if o.entry.is_behind and d not in self.past}

    @cached_property
    def planned(self) -> dict[datetime.date, DayAndPlan]:
        return {date: own.planned for date, own in self.stored.items() if own.planned}

    @cached_property
    def plan(self) -> WeekPlan:
        """Of every date that has one, even if that is past or out of date."""
        return WeekPlan(days={date: plan for date, (_, plan) in self.planned.items()})

    def to_plan(self, since: datetime.date | None = None) -> Week:
        """The open dates from `since` on, with their own edits. The other dates' plans are kept."""
        dates = [date for date in self.open_dates if date >= (since or date)]
        return self.with_days({d: self._with_own_edits(d, self._offered.days[d]) for d in dates})

    @cached_property
    def as_planned(self) -> Week:
        """The week that `plan` is judged by: each planned date, as it was when it was planned."""
        return self.with_days({date: day for date, (day, _) in self.planned.items()})

    def with_days(self, days: Mapping[datetime.date, Day]) -> Week:
        """A week of these days, and of the other dates' plans.

        It is not asked to make up for a movable visit that a date has cancelled. Nor is it asked
        for the movable visits and the contract hours of a date that has neither a day nor a plan.
        """
        week = self._offered
        kept = {date: own for date, own in self.planned.items() if date not in days}
        covered = dict(days)
        for date, (day, plan) in self.planned.items():
            covered[date] = in_force(days.get(date, day), plan)
        wanted = {date: _active(day) for date, day in covered.items()}
        waived = [care for d in self.dates for care in self._chosen[d] - wanted.get(d, set())]
        wanted |= {date: _active(day) for date, (day, _) in self.around.items()}
        return replace(
            week,
            days=days,
            kept={**self.around, **kept},
            movable={
                care: replace(movable, times=max(0, movable.times - waived.count(care)))
                for care, movable in week.movable.items()
            },
            contract_minutes={
                worker: minutes * self._share_of_duty(worker, covered)
                for worker, minutes in week.contract_minutes.items()
            },
            overnight=tuple(
                overnight
                for overnight in week.overnight
                if all(
                    care in wanted.get(date, ())
                    for care, date in zip(overnight.rule.cares, overnight.dates, strict=True)
                )
            ),
        )

    def cautions(self) -> list[Fault]:
        """Among them are Monday's early visits, where the plan of the Sunday before lacks them."""
        week = self.to_plan()
        return list(week_cautions(replace(week, kept={**week.kept, **self._offered.kept})))

    def given_on(self, date: datetime.date, chosen: Collection[str] | None = None) -> Day:
        """What the standing week gives a date. By default, movable visits stay where they are."""
        return self._offered.day_with(date, self._chosen[date] if chosen is None else chosen)

    def day_on(self, date: datetime.date) -> Day:
        return self.stored[date].day if date in self.stored else self.given_on(date)

    def chosen_by(self, plan: Plan, date: datetime.date, day: Day) -> set[str]:
        """A plan's movable visits, and those that its day has cancelled, so that they stay so."""
        return cares_in(plan) | (self._chosen[date] - _active(day))

    def _with_own_edits(self, date: datetime.date, given: Day) -> Day:
        return self.stored[date].with_own_edits(given) if date in self.stored else given

    @cached_property
    def _offered(self) -> Week:
        """Every date that can still follow the standing week or be made from it, unedited.

        A kept day decides which of two dates has a visit in the night. A neighbouring week's plan
        may be out of date, so until its date is past, the standing week decides in its place.
        """
        kept = {**self.around, **{d: own for d, own in self.planned.items() if d in self.past}}
        for date in kept.keys() & {self.monday - ONE_DAY, self.dates[-1] + ONE_DAY}:
            if date >= self.today:
                _, plan = kept[date]
                kept[date] = day_on(self.standing, date, cares_in(plan)), plan
        return week_on(self.standing, self.monday, kept)

    @cached_property
    def _chosen(self) -> dict[datetime.date, set[str]]:
        """The movable visits of each date. They move only if the standing week demands it."""
        week, chosen = self._offered, {date: set[str]() for date in self.dates}
        if not week.movable:
            return chosen
        held = {date: _active(own.given) for date, own in self.stored.items()}
        held |= {date: _active(day_on(self.standing, date)) for date in self.past - held.keys()}
        possible = {date: _active(week.days[date]) for date in self.open_dates}
        for care, movable in week.movable.items():
            free = [date for date in possible if care in possible[date]]
            fixed = [date for date in held if date not in possible and care in held[date]]
            staying = [date for date in free if care in held.get(date, ())]
            if len(fixed) + len(staying) > movable.times:
                staying = movable.spread(staying, fixed)
            more = movable.spread(set(free) - set(staying), [*fixed, *staying])
            for date in (*fixed, *staying, *more):
                chosen[date].add(care)
        return chosen

    def _share_of_duty(self, worker: str, dates: Collection[datetime.date]) -> float:
        days = {date: day for date, (day, _) in self.planned.items()} | dict(self._offered.days)
        on_duty = [
            d for d, day in days.items() if worker in day.worker and day.worker[worker].active
        ]
        return sum(date in dates for date in on_duty) / len(on_duty) if on_duty else 1


def _active(day: Day) -> set[str]:
    return {care.id for care in day.active_cares}
