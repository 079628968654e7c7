"""Whole weeks, beside the rota that each was built around, and beside planning date by date."""

import datetime
import resource
import time
from dataclasses import replace
from statistics import mean

import hhc_core as hhc
from benchmarks.common import ROTA_MONDAY, Settings, head, row
from hhc_core.checking import check_week
from hhc_core.files.week_plan_file import read_week_plan
from hhc_core.model.week.checker import WeekTotals
from hhc_core.model.week.whole import DayAndPlan, Week, WeekPlan, cares_in, week_on
from hhc_core.solving.options import Progress
from hhc_core.solving.warm_up import load_kernels
from hhc_core.solving.week.solve import solve_week


def rota(settings: Settings) -> None:
    head(
        "Week",
        "Planned",
        "Avoidable cost, % of the rota's",
        "Left out",
        "Faces",
        "The rota's",
        "Mean spread, min",
        "Complete after, s",
        "Seconds",
        "Peak MB so far",
    )
    load_kernels("search")
    for name, entry in settings.records():
        week = week_on(hhc.read_day(settings.folder / name).day, ROTA_MONDAY)
        for way in ("as one", "date by date") if settings.peer_seconds else ("as one",):
            progress: list[Progress] = []
            began = time.perf_counter()
            if way == "as one":
                plan = solve_week(week, settings.options(), on_progress=progress.append)
            else:
                plan = _date_by_date(
                    week, read_week_plan(settings.folder / f"{name}.json"), settings
                )
            seconds, totals = time.perf_counter() - began, _checked(week, plan)
            floor = float(entry["floor"])
            row(
                name,
                way,
                100 * (totals.cost - floor) / (float(entry["rota_cost"]) - floor),
                sum(totals.left_out),
                mean(float(len(seen)) for seen in totals.faces.values()),
                entry["faces"],
                mean(totals.spread.values()),
                next((now.seconds for now in progress if not now.left_out), None),
                seconds,
                resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024,
            )


def _date_by_date(week: Week, theirs: WeekPlan, settings: Settings) -> WeekPlan:
    """Each date knows the hours, faces and times so far, and takes the rota's movable visits."""
    options = replace(settings.options(), time_limit=settings.peer_seconds / len(week.dates))
    kept: dict[datetime.date, DayAndPlan] = {}
    for date in week.dates:
        day = week.day_with(date, cares_in(theirs.days[date]))
        alone = replace(week, days={date: day}, kept=dict(kept), movable={})
        kept[date] = day, solve_week(alone, options).days[date]
    return WeekPlan(days={date: plan for date, (_, plan) in kept.items()})


def _checked(week: Week, plan: WeekPlan) -> WeekTotals:
    verdict = check_week(week, plan)
    if not verdict.holds or verdict.figures is None:
        raise RuntimeError(verdict.violations[0].sentence)
    return verdict.figures
