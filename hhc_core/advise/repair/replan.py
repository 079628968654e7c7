"""Repair from now: a sick call, a cancellation, a new visit, an overrun."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from hhc_core.advise.repair.state_of_day import at_the_moment
from hhc_core.advise.repair.steady import SteadySearch
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError, suggestion
from hhc_core.model.plan import Plan, Release, Repair
from hhc_core.model.text.clock import DECIMALS, LAST_MINUTE, clock
from hhc_core.model.text.sentences import care_label
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.options import Options
from hhc_core.solving.replanning.change_prices import ChangePrices
from hhc_core.solving.replanning.pin_conflict import PinConflictError
from hhc_core.solving.replanning.pinning import pinned_cares
from hhc_core.solving.solve import OnProgress


def replan(
    day: Day,
    plan: Plan,
    now: float,
    *,
    absent: Iterable[str] = (),
    cancelled: Iterable[str] = (),
    overruns: Mapping[str, float] | None = None,
    steadiness: float = 1,
    options: Options | None = None,
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
) -> Plan:
    """Keeps what began before `now`, in minutes after midnight, and plans the rest again.

    `overruns` gives the extra minutes of cares. Cares that are new in `day` are added. At
    `steadiness` 1 it minimises cares left out, then changes of worker, then changes of time, then
    cost. At 0, changes are free. Raises InputError.
    """
    absent, cancelled, overruns = _names(absent), _names(cancelled), dict(overruns or {})
    if faults := list(_faults(day, plan, now, absent, cancelled, overruns, steadiness)):
        raise InputError(*faults)
    earlier = plan.repair or Repair(now=now, traffic_factor=day.settings.traffic_factor)
    durations, travel = dict(earlier.overruns), travel_times(day)
    for care, extra in overruns.items():
        durations[care] = round(
            max(durations.get(care, 0), day.care[care].duration) + extra, DECIMALS
        )
    repair = replace(
        earlier,
        now=round(now, DECIMALS),
        absent=tuple(dict.fromkeys((*earlier.absent, *absent))),
        overruns=tuple(durations.items()),
    )
    base = _with_cancellations(day, at_the_moment(day, plan, repair, travel), cancelled)
    orphans = {care for care, team in base.teams().items() if set(team) & set(repair.absent)}
    base = _unpinned(base, orphans.union(cancelled), set(repair.absent))
    prices = ChangePrices.at(steadiness)
    options = replace(options or Options(time_limit=4), method="search")
    while True:
        compiled = CompiledDay(day, base, travel)
        try:
            return compiled.plan(SteadySearch(compiled, prices).run(options, on_progress, stop))
        except PinConflictError as conflict:  # The day goes on, so pins give way.
            cares = conflict.cares or pinned_cares(base)
            base = _unpinned(base, cares, {w for care in cares for w in base.teams()[care]})


def _names(ids: Iterable[str]) -> tuple[str, ...]:
    return (ids,) if isinstance(ids, str) else tuple(ids)


def _faults(
    day: Day,
    plan: Plan,
    now: float,
    absent: tuple[str, ...],
    cancelled: tuple[str, ...],
    overruns: dict[str, float],
    steadiness: float,
) -> Iterator[Fault]:
    for names, known, table in (
        (absent, day.worker, "workers"),
        ((*cancelled, *overruns), day.care, "cares"),
    ):
        for name in names:
            if name not in known:
                yield Fault(f"There is no “{name}” in {table}.{suggestion(name, known)}")
    if not all(0 < minutes <= 24 * 60 for minutes in overruns.values()):
        yield Fault("An overrun is a number of minutes above 0, and at most a day.")
    if not 0 <= steadiness <= 1:
        yield Fault("The steadiness is a number from 0 to 1.")
    if not 0 <= now < LAST_MINUTE:
        yield Fault(f"{now} is not a time of this day, in minutes after midnight.")
    elif plan.repair and now < plan.repair.now:
        yield Fault(
            f"This plan was repaired at {clock(plan.repair.now)}, which is after {clock(now)}."
        )


def _with_cancellations(day: Day, plan: Plan, cancelled: tuple[str, ...]) -> Plan:
    assert plan.repair
    for care, start in plan.starts().items():
        if care in cancelled and start < plan.repair.now:
            message = f"{care_label(day, care)} began at {clock(start)}, so it cannot be cancelled."
            raise InputError(Fault(message))
    every = tuple(dict.fromkeys((*plan.repair.cancelled, *cancelled)))
    return replace(plan, repair=replace(plan.repair, cancelled=every))


def _unpinned(plan: Plan, cares: set[str], workers: set[str]) -> Plan:
    assert plan.repair
    lost = (pinned_cares(plan) & cares) - set(plan.repair.cancelled)
    released = (*plan.repair.released, *(Release("pin", care) for care in sorted(lost)))
    kept = plan.pins.without(cares, workers)
    return replace(plan, pins=kept, repair=replace(plan.repair, released=released))
