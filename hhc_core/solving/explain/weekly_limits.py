"""Which limits of their week keep a worker from a care, with the week's plan as it stands."""

import datetime
from collections.abc import Mapping

from hhc_core.geo.legs import travel_of
from hhc_core.model.tables import Care, Worker
from hhc_core.model.text.clock import DAY_MINUTES, clock
from hhc_core.model.text.sentences import counted, duration_text
from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.clock_change import time_after
from hhc_core.model.week.recurrence import ONE_DAY
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.model.working_day import WorkingDay, working_days
from hhc_core.solving.explain.reasons import least_lengthening

Travels = Mapping[datetime.date, TravelTimes]


class WeeklyLimits:
    def __init__(self, week: Week, plan: WeekPlan, travels: Travels) -> None:
        """`travels` has the travel times of each of the week's open dates."""
        self._week, self._plan, self._travels = week, plan, travels
        self._worked = {
            date: working_days(day, plan.days[date], travels[date])
            for date, day in week.days.items()
        }
        for date, (day, own) in week.kept_nearby.items():
            self._worked[date] = working_days(day, own, travel_of(day, own))

    def met(self, date: datetime.date, worker: Worker, care: Care) -> dict[str, str]:
        """The limits that are in the way, each with words that follow the worker's name."""
        told = {
            "max_days": self._days(date, worker),
            "min_rest": self._rest_before(date, worker, care)
            or self._rest_after(date, worker, care),
            "max_week_hours": self._hours(date, worker, care),
        }
        return {limit: words for limit, words in told.items() if words}

    def hindrance(self, date: datetime.date, worker: Worker, care: Care) -> str:
        return next(iter(self.met(date, worker, care).values()), "")

    def _working_days(self, worker: Worker) -> dict[datetime.date, WorkingDay]:
        dates = (date for date in self._week.dates if worker.id in self._worked.get(date, ()))
        return {date: self._worked[date][worker.id] for date in dates}

    def _contract(self, worker: Worker) -> Worker:
        return self._week.standing.worker.get(worker.id, worker)

    def _days(self, date: datetime.date, worker: Worker) -> str:
        most, worked = self._contract(worker).max_days, self._working_days(worker)
        if most is None or date in worked or len(worked) < most:
            return ""
        return f"may work {counted(most, 'day')} a week at most"

    def _hours(self, date: datetime.date, worker: Worker, care: Care) -> str:
        most = self._contract(worker).max_week_hours
        work = sum(own.work for own in self._working_days(worker).values())
        if most is None or work + self.added_work(date, worker, care) <= 60 * most:
            return ""
        return f"has {duration_text(work)} of work this week (at most {duration_text(60 * most)})"

    def added_work(self, date: datetime.date, worker: Worker, care: Care) -> float:
        """Roughly: the care, and the drive to it from the nearest of the worker's visits."""
        if (worked := self._worked[date].get(worker.id)) is None:
            return care.duration + sum(self._commutes(date, worker, care))
        day, travel = self._week.days[date], self._travels[date]
        own = (id_ for id_, team in self._plan.days[date].teams().items() if worker.id in team)
        drive = min(travel.minutes(worker, day.care[id_].patient, care.patient) for id_ in own)
        return least_lengthening(worked, care) + drive

    def _commutes(self, date: datetime.date, worker: Worker, care: Care) -> tuple[float, float]:
        """The minutes of work before and after the care, were it the day's only one."""
        if not worker.commute_is_work:
            return 0, 0
        travel = self._travels[date]
        there = travel.minutes(worker, worker.origin, care.patient)
        return there, travel.minutes(worker, care.patient, worker.destination)

    def _rest_before(self, date: datetime.date, worker: Worker, care: Care) -> str:
        if (eve := self._worked.get(date - ONE_DAY, {}).get(worker.id)) is None:
            return ""
        settings = self._week.standing.settings
        rested = time_after(settings, date, eve.ends - DAY_MINUTES, settings.min_rest)
        last_start = max(closes for _, closes in care.allowed_starts)
        if rested + self._commutes(date, worker, care)[0] <= last_start:
            return ""
        return f"must rest until {clock(rested)} after {date - ONE_DAY:%A}'s work"

    def _rest_after(self, date: datetime.date, worker: Worker, care: Care) -> str:
        if (morrow := self._worked.get(date + ONE_DAY, {}).get(worker.id)) is None:
            return ""
        settings = self._week.standing.settings
        rests_from = time_after(settings, date, morrow.begins + DAY_MINUTES, -settings.min_rest)
        first_end = care.windows[0][0] + care.duration
        if first_end + self._commutes(date, worker, care)[1] <= rests_from:
            return ""
        return f"must rest from {clock(rests_from)} before {date + ONE_DAY:%A}'s work"
