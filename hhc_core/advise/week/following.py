"""Next week starts from this one, so that people keep the faces and the times that they know."""

import datetime
from collections.abc import Mapping
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, Plan, Route, Stop
from hhc_core.model.tables import Care
from hhc_core.model.week.whole import Week, WeekPlan

# A visit goes to another worker only to save about 4 minutes of a worker's time. Much more than
# that would keep someone who is back from leave idle, since a route is taken over visit by visit.
CLEAR_GAIN_STEADINESS = 0.15


def follow_on(earlier: WeekPlan, week: Week) -> WeekPlan:
    """Each weekday's latest routes under this week's date, for a solve to start from.

    Pins, repairs and claims were made for their own date, and stay behind.
    """
    latest = {date.weekday(): date for date in sorted(earlier.days) if date < week.monday}
    days: dict[datetime.date, Plan] = {}
    for date, day in week.days.items():
        if source := latest.get(date.weekday()):
            successors = _successors(week.kept[source][0], day) if source in week.kept else {}
            days[date] = Plan(routes=_carried(earlier.days[source], successors))
    return WeekPlan(days=days)


def _successors(earlier: Day, day: Day) -> dict[str, str]:
    """A list by dates gives the same visit another id on each date."""

    def likeness(care: Care) -> tuple[str, str, float]:
        return care.patient, care.name, care.earliest_start

    new = {likeness(care): care.id for care in day.active_cares if care.id not in earlier.care}
    gone = (care for care in earlier.active_cares if care.id not in day.care)
    return {care.id: new.pop(likeness(care)) for care in gone if likeness(care) in new}


def _carried(plan: Plan, successors: Mapping[str, str]) -> tuple[Route, ...]:
    def renamed(stop: Stop) -> Stop:
        if isinstance(stop, CareStop) and stop.care in successors:
            return replace(stop, care=successors[stop.care])
        return stop

    return tuple(Route(route.worker, tuple(map(renamed, route.stops))) for route in plan.routes)
