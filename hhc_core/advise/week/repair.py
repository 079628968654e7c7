"""Repair of a week: leave, a stay in hospital, a new patient or a longer visit."""

import datetime
import threading
from dataclasses import replace

from hhc_core.advise.week.past import with_past_kept
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.solving.options import Options
from hhc_core.solving.replanning.pin_conflict import WeekPinConflictError
from hhc_core.solving.solve import OnProgress
from hhc_core.solving.week.solve import solve_week


def repair_week(
    week: Week,
    plan: WeekPlan,
    since: datetime.date,
    *,
    steadiness: float = 1,
    options: Options | None = None,
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
) -> WeekPlan:
    """Plans the changed `week` from `since` on, staying close to the earlier `plan`.

    Earlier dates, and those under way, keep their plans. At `steadiness` 1 it minimises visits left
    out, then changes of worker or date, then changes of time, then cost. Pins that cannot be kept
    give way. Raises InputError.
    """
    if plan.days and not plan.days.keys() & set(week.dates):
        raise InputError(Fault("The plan is of another week."))
    week = with_past_kept(week, plan, since)
    base = {
        date: _without_void_pins(day, plan.days[date])
        for date, day in week.days.items()
        if date in plan.days
    }
    while True:
        try:
            found = solve_week(
                week,
                options,
                start_from=WeekPlan(days=base),
                steadiness=steadiness,
                on_progress=on_progress,
                stop=stop,
            )
            break
        except WeekPinConflictError as conflict:  # The week goes on, so pins give way.
            base |= {date: _unpinned(base[date], cares) for date, cares in conflict.lost.items()}
    days = {date: _with_true_pins(found.days[date], old) for date, old in base.items()}
    repaired_from = min(week.days) if min(week.days) > week.monday else None
    return replace(found, days={**found.days, **days}, repaired_from=repaired_from)


def _without_void_pins(day: Day, plan: Plan) -> Plan:
    """A pin is void once its care is not needed, or its worker is away."""
    on_duty = {worker.id for worker in day.on_duty}
    active = {care.id for care in day.active_cares}
    teams, pins = plan.teams(), plan.pins
    orphans = {care for care, team in teams.items() if not on_duty.issuperset(team)}
    return replace(
        plan,
        pins=replace(
            pins,
            worker_of=(pins.worker_of & active) - orphans,
            time_of=pins.time_of & active,
            route_of=pins.route_of & on_duty,
        ),
    )


def _unpinned(plan: Plan, cares: set[str]) -> Plan:
    workers = {worker for care in cares for worker in plan.teams()[care]}
    return replace(plan, pins=plan.pins.without(cares, workers))


def _with_true_pins(plan: Plan, earlier: Plan) -> Plan:
    """Some visits escape their pins without a conflict.

    A movable one may be wanted no more, and one whose worker is away is held to its time by the
    steadiness alone.
    """
    pins, starts = plan.pins, plan.starts()
    unmoved = {care for care, _ in starts.items() & earlier.starts().items()}
    pins = replace(
        pins, worker_of=pins.worker_of.intersection(starts), time_of=pins.time_of & unmoved
    )
    return replace(plan, pins=pins)
