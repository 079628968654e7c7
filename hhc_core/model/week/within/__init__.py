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

_RULED_OUT = "A rule ties it to a visit that stands under another date, and leaves it no time."


def within_week(
    week: Week, date: datetime.date, travel_of: TravelOf, plan: Plan | None = None
) -> Day:
    """`week.days[date]`, with only what the plans in `week.kept` leave open.

    `plan` is the date's own plan, where that is to be repaired. Movable cares are left as they are.
    """
    day, plan = week.days[date], plan or Plan(routes=())
    worked = {
        other: working_days(*planned, travel_of(*planned))
        for other, planned in week.kept_nearby.items()
        if other != date
    }
    tighter = with_hours_left(week, date, worked, plan, travel_of(day, plan))
    return with_overnight_rules(week, date, tighter)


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
