"""One date, planned or repaired alone, that respects the rest of its week.

`within_week` gives a tighter copy of the date's day. Solve or repair that, and hand the result to
`for_own_day`, which makes it a plan of the true day.
"""

import datetime
from collections.abc import Callable
from dataclasses import replace

from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.plan import LeftOut, Plan
from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.whole import Week, cares_in
from hhc_core.model.week.within.hours import with_hours_left, with_pauses_on_time
from hhc_core.model.week.within.overnight import with_overnight_rules
from hhc_core.model.working_day import working_days

TravelOf = Callable[[Day, Plan], TravelTimes]

_RULED_OUT = "The visits that are planned on the week's other dates leave no way to make it."


def within_week(
    week: Week, date: datetime.date, travel_of: TravelOf, plan: Plan | None = None
) -> Day:
    """`week.days[date]`, with only what the plans in `week.kept` leave open.

    `plan` is the date's own plan, where that is to be repaired. A care that the other dates
    leave no way to plan is made inactive.
    """
    day, plan = week.days[date], plan or Plan(routes=())
    worked = {
        other: working_days(*planned, travel_of(*planned))
        for other, planned in week.kept_nearby.items()
        if other != date
    }
    tighter = with_hours_left(week, date, worked, plan, travel_of(day, plan))
    tighter = with_overnight_rules(week, date, tighter)
    unwanted = _movable_out_of_turn(week, date) - plan.visits().keys()
    ruled_out = {
        mate
        for care, mates in day.planned_together.items()
        if care in unwanted or not tighter.care[care].active
        for mate in mates
    }
    cares = tuple(replace(c, active=False) if c.id in ruled_out else c for c in tighter.cares)
    return replace(tighter, cares=cares) if ruled_out else tighter


def _movable_out_of_turn(week: Week, date: datetime.date) -> set[str]:
    """Those that the kept dates have made often enough, or too near this date."""
    others = (other for other in week.dates if other in week.kept and other != date)
    made = {other: week.kept[other][1].visits() for other in others}
    return {
        care
        for care, movable in week.movable.items()
        if not movable.spread([date], [other for other in made if care in made[other]])
    }


def for_own_day(day: Day, tighter: Day, plan: Plan, travel_of: TravelOf) -> Plan:
    """A plan of `tighter`, with the cost that it has on `day`. What was proven is not claimed."""
    if tighter == day:
        return plan
    held = cares_in(plan)
    wanted = (care.id for care in in_force(day, plan).active_cares)
    ruled_out = tuple(LeftOut(care, _RULED_OUT) for care in wanted if care not in held)
    plan = replace(with_pauses_on_time(day, plan), unassigned=(*plan.unassigned, *ruled_out))
    figures = judge(day, plan, travel_of(day, plan)).figures
    return replace(
        plan,
        cost=figures.cost if figures else None,
        status="feasible",
        bound=None,
        complete="found" if figures and not any(figures.left_out) else "unknown",
    )
