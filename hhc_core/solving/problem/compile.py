"""Reduces a day to a Problem."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.day import Day
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.site_table import SiteTable
from hhc_core.model.tables import Care, Pause, Worker
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import FORBIDDEN, NOWHERE, UNLIMITED, Duty, Pair, Problem, Task
from hhc_core.solving.problem.links import Links
from hhc_core.solving.problem.scale import STEPS_A_KILOMETRE, Scale, money_weights, scale_of


def compile_day(day: Day, travel: TravelTimes, scale: Scale | None = None) -> Problem:
    """`scale` may be finer than the day itself needs."""
    scale, weights = scale or scale_of(day, travel, []), day.settings
    tasks = [task for care in day.active_cares for task in _services(day, care, travel, scale)]
    links = Links(day.care, day.binding_constraints, tasks, scale.ticks)
    duties = []
    for number, (worker_id, binding) in enumerate(binding_pauses(day, travel).items()):
        worker = day.worker[worker_id]
        duty = _duty(day, worker, travel, scale)
        optional = [p for p in day.pauses if p.worker == worker_id and p.is_optional]
        pauses, optional_pauses = (
            _appended(tasks, [_pause(p, worker, number, travel, scale) for p in own])
            for own in (binding, optional)
        )
        (break_task,) = _appended(tasks, _breaks(day, duty, number, scale)) or (None,)
        duties.append(
            replace(duty, pauses=pauses, optional_pauses=optional_pauses, break_task=break_task)
        )
    kilometres = travel.kilometres
    free_ends = sorted({s for d in duties if not d.commutes for s in (d.origin, d.destination)})
    problem = Problem(
        tasks=tuple(tasks),
        duties=tuple(duties),
        units=links.units(day, scale.cost),
        drives=_stacked(travel, travel.tables, scale.ticks_per_minute, len(free_ends)),
        distances=_stacked(travel, kilometres, STEPS_A_KILOMETRE) if kilometres else None,
        fees=_fees(day, tasks, scale),
        lags=links.lags,
        exclusive=frozenset(links.exclusive),
        same_worker=frozenset(links.same_worker),
        different_worker=frozenset(links.different_worker),
        waits=tuple(links.waits),
        turns=tuple(links.turns),
        worst_late_rate=scale.rate(weights.worst_late_weight),
        overtime_rate=scale.rate(weights.overtime_weight),
        balance_rate=scale.rate(weights.balance_weight),
        worst_idle_rate=scale.rate(weights.worst_idle_weight),
        break_after=scale.limit(weights.break_after),
        break_length=scale.limit(weights.break_after and weights.break_minutes),
        ticks_per_minute=scale.ticks_per_minute,
        units_per_cost=scale.ticks_per_minute * scale.units_per_weight,
    )
    return _with_free_commutes(problem, free_ends)


def _appended(tasks: list[Task], more: list[Task]) -> tuple[int, ...]:
    tasks += more
    return tuple(range(len(tasks) - len(more), len(tasks)))


def _stacked(
    travel: TravelTimes, tables: dict[str, SiteTable], factor: int, spare: int = 0
) -> NDArray[np.int32]:
    """With `spare` more sites, which are no distance from any other. What is unknown is 0 too."""
    sites = len(travel.index)
    stack = np.zeros((len(travel.tables), sites + spare, sites + spare), np.int32)
    for number, transport in enumerate(travel.tables):
        for rows, block in tables[transport].blocks() if transport in tables else ():
            stack[number, rows, :sites] = np.fmax(0, np.rint(block * factor))
    return stack


def _services(day: Day, care: Care, travel: TravelTimes, scale: Scale) -> Iterator[Task]:
    windows, earlier_dues = _windows(care, scale)
    weights, has_preference = day.settings, care.preferred_start is not None
    for position in range(1, len(care.skills) + 1):
        leads = position == 1
        yield Task(
            id=care.id,
            position=position,
            site=travel.index[care.patient],
            duration=scale.ticks(care.duration),
            windows=windows,
            due=scale.ticks(care.due),
            earlier_dues=earlier_dues,
            late_rate=scale.rate(weights.late_weight) * leads,
            counts_as_late=leads,
            preferred=scale.ticks(care.preferred_start or 0),
            preferred_rate=scale.rate(weights.preferred_weight) * (leads and has_preference),
        )


def _windows(care: Care, scale: Scale) -> tuple[tuple[Pair, ...], tuple[Pair, ...]]:
    """The allowed starts, and the earlier dues. No window holds starts with two different dues."""
    allowed = _merged((scale.ticks(a), scale.ticks(b)) for a, b in care.allowed_starts)
    if not (care.late_after_each_window and care.max_late):
        return allowed, ()
    (_, due), *later = ((scale.ticks(a), scale.ticks(b)) for a, b in care.deadlines)
    dues = []
    for opens, next_due in later:
        if next_due > due and opens > due:
            dues.append((opens, due))
        due = max(due, next_due)
    windows = []
    for opens, closes in allowed:
        edges = sorted(
            {opens, *(until for until, _ in dues if opens < until <= closes), closes + 1}
        )
        windows += [(first, end - 1) for first, end in pairwise(edges)]
    return tuple(windows), tuple(dues)


def _merged(windows: Iterable[Pair]) -> tuple[Pair, ...]:
    merged: list[Pair] = []
    for opens, closes in sorted(windows):
        if merged and opens <= merged[-1][1]:
            merged[-1] = (merged[-1][0], max(merged[-1][1], closes))
        else:
            merged.append((opens, closes))
    return tuple(merged)


def _pause(pause: Pause, worker: Worker, owner: int, travel: TravelTimes, scale: Scale) -> Task:
    opens, closes = max(pause.earliest_start, worker.shift_start), pause.latest_start
    if not pause.is_optional:
        closes = min(closes, worker.shift_end - pause.duration)
    return Task(
        id=pause.id,
        owner=owner,
        site=travel.index[pause.place] if pause.place else NOWHERE,
        duration=scale.ticks(pause.duration),
        windows=((scale.ticks(opens), scale.ticks(closes)),),
        due=scale.ticks(closes),
        skip_cost=scale.cost(pause.skip_cost or 0),
        is_optional=pause.is_optional,
        is_home_before=pause.place in (worker.id, worker.origin),
        is_home_after=pause.place in (worker.id, worker.destination),
    )


def _breaks(day: Day, duty: Duty, owner: int, scale: Scale) -> list[Task]:
    """A break that cannot become due is of use only to shorten the idle time."""
    if (longest := day.settings.break_after) is None:
        return []
    can_be_due = min(duty.deadline - duty.starts, duty.max_span) > scale.ticks(longest)
    if not (can_be_due or day.settings.worst_idle_weight):
        return []
    length, window = scale.ticks(day.settings.break_minutes), (duty.starts, duty.deadline)
    return [
        Task(
            id="",
            owner=owner,
            site=NOWHERE,
            duration=length,
            windows=(window,),
            due=duty.deadline,
            is_break=True,
        )
    ]


def _duty(day: Day, worker: Worker, travel: TravelTimes, scale: Scale) -> Duty:
    minute, whole_day, distance = money_weights(day, worker)
    starts, ends = scale.ticks(worker.shift_start), scale.ticks(worker.shift_end)
    pay_rate = scale.rate(minute)
    return Duty(
        id=worker.id,
        origin=travel.index[worker.origin],
        destination=travel.index[worker.destination],
        starts=starts,
        ends=ends,
        deadline=scale.ticks(worker.shift_end + worker.max_overtime),
        table=list(travel.tables).index(worker.transport),
        travel_rate=scale.rate(worker.travel_cost),
        fair_share=scale.ticks(day.fair_share[worker.id]),
        pauses=(),
        commutes=worker.commute_is_work,
        pay_rate=pay_rate,
        wait_rate=scale.rate(day.settings.waiting_weight) + pay_rate * worker.waiting_is_paid,
        day_cost=scale.cost(whole_day),
        distance_rate=scale.cost(distance) * (worker.transport in travel.kilometres),
        max_work=scale.limit(worker.max_work),
        max_span=scale.limit(worker.max_span),
        max_visits=UNLIMITED if worker.max_visits is None else int(worker.max_visits),
        available=ends - starts,
    )


def _with_free_commutes(problem: Problem, homes: list[int]) -> Problem:
    """The spare sites at the end of `drives` become the copies of these homes."""
    if not homes:
        return problem
    sites = problem.drives.shape[1] - len(homes)
    copy = {home: number for number, home in enumerate(homes, sites)}
    return replace(
        problem,
        duties=tuple(
            d if d.commutes else replace(d, origin=copy[d.origin], destination=copy[d.destination])
            for d in problem.duties
        ),
        true_sites=(*range(sites), *homes),
    )


def _fees(day: Day, tasks: list[Task], scale: Scale) -> NDArray[np.int64]:
    ids = [worker.id for worker in day.on_duty]
    unfamiliar = scale.cost(day.settings.continuity_weight)

    @cache
    def qualified(skills: tuple[str, ...]) -> NDArray[np.bool_]:
        return np.array([day.is_qualified(worker, skills) for worker in day.on_duty], dtype=bool)

    @cache
    def among(named: tuple[str, ...]) -> NDArray[np.bool_]:
        return np.array([id_ in named for id_ in ids], dtype=bool)

    fees = np.full((len(tasks), len(ids)), FORBIDDEN, dtype=np.int64)
    for row, task in zip(fees, tasks, strict=True):
        if task.is_pause:
            row[task.owner] = 0
            continue
        care = day.care[task.id]
        patient = day.visited[care.patient]
        allowed = qualified(care.skills[task.position - 1]) & ~among(patient.banned_workers)
        if assigned := care.assigned_to(task.position):
            allowed &= among((assigned,))
        row[allowed] = 0
        if patient.usual_workers:
            row[allowed & ~among(patient.usual_workers)] = unfamiliar
    return fees
