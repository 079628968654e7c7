"""The reason for each visit that a week's plan leaves out, which may lie on another date."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from hhc_core.model.plan import LeftOut, Plan
from hhc_core.model.text.sentences import counted, listed
from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.whole import Week, WeekPlan, cares_in
from hhc_core.solving.explain.reasons import explain_left_out
from hhc_core.solving.explain.weekly_limits import WeeklyLimits
from hhc_core.solving.problem.compile import compile_day


def with_weekly_reasons(
    week: Week, plan: WeekPlan, travels: Mapping[datetime.date, TravelTimes]
) -> WeekPlan:
    """`travels` has the travel times of each open date. Kept dates keep their reasons."""
    dates = [date for date in week.days if plan.days[date].unassigned]
    if not dates:
        return plan
    limits = WeeklyLimits(week, plan, travels)

    def explained(date: datetime.date) -> Plan:
        own, travel = plan.days[date], travels[date]
        day = week.day_with(date, cares_in(own))
        problem, weekly = compile_day(day, travel), partial(limits.hindrance, date)
        entries = (
            _of_movable(week, plan, date, entry) if entry.care in week.movable else entry
            for entry in explain_left_out(day, travel, problem, own, weekly)
        )
        return replace(own, unassigned=tuple(entries))

    return replace(plan, days={**plan.days, **{date: explained(date) for date in dates}})


def _of_movable(week: Week, plan: WeekPlan, date: datetime.date, entry: LeftOut) -> LeftOut:
    """`entry` gives the reason for one date, which is not the only one that could have held it."""
    movable = week.movable[entry.care]
    visited = sorted(d for d, own in plan.days.items() if entry.care in own.visits())
    planned = f"is planned on {listed(f'{d:%A}' for d in visited)}" if visited else "has none"
    lead = f"It needs {counted(movable.times, 'visit')} this week, and {planned}."
    if any(abs((date - other).days) < movable.days_apart for other in visited):
        told = f"Its visits must be {movable.days_apart} days apart, which {date:%A} would not be."
    else:
        told = f"On {date:%A}: {entry.reason}"
    return replace(entry, reason=f"{lead} {told}")
