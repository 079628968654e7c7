"""The solves behind an answer. They share one time limit, one report of progress and one Stop."""

import datetime
import threading
import time
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from hhc_core.advise.week.repair import repair_week
from hhc_core.model.day import Day
from hhc_core.model.tables import Care
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.solving.options import Options, Progress
from hhc_core.solving.solve import OnProgress, get_ready

# A care on a date. All visits of a movable care count as the same one, which has no date.
Visit = tuple[datetime.date | None, str]


def visit_on(week: Week, date: datetime.date, care: str) -> Visit:
    return None if care in week.movable else date, care


def left_out(week: Week, plan: WeekPlan) -> Counter[Visit]:
    """On the dates that are open to planning, or on no date."""
    listed = Counter(
        visit_on(week, date, entry.care)
        for date, own in plan.days.items()
        for entry in own.unassigned
        if date in week.days
    )
    return listed + Counter({(None, care): n for care, n in week.without_a_date(plan).items()})


def focused(week: Week, given_up: Counter[Visit], required: Collection[Visit] = ()) -> Week:
    """The week without the visits that are given up, so that none can take a wanted one's place."""
    movable = {
        id_: replace(care, times=max(0, care.times - given_up[None, id_]))
        for id_, care in week.movable.items()
    }

    def care_on(date: datetime.date, care: Care) -> Care:
        if given_up[date, care.id]:
            return replace(care, active=False)
        is_required = care.is_optional and visit_on(week, date, care.id) in required
        return replace(care, skip_cost=None) if is_required else care

    def day_on(date: datetime.date, day: Day) -> Day:
        cares = tuple(care_on(date, care) for care in day.cares)
        return day if cares == day.cares else replace(day, cares=cares)

    days = {date: day_on(date, day) for date, day in week.days.items()}
    return replace(week, days=days, movable=movable)


class Trials:
    def __init__(
        self, options: Options, on_progress: OnProgress, stop: threading.Event | None
    ) -> None:
        get_ready("search")
        self._options, self._on_progress, self._stop = options, on_progress, stop
        self._began = time.monotonic()

    @property
    def is_stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    @property
    def is_over(self) -> bool:
        return self.is_stopped or self._elapsed > self._options.time_limit

    @property
    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def solve(self, week: Week, plan: WeekPlan, share: float, steadiness: float = 1) -> WeekPlan:
        """A repair of `plan`, in that share of the time limit."""
        options = replace(self._options, time_limit=share * self._options.time_limit)
        return self._repair(week, plan, options, steadiness)

    def cover(self, week: Week, plan: WeekPlan, given_up: Counter[Visit]) -> WeekPlan:
        """A repair that spends all the time on the visits that were not given up before."""
        found = self.solve(focused(week, given_up), plan, 1)
        return self.restate(week, found) if given_up else found

    def restate(self, week: Week, plan: WeekPlan) -> WeekPlan:
        """Routes that were found for a part of the week, as a checked plan of all of it."""
        return self._repair(week, plan, replace(self._options, iterations=0), 1)

    def _repair(self, week: Week, plan: WeekPlan, options: Options, steadiness: float) -> WeekPlan:
        return repair_week(
            week,
            plan,
            week.monday,
            steadiness=steadiness,
            options=options,
            on_progress=self._tell,
            stop=self._stop,
        )

    def _tell(self, progress: Progress) -> None:
        if self._on_progress:
            self._on_progress(replace(progress, seconds=self._elapsed, cost=None, figures=None))
