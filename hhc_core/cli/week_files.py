"""From a command's files to a Week: the standing week, and the plans that stand beside it."""

import datetime
from argparse import Namespace
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import hhc_core as hhc
from hhc_core.cli.console import on_map_of, warn, with_positions
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import BreakStop, CareStop, Plan, Route, Stop
from hhc_core.model.text.dates import week_of
from hhc_core.model.text.sentences import date_text, listed
from hhc_core.model.week.whole import (
    DayAndPlan,
    Week,
    WeekPlan,
    cares_in,
    with_usual_workers,
)

_DAYS_BEFORE, _DAYS_AFTER = 14, 13  # From Monday. Other dates have no bearing on a week.


def read_standing(arguments: Namespace) -> Day:
    reading = hhc.read_day(arguments.day)
    warn(reading.warnings)
    return with_positions(reading.day, arguments.osm)


def week_of_plan(arguments: Namespace, plan: WeekPlan, *, to_replan: bool = False) -> Week:
    """All of the week that a plan is for, between the plans of --beside."""
    standing, first = read_standing(arguments), min(plan.days)
    _require_in_week(arguments.date, plan)
    if to_replan:
        standing = on_map_of(standing, plan.days[first])
    return week_beside(
        standing, first, replace(other_weeks(arguments, first), familiar=plan.familiar)
    )


def only_date(week: Week, date: datetime.date, plan: WeekPlan) -> Week:
    """The week with this date alone left open, and with the movable cares that `plan` gave it."""
    own = plan.days.get(date)
    chosen = cares_in(own) if own else {c for c in week.movable if date in week.spread(c)}
    chosen |= set(own.repair.cancelled if own and own.repair else ())
    others = {d: planned for d, planned in week.as_planned(plan).items() if d != date}
    kept = {d: _without_strangers(*planned) for d, planned in others.items()}
    return replace(week, days={date: week.day_with(date, chosen)}, kept={**week.kept, **kept})


def date_beside(arguments: Namespace, to_repair: Plan | None) -> Week:
    """The week in which only --date is open, between the plans of --beside."""
    standing = read_standing(arguments)
    if (date := arguments.date or standing.settings.date) is None:
        raise InputError(Fault("--beside needs to know the day's date. Give it with --date."))
    standing = on_map_of(standing, to_repair) if to_repair else standing
    beside = read_beside(arguments.beside, date)
    others = replace(beside, days={d: plan for d, plan in beside.days.items() if d != date})
    return only_date(week_beside(standing, date, others), date, beside)


def _require_in_week(date: datetime.date | None, plan: WeekPlan) -> None:
    if date and date not in (dates := week_of(min(plan.days))):
        message = f"The plan is of the week of {date_text(dates[0])}, and {date} is not in it."
        raise InputError(Fault(message))


def read_beside(paths: Iterable[Path], date: datetime.date) -> WeekPlan:
    """The plans of --beside as one, with the familiar faces of any that is of this week."""
    days: dict[datetime.date, Plan] = {}
    familiar: Mapping[str, tuple[str, ...]] = {}
    monday = week_of(date)[0]
    for path in paths:
        plan = hhc.read_week_plan(path)
        near = {d for d in plan.days if -_DAYS_BEFORE <= (d - monday).days <= _DAYS_AFTER}
        if not near:
            warn([f"“{path.name}” is too far from the week of {date_text(monday)} to matter."])
        if twice := near & days.keys():
            message = f"{date_text(min(twice))} is also in another plan given with --beside."
            raise InputError(Fault(message, path.name))
        days |= {d: plan.days[d] for d in near}
        familiar = plan.familiar if week_of(min(plan.days))[0] == monday else familiar
    return WeekPlan(days=days, familiar=familiar)


def week_beside(standing: Day, date: datetime.date, beside: WeekPlan) -> Week:
    """The week that holds a date, with the dates of `beside` kept."""
    known = with_usual_workers(standing, beside.familiar)
    kept = {
        d: _without_strangers(hhc.day_on(known, d, cares_in(plan)), plan)
        for d, plan in sorted(beside.days.items())
    }
    if outdated := [date_text(d) for d, (_, plan) in kept.items() if plan != beside.days[d]]:
        told = f"The week has changed since the plans of {listed(outdated, 3)} were made."
        warn([f"{told} What it no longer has is not counted."])
    return hhc.week_on(standing, date, kept, beside.familiar)


def other_weeks(arguments: Namespace, date: datetime.date) -> WeekPlan:
    """The plans of --beside, for a command that plans or judges all of a week."""
    beside = read_beside(arguments.beside, date)
    if beside.days.keys() & set(week_of(date)):
        message = (
            "--beside has a plan of this very week. To improve or repair that, use hhc replan."
        )
        raise InputError(Fault(message))
    return beside


def _without_strangers(day: Day, plan: Plan) -> DayAndPlan:
    """A plan's day is made anew, so it may lack cares, pauses and workers that the plan names."""
    active = {care.id for care in day.active_cares}

    def is_known(stop: Stop) -> bool:
        if isinstance(stop, CareStop):
            return stop.care in active
        return isinstance(stop, BreakStop) or stop.pause in day.pause

    routes = tuple(
        Route(route.worker, tuple(filter(is_known, route.stops)))
        for route in plan.routes
        if not route.stops or (route.worker in day.worker and day.worker[route.worker].active)
    )
    left_out = tuple(entry for entry in plan.unassigned if entry.care in active)
    return day, replace(plan, routes=routes, unassigned=left_out)
