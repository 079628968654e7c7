"""The day that a repaired plan answers to."""

import math
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan, Release, Repair
from hhc_core.model.schema.cells import TeamWorkers
from hhc_core.model.tables import Care, Constraint
from hhc_core.model.text.clock import DAY_MINUTES, DECIMALS
from hhc_core.model.text.sentences import care_label

_LONGEST_NOTICE = 6 * 60


def in_force(day: Day, plan: Plan) -> Day:
    """The day with the plan's cancellations, overruns and released rules applied."""
    if plan.repair is None:
        return day
    cares, constraints = _rows_in_force(day, plan.repair)
    if (cares, constraints) == (day.cares, day.constraints):
        return day
    return replace(day, cares=cares, constraints=constraints)


def moment_meant(day: Day, plan: Plan, time: float) -> float:
    """On a night shift, 01:00 means the next morning."""
    is_over = time + DAY_MINUTES > max(
        (w.shift_end + w.max_overtime for w in day.on_duty), default=0
    )
    is_far_ahead = all(time + _LONGEST_NOTICE < worker.shift_start for worker in day.on_duty)
    is_behind = plan.repair is not None and time + _LONGEST_NOTICE < plan.repair.now
    is_endless = any(math.isinf(worker.shift_end) for worker in day.on_duty)
    return time + DAY_MINUTES * ((is_far_ahead or is_behind) and not (is_over or is_endless))


def repair_notices(day: Day, plan: Plan) -> list[str]:
    return [_notice(day, release) for release in plan.repair.released] if plan.repair else []


def _notice(day: Day, release: Release) -> str:
    if release.kind == "pause":
        return f"The pause “{release.id}” can no longer be taken at its time."
    if release.kind == "shift":
        name = day.worker[release.id].label if release.id in day.worker else release.id
        return f"{name} can no longer be back within their shift."
    care = care_label(day, release.id) if release.id in day.care else release.id
    return {
        "pre_assigned": f"{care} is no longer tied to the absent worker who was to do it.",
        "same_worker": f"The cares that had to share a worker with {care} go to someone else.",
        "pin": f"{care} could not stay as it was pinned.",
        "sync": f"{care} is left out, although a care that was to be planned with it has begun.",
    }[release.kind]


def _overrunning(care: Care, duration: float) -> Care:
    """The starts that were on time stay so, even where the care was to end within its window."""
    extra = (duration - care.duration) * care.ends_in_window
    others = tuple((opens, round(closes + extra, DECIMALS)) for opens, closes in care.other_windows)
    latest = round(care.latest_start + extra, DECIMALS)
    return replace(care, duration=duration, latest_start=latest, other_windows=others)


def _rows_in_force(day: Day, repair: Repair) -> tuple[tuple[Care, ...], tuple[Constraint, ...]]:
    durations, unassigned = dict(repair.overruns), repair.released_ids("pre_assigned")
    unshared, unsynchronised = repair.released_ids("same_worker"), repair.released_ids("sync")

    def care_now(care: Care) -> Care:
        if care.id in unassigned:
            crew = tuple("" if worker in repair.absent else worker for worker in care.worker)
            care = replace(care, worker=TeamWorkers.trimmed(crew))
        if care.id in durations:
            care = _overrunning(care, max(care.duration, durations[care.id]))
        return replace(care, active=False) if care.id in repair.cancelled else care

    def rule_now(rule: Constraint) -> Constraint:
        if rule.kind == "sync" and unsynchronised.intersection(rule.cares):
            return replace(rule, kind="gap", max_minutes=rule.most)
        freed = {"same_worker": unshared, "all_or_none": unsynchronised}.get(rule.kind, set())
        if freed.intersection(rule.cares):
            rest = tuple(care for care in rule.cares if care not in freed)
            return replace(rule, cares=rest) if len(rest) > 1 else replace(rule, active=False)
        return rule

    return tuple(map(care_now, day.cares)), tuple(map(rule_now, day.constraints))
