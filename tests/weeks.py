"""Weeks for tests: a few short builders, the cases, and random weeks that mix every rule."""

import datetime
import json
import random
import runpy
import sys
from functools import cache
from types import SimpleNamespace
from unittest.mock import patch

from hhc_core.checking import check_week
from hhc_core.files.day_file import read_day
from hhc_core.files.week_plan_file import week_plan_bytes
from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, LeftOut, Plan, Route
from hhc_core.model.tables import CONSTRAINT_KINDS, TIMED_KINDS, Absence, Patient, Settings, Shift
from hhc_core.model.text.clock import parse_clock
from hhc_core.model.text.dates import WEEKDAY_NAMES, parse_weekdays
from hhc_core.model.week.whole import WeekPlan, week_on
from tests.days import ROOT, SHARED, care, pause, rule, times, worker

WEEK_CASES = ROOT / "tests" / "cases-week"
WEEK_ANSWERS = json.loads((WEEK_CASES / "answers.json").read_text(encoding="utf-8"))
MONDAY = datetime.date(2027, 3, 1)
SPRING, AUTUMN = datetime.date(2027, 3, 27), datetime.date(2027, 10, 30)  # Saturdays, in Europe.
MON, TUE, WED, THU, FRI, SAT, SUN = DATES = [MONDAY + datetime.timedelta(n) for n in range(7)]
DAY = datetime.timedelta(1)


def week_case(name):
    return week_on(read_day(WEEK_CASES / name).day, MONDAY)


def week_score(week, plan):
    """The visits left out by priority, and the cost, as the checker measures them."""
    verdict = check_week(week, plan)
    assert verdict.violations == ()
    return verdict.figures.left_out, verdict.figures.cost


def judged_by_another(folder, plan):
    """The same, by a checker that shares no code with ours. It raises AssertionError."""
    day, week = _other_checkers()
    tables = day["read"](folder)
    for row in (row for rows in tables.values() for row in rows if row.get("weekdays")):
        days = parse_weekdays(row["weekdays"])  # It does not read ranges such as Mon-Fri.
        row["weekdays"] = ";".join(WEEKDAY_NAMES[day] for day in days)
    left_out, cost, _ = week["check"](tables, json.loads(week_plan_bytes(plan)))
    return tuple(left_out), cost


@cache
def _other_checkers():
    day = runpy.run_path(str(SHARED / "judge" / "day.py"))
    with patch.dict(sys.modules, day=SimpleNamespace(**day)):
        return day, runpy.run_path(str(SHARED / "judge" / "week.py"))


def shift(worker, hours, *weekdays, **more):
    starts, ends = times(hours)
    id = f"{worker} {hours} {weekdays}"
    return Shift(
        id=id, worker=worker, shift_start=starts, shift_end=ends, weekdays=weekdays, **more
    )


def written(*visits, left_out=()):
    """A day's plan from visits such as "A wash 09:00"."""
    stops = {}
    for who, what, when in map(str.split, visits):
        stops.setdefault(who, []).append(CareStop(what, parse_clock(when)))
    routes = tuple(Route(who, tuple(own)) for who, own in stops.items())
    return Plan(routes=routes, unassigned=tuple(LeftOut(care, "") for care in left_out))


def week_plan(*days, monday=MONDAY):
    """From Monday on, each a plan, one visit, or nothing."""
    plans = (written(day) if isinstance(day, str) else day for day in days)
    return WeekPlan(days={monday + n * DAY: plan for n, plan in enumerate(plans) if plan})


def random_week(seed, cares=6, workers=3):
    """A standing week. Plan it as `week_on(random_week(seed), MONDAY)`.

    In some, the clocks go forward in the next week, during the night after Saturday 13 March.
    """
    return _RandomWeek(random.Random(seed), cares, workers).standing()


class _RandomWeek:
    def __init__(self, rng, cares, workers):
        self._rng = rng
        self._staff = [f"W{n}" for n in range(workers)]
        self._patients = [f"P{n}" for n in range(max(2, cares // 2))]
        self._cares = [f"C{n}" for n in range(cares)]
        self._has_nights = rng.random() < 0.5

    def standing(self):
        rng = self._rng
        cares = tuple(map(self._care, self._cares))
        return Day(
            patients=tuple(map(self._patient, self._patients)),
            workers=tuple(map(self._worker, self._staff)),
            cares=cares,
            shifts=tuple(own for id in self._staff for own in self._shifts(id)),
            pauses=tuple(self._pause(n) for n in range(rng.choice([0, 1, 2]))),
            constraints=tuple(self._rule(cares) for _ in range(rng.randint(0, len(cares) // 2))),
            absences=tuple(self._absence(n) for n in range(rng.choice([0, 0, 1, 2]))),
            settings=Settings(
                **self._sometimes(0.7, min_rest=[480, 660, 900], face_weight=[5, 40]),
                **self._sometimes(0.5, regularity_weight=[0.25, 2], timezone=["America/Toronto"]),
                **self._sometimes(0.3, break_after=[240, 360], pay_weight=[0.5, 4]),
                **self._sometimes(0.15, balance_weight=[0.5], waiting_weight=[0.5]),
            ),
        )

    def _sometimes(self, share, **choices):
        """Each column gets one of its values that often, and otherwise keeps its default."""
        rng = self._rng
        return {name: rng.choice(own) for name, own in choices.items() if rng.random() < share}

    def _spot(self):
        return {"x": self._rng.randint(0, 20), "y": self._rng.randint(0, 20)}

    def _weekdays(self, least):
        return tuple(sorted(self._rng.sample(range(7), self._rng.randint(least, 7))))

    def _patient(self, id):
        one = [(own,) for own in self._staff]
        return Patient(
            id=id,
            **self._spot(),
            **self._sometimes(0.2, usual_workers=one),
            **self._sometimes(0.1, banned_workers=one),
        )

    def _worker(self, id):
        return worker(
            id,
            self._rng.choice(["06:00-23:00", "06:00-23:00", "07:00-15:00"]),
            skills=(self._rng.choice(["nurse", "nurse", "aide"]),),
            **self._spot(),
            **self._sometimes(0.6, hourly_pay=[12.5, 30]),
            **self._sometimes(0.4, contract_hours=[2, 6], commute_is_work=[False]),
            **self._sometimes(0.3, max_week_hours=[4, 8.5, 20], max_days=[2, 4, 5]),
            **self._sometimes(0.2, max_overtime=[30], max_work=[240, 480], day_cost=[10]),
            **self._sometimes(0.15, waiting_is_paid=[False]),
        )

    def _shifts(self, id):
        rng = self._rng
        if self._has_nights and id == self._staff[0]:
            nights = self._weekdays(3)
            others = tuple(day for day in range(7) if day not in nights)
            early = shift(id, rng.choice(["00:00-12:00", "06:00-23:00"]), *others)
            return [shift(id, "21:00-07:00+1", *nights), *[early] * bool(others)]
        days = self._weekdays(4)
        split = [shift(id, "06:00-11:00", *days), shift(id, "16:00-23:00", *days)]
        return rng.choice([[], [], [shift(id, "06:00-23:00", *days)], split])

    def _care(self, id):
        rng = self._rng
        windows = ["06:30-07:30", "08:00-10:00", "09:00-16:00", "17:00-19:00", "21:30-22:00"]
        windows += ["01:30-02:30", "02:00-02:00", "05:00-05:30"] * self._has_nights
        weekdays = rng.choice([(), self._weekdays(1)])
        movable = {"times_a_week": rng.randint(1, 3), "min_days_apart": rng.randint(1, 3)}
        return care(
            id,
            rng.choice(windows),
            rng.choice(self._patients),
            rng.choice([15, 30, 60]),
            rng.choice(["any", "any", "any", "nurse", "any+any"]),
            weekdays=weekdays,
            priority=rng.choice([1, 2, 2, 3]),
            **(movable if rng.random() < 0.3 else {}),
            **self._sometimes(0.15, max_late=[30], skip_cost=[20, 200]),
            **self._sometimes(0.1, worker=[(own,) for own in self._staff], first_date=[WED]),
        )

    def _pause(self, number):
        rng = self._rng
        return pause(
            f"B{number}",
            rng.choice(self._staff),
            rng.choice(["07:00-07:30", "11:30-13:30", "20:00-21:00"]),
            weekdays=self._weekdays(3),
            **self._sometimes(0.2, skip_cost=[15]),
        )

    def _rule(self, cares):
        """Its cares are in order of time, so that it can often be kept."""
        rng, limits = self._rng, {}
        listed = sorted(rng.sample(cares, rng.choice([2, 2, 3])), key=lambda c: c.earliest_start)
        if (kind := rng.choice([*CONSTRAINT_KINDS, "gap"])) in TIMED_KINDS:
            least = max(0, listed[1].earliest_start - listed[0].earliest_start - 30)
            limits = {"min_minutes": least, "max_minutes": rng.choice([None, least + 90])}
        return rule(kind, *(own.id for own in listed), **limits)

    def _absence(self, number):
        first = self._rng.choice(DATES)
        last = first + self._rng.randint(0, 3) * DAY
        who = self._rng.choice([*self._staff, *self._patients])
        return Absence(id=f"A{number}", who=who, first_date=first, last_date=last)
