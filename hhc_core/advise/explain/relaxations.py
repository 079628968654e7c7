"""The edits that might make room for a care. None is offered before `fixes` has verified it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from hhc_core.advise.scenarios.common_edits import one_more_worker
from hhc_core.model.day import Day
from hhc_core.model.editing.edits import change_row
from hhc_core.model.plan import Plan
from hhc_core.model.tables import TIMED_KINDS, Care, Constraint, Worker
from hhc_core.model.text.clock import DECIMALS, clock
from hhc_core.model.text.limits import limit_text, limits_of
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    counted,
    listed,
    row_label,
)

_MOST_WORKERS = 3
_MOST_MINUTES = 240
_MOST_VISITS = 3
_WAY_MINUTES = 60  # Allowed for the drive to and from a care, in an extra worker's shift.

Edit = tuple[str, Day]  # What to do, in words, and the day once it is done.


@dataclass(frozen=True)
class Relaxation:
    """`edit` takes up to `most` minutes or visits, or ignores them where that is 0."""

    edit: Callable[[int], Edit]
    burden: float  # The least ranks first.
    most: int = 0
    unless: tuple["Relaxation", ...] = ()  # It is needless where one of these helps.


def relaxations(day: Day, plan: Plan, care_id: str) -> list[Relaxation]:
    found = eased_rules(day, plan, care_id)
    for id_ in day.planned_together[care_id]:
        found += _more_people(day, plan, day.care[id_])
    return sorted(found, key=lambda relaxation: relaxation.burden)


def eased_rules(day: Day, plan: Plan, care_id: str) -> list[Relaxation]:
    """Those that make do with the workers who are on duty."""
    cares = [day.care[id_] for id_ in day.planned_together[care_id]]
    timed_alike = [day.care[id_] for id_ in day.synchronised[care_id]]
    rules = [r for r in day.constraints if r.active and any(care.id in r.cares for care in cares)]
    linked = [day.care[id_] for id_ in dict.fromkeys(c for r in rules for c in r.cares)]
    alone = ([care] for care in dict.fromkeys([*cares, *linked]) if [care] != timed_alike)
    groups = [timed_alike, *alone]
    found = [
        Relaxation(partial(widen, day, group), 1 if group is timed_alike else 20, _MOST_MINUTES)
        for group in groups[: 1 + _MOST_WORKERS]
        for widen in (_later, _earlier)
    ]
    for rule in rules:
        if rule.kind in TIMED_KINDS and rule.least >= 1:
            found.append(Relaxation(partial(_sooner, day, rule), 45, int(rule.least)))
        found.append(
            _once(
                f"Drop the rule: {constraint_sentence(day, rule)}",
                _set(day, "constraints", rule, active=False),
                90,
            )
        )
    for care in cares:
        if care.worker:
            sentence = f"Let anyone qualified do {care_label(day, care.id)}."
            found.append(_once(sentence, _set(day, "cares", care, worker=()), 30))
        found += _more_hours(day, plan, care)
    return found


def suited_workers(day: Day, plan: Plan, care: Care) -> list[Worker]:
    """Who may take some part in a care, whether on duty or not."""
    absent = plan.repair.absent if plan.repair else ()
    barred = (*absent, *day.visited[care.patient].banned_workers)
    return [
        worker
        for worker in day.workers
        if worker.id not in barred and any(day.is_qualified(worker, s) for s in care.skills)
    ]


def hours_around(care: Care, now: float = 0) -> tuple[float, float]:
    """A shift from `now` or later that holds the care, wherever in its window it starts."""
    starts = max(_plus(care.earliest_start, -_WAY_MINUTES), now)
    return starts, _plus(max(care.due, now) + care.duration, _WAY_MINUTES)


def single_skills(care: Care) -> list[str]:
    """Each skill that is enough for some part in a care."""
    return list(dict.fromkeys(skills[0] for skills in care.skills if len(skills) == 1))


def _once(sentence: str, day: Day, burden: float) -> Relaxation:
    return Relaxation(lambda _: (sentence, day), burden)


def _set(day: Day, table: str, row: Any, **values: Any) -> Day:
    return change_row(day, table, row, replace(row, **values))


def _plus(time: float, minutes: float) -> float:
    return round(max(0, time + minutes), DECIMALS)


def _later(day: Day, cares: list[Care], minutes: int) -> Edit:
    for care in cares:
        day = _set(day, "cares", care, latest_start=_plus(care.latest_start, minutes))
    until = clock(cares[0].latest_start + minutes)
    return f"Allow {care_label(day, cares[0].id)} to start until {until}{_also(cares)}.", day


def _earlier(day: Day, cares: list[Care], minutes: int) -> Edit:
    for care in cares:
        day = _set(day, "cares", care, earliest_start=_plus(care.earliest_start, -minutes))
    opens = clock(_plus(cares[0].earliest_start, -minutes))
    return f"Allow {care_label(day, cares[0].id)} to start from {opens}{_also(cares)}.", day


def _also(cares: list[Care]) -> str:
    return ", and widen its synchronised partners' windows alike" if len(cares) > 1 else ""


def _sooner(day: Day, rule: Constraint, minutes: int) -> Edit:
    eased = replace(rule, min_minutes=_plus(rule.least, -minutes), max_minutes=rule.most)
    day = change_row(day, "constraints", rule, eased)
    return f"Ease the rule to: {constraint_sentence(day, eased)}", day


def _overtime(day: Day, worker: Worker, minutes: int) -> Edit:
    day = _set(day, "workers", worker, max_overtime=_plus(worker.max_overtime, minutes))
    return f"Let {worker.label} work {counted(minutes, 'minute')} longer.", day


def _higher_limits(day: Day, worker: Worker, limits: list[str], more: int) -> Edit:
    raised: dict[str, Any] = {limit: _plus(getattr(worker, limit), more) for limit in limits}
    minutes = counted(more, "minute")
    asks = {
        "max_visits": f"make {counted(more, 'more visit')}",
        "max_span": f"have a day that is {minutes} longer",
        "max_work": f"work {minutes} longer",
    }
    then = listed(limit_text(replace(worker, **raised), limit) for limit in limits)
    sentence = f"Let {worker.label} {asks[limits[-1]]}, so that they {then}."
    return sentence, _set(day, "workers", worker, **raised)


def _lifted_limits(day: Day, plan: Plan, care: Care, workers: list[Worker]) -> Iterator[Relaxation]:
    """For those who are on shift then, and whose visits come nearest to the care in time."""
    apart: dict[str, float] = {}
    for team in plan.visits().values():
        for id_, stop in team:
            gap = max(0, care.earliest_start - stop.start, stop.start - care.due)
            apart[id_] = min(gap, apart.get(id_, gap))
    limited = [
        worker
        for worker in workers
        if limits_of(worker)
        and worker.shift_start <= care.due + care.max_late
        and care.windows[0][0] + care.duration <= worker.shift_end + worker.max_overtime
    ]
    for worker in sorted(limited, key=lambda w: apart.get(w.id, math.inf))[:_MOST_WORKERS]:
        lift, hours = partial(_higher_limits, day, worker), limits_of(worker)
        if "max_visits" in hours:
            hours.remove("max_visits")
            yield Relaxation(partial(lift, ["max_visits"]), 10, _MOST_VISITS)
        singly = tuple(Relaxation(partial(lift, [limit]), 10, _MOST_MINUTES) for limit in hours)
        yield from singly
        if len(hours) > 1:
            yield Relaxation(partial(lift, hours), 20, _MOST_MINUTES, unless=singly)


def _early_shift(day: Day, worker: Worker, minutes: int) -> Edit:
    starts = _plus(worker.shift_start, -minutes)
    return f"Let {worker.label} start at {clock(starts)}.", _set(
        day, "workers", worker, shift_start=starts
    )


def _later_pause(day: Day, pause_id: str, minutes: int) -> Edit:
    pause = day.pause[pause_id]
    closes = _plus(pause.latest_start, minutes)
    sentence = f"Let {row_label(day, pause)} start until {clock(closes)}."
    return sentence, _set(day, "pauses", pause, latest_start=closes)


def _more_hours(day: Day, plan: Plan, care: Care) -> Iterator[Relaxation]:
    on_duty = [worker for worker in suited_workers(day, plan, care) if worker.active]
    ends = care.earliest_start + care.duration
    for worker in sorted(on_duty, key=lambda w: abs(w.shift_end - ends))[:_MOST_WORKERS]:
        yield Relaxation(partial(_overtime, day, worker), 10, _MOST_MINUTES)
    for worker in sorted(on_duty, key=lambda w: abs(w.shift_start - care.due))[:_MOST_WORKERS]:
        yield Relaxation(partial(_early_shift, day, worker), 15, _MOST_MINUTES)
    yield from _lifted_limits(day, plan, care, on_duty)
    pauses = [p for p in day.pauses if day.worker[p.worker] in on_duty and not p.is_optional]
    for pause in sorted(pauses, key=lambda p: abs(p.latest_start - care.due))[:_MOST_WORKERS]:
        yield Relaxation(partial(_later_pause, day, pause.id), 12, _MOST_MINUTES // 2)


def _more_people(day: Day, plan: Plan, care: Care) -> Iterator[Relaxation]:
    off_duty = [worker for worker in suited_workers(day, plan, care) if not worker.active]
    for worker in off_duty[:_MOST_WORKERS]:
        yield _once(f"Call in {worker.label}.", _set(day, "workers", worker, active=True), 120)
    hours = hours_around(care, plan.repair.now if plan.repair else 0)
    for skill in single_skills(care) if day.on_duty else ():
        sentence = f"Find one more worker ({skill}) from {clock(hours[0])} to {clock(hours[1])}."
        yield _once(sentence, one_more_worker(day, skill, hours), 300)
