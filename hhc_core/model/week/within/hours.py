"""What the other dates of a week leave of each worker's hours."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.plan import PauseStop, Plan, Route, Stop
from hhc_core.model.tables import Pause, Worker
from hhc_core.model.text.clock import DAY_MINUTES, DECIMALS
from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.clock_change import time_after
from hhc_core.model.week.whole import Week
from hhc_core.model.working_day import WorkingDay

Worked = Mapping[datetime.date, Mapping[str, WorkingDay]]
_Duty = tuple[Worker, list[Pause]]
_NO_LIMIT = 6 * DAY_MINUTES


def with_hours_left(
    week: Week, date: datetime.date, worked: Worked, plan: Plan, travel: TravelTimes
) -> Day:
    """A worker who cannot work at all stays on duty with no visits, since pauses may be owed."""
    day, taken = week.days[date], _pause_starts(plan)
    owed = binding_pauses(day, travel)
    limited, duties = {}, {}
    for worker in day.on_duty:
        own = {other: by[worker.id] for other, by in worked.items() if worker.id in by}
        limited[worker.id] = _under_weekly_limits(week, worker, own)
        free = _free_period(week, date, own)
        duties[worker.id] = _clipped(limited[worker.id], owed[worker.id], free, taken)
    tighter = _with_duties(day, duties)
    # A plan would lack a pause that no longer fits, although the true day owes it.
    fitting = binding_pauses(tighter, travel)
    lacking = [w for w in owed if {p.id for p in fitting[w]} != {p.id for p in owed[w]}]
    duties |= {worker: (_without_visits(limited[worker]), []) for worker in lacking}
    return _with_duties(day, duties) if lacking else tighter


def with_pauses_on_time(day: Day, plan: Plan) -> Plan:
    """Puts back the pauses that were brought forward to end a working day."""

    def restored(route: Route) -> Route:
        stops, free_from = list[Stop](), -math.inf
        for stop in route.stops:
            if isinstance(stop, PauseStop):
                pause = day.pause[stop.pause]
                start = max(stop.start, pause.earliest_start, free_from)
                if start > stop.start and not plan.has_begun(stop):
                    stop, free_from = replace(stop, start=start), start + pause.duration
            stops.append(stop)
        return Route(route.worker, tuple(stops))

    return replace(plan, routes=tuple(map(restored, plan.routes)))


def _under_weekly_limits(
    week: Week, worker: Worker, worked: Mapping[datetime.date, WorkingDay]
) -> Worker:
    terms = week.standing.worker.get(worker.id, worker)
    work = [worked[date].work for date in week.dates if date in worked]
    if terms.max_days is not None and len(work) >= terms.max_days:
        return _without_visits(worker)
    if terms.max_week_hours is None:
        return worker
    left = round(60 * terms.max_week_hours - sum(work), DECIMALS)
    if left < 1:
        return _without_visits(worker)
    longest = worker.max_work or worker.shift_end + worker.max_overtime - worker.shift_start
    return replace(worker, max_work=left) if left < min(longest, _NO_LIMIT) else worker


def _free_period(
    week: Week, date: datetime.date, worked: Mapping[datetime.date, WorkingDay]
) -> tuple[float, float]:
    """From when to when rest allows a working day, on the date's clock."""
    settings, first, last = week.standing.settings, -math.inf, math.inf
    for other, own in worked.items():
        offset = DAY_MINUTES * (other - date).days
        if other < date:
            first = max(first, time_after(settings, date, own.ends + offset, settings.min_rest))
        else:
            last = min(last, time_after(settings, date, own.begins + offset, -settings.min_rest))
    return round(first, DECIMALS), round(last, DECIMALS)


def _clipped(
    worker: Worker, owed: Sequence[Pause], free: tuple[float, float], taken: Mapping[str, float]
) -> _Duty:
    """The shift, cut to the `free` period, and the pauses that had to change for that.

    A pause at home that falls outside the period is still owed. So the shift keeps it, and the
    pause is made to fill all the time outside.
    """
    first, last = free
    latest = worker.shift_end + worker.max_overtime
    if first <= worker.shift_start and latest <= last:
        return worker, []
    starts, ends = max(first, worker.shift_start), min(last, worker.shift_end)
    if ends <= starts:
        return _without_visits(worker), []
    owed = [
        replace(pause, latest_start=min(pause.latest_start, worker.shift_end - pause.duration))
        for pause in owed
    ]
    before = [p for p in owed if p.latest_start < starts and p.place in ("", worker.origin)]
    after = [
        pause
        for pause in owed
        if max(pause.earliest_start, starts) + pause.duration > ends
        and pause.place in ("", worker.destination)
        and pause not in before
    ]
    leading, trailing = _leading(worker, before, starts, taken), _trailing(after, ends)
    overtime = worker.max_overtime if latest <= last else max(0, last - worker.shift_end)
    worker = replace(
        worker,
        shift_start=min([starts, *(pause.earliest_start for pause in leading)]),
        shift_end=max([ends, *(_end(pause) for pause in trailing)]),
        max_overtime=0 if trailing else round(overtime, DECIMALS),
    )
    return worker, [*leading, *trailing]


def _leading(
    worker: Worker, pauses: Sequence[Pause], until: float, taken: Mapping[str, float]
) -> list[Pause]:
    """Each lasts until the next begins, and the last until the worker is free."""
    fixed, free_from = [], worker.shift_start
    for pause in pauses:
        fixed.append(_at(pause, taken.get(pause.id, max(free_from, pause.earliest_start))))
        free_from = _end(fixed[-1])
    ends = [*(pause.earliest_start for pause in fixed[1:]), until]
    return [
        replace(pause, duration=max(pause.duration, round(end - pause.earliest_start, DECIMALS)))
        for pause, end in zip(fixed, ends, strict=False)
    ]


def _trailing(pauses: Sequence[Pause], since: float) -> list[Pause]:
    """They follow one another from the moment at which the worker must be back."""
    fixed = []
    for pause in pauses:
        fixed.append(_at(pause, min(since, pause.latest_start)))
        since = _end(fixed[-1])
    return fixed


def _at(pause: Pause, start: float) -> Pause:
    start = round(start, DECIMALS)
    return replace(pause, earliest_start=start, latest_start=start)


def _end(pause: Pause) -> float:
    return round(pause.earliest_start + pause.duration, DECIMALS)


def _without_visits(worker: Worker) -> Worker:
    return replace(worker, max_visits=0)


def _pause_starts(plan: Plan) -> dict[str, float]:
    stops = (stop for route in plan.routes for stop in route.stops)
    return {stop.pause: stop.start for stop in stops if isinstance(stop, PauseStop)}


def _with_duties(day: Day, duties: Mapping[str, _Duty]) -> Day:
    changed = {pause.id: pause for _, pauses in duties.values() for pause in pauses}
    workers = tuple(duties[w.id][0] if w.id in duties else w for w in day.workers)
    pauses = tuple(changed.get(pause.id, pause) for pause in day.pauses)
    is_same = workers == day.workers and not changed
    return day if is_same else replace(day, workers=workers, pauses=pauses)
