"""What differs between two plans of a week, and who must be told."""

import datetime
from collections.abc import Iterator
from dataclasses import dataclass, replace

from hhc_core.advise.reports.changes import (
    Call,
    VisitChange,
    call_list,
    names,
    patient_message,
    visit_changes,
)
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import care_label, short_date
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.solving.replanning.pinning import pinned_cares

_NO_PLAN = Plan(routes=())


@dataclass(frozen=True)
class WeekChange(VisitChange):
    """The two dates differ only for a movable visit that falls on another date now."""

    old_date: datetime.date
    new_date: datetime.date

    @property
    def kind(self) -> str:
        return "date" if self.old_date != self.new_date else super().kind


def week_changes(week: Week, before: WeekPlan, after: WeekPlan) -> list[WeekChange]:
    """The visits that changed worker, time or date, came or went, the earliest first."""
    changes = [
        WeekChange(**vars(change), old_date=date, new_date=date)
        for date, old, new in _changed_dates(week, before, after)
        for change in visit_changes(old, new)
    ]
    comings = [c for c in changes if c.kind == "added" and c.care in week.movable]
    goings = [c for c in changes if c.kind == "dropped" and c.care in week.movable]
    for going in goings:
        if coming := next((other for other in comings if other.care == going.care), None):
            comings.remove(coming)
            earlier, later = sorted(map(changes.index, (going, coming)))
            changes[earlier] = replace(
                coming, old_date=going.old_date, old_team=going.old_team, old_start=going.old_start
            )
            del changes[later]
    return changes


def week_call_list(week: Week, before: WeekPlan, after: WeekPlan) -> list[Call]:
    """Whom to tell what, the most urgent first. Nobody is told of a date on which they are away."""
    dated = [*_for_workers(week, before, after), *_for_patients(week, before, after)]
    calls: dict[tuple[str, str], Call] = {}
    for date, call in sorted(dated, key=lambda entry: entry[0]):
        so_far = calls.get((call.role, call.id), replace(call, messages=())).messages
        messages = (f"{short_date(date)}: {message}" for message in call.messages)
        calls[call.role, call.id] = replace(call, messages=(*so_far, *messages))
    return list(calls.values())


def pin_notices(week: Week, before: WeekPlan, after: WeekPlan) -> list[str]:
    """A sentence for each pin that gave way, on a visit that is still needed."""
    notices = []
    for date, old, new in _changed_dates(week, before, after):
        day, pins = day_of(week, date), old.pins
        lost = replace(
            pins,
            worker_of=pins.worker_of - new.pins.worker_of,
            time_of=pins.time_of - new.pins.time_of,
            route_of=pins.route_of - new.pins.route_of,
        )
        notices += [
            f"{short_date(date)}: {care_label(day, care)} could not stay as it was pinned."
            for care in sorted(pinned_cares(replace(old, pins=lost)))
            if _is_needed(day, care)
        ]
    return notices


def day_of(week: Week, date: datetime.date) -> Day:
    return week.kept[date][0] if date in week.kept else week.days[date]


def _changed_dates(
    week: Week, before: WeekPlan, after: WeekPlan
) -> Iterator[tuple[datetime.date, Plan, Plan]]:
    for date in week.dates:
        old, new = before.days.get(date, _NO_PLAN), after.days.get(date, _NO_PLAN)
        if old != new and (date in week.days or date in week.kept):
            yield date, old, new


def _is_needed(day: Day, care: str) -> bool:
    return care in day.care and day.care[care].active


def _for_workers(
    week: Week, before: WeekPlan, after: WeekPlan
) -> Iterator[tuple[datetime.date, Call]]:
    for date, old, new in _changed_dates(week, before, after):
        day = day_of(week, date)
        for call in call_list(day, old, new):
            if call.role == "worker" and day.worker[call.id].active:
                yield date, call


def _for_patients(
    week: Week, before: WeekPlan, after: WeekPlan
) -> Iterator[tuple[datetime.date, Call]]:
    left_out = {entry.care for plan in after.days.values() for entry in plan.unassigned}
    left_out.update(week.without_a_date(after))
    for change in week_changes(week, before, after):
        day = day_of(week, change.new_date)
        if not _is_needed(day, change.care):
            continue
        if patient := day.patient.get(day.care[change.care].patient):
            message = (
                _about_another_date(day, change)
                if change.kind == "date"
                else patient_message(day, change, is_cancelled=change.care not in left_out)
            )
            call = Call("patient", patient.id, patient.label, patient.phone, (message,))
            yield change.old_date, call


def _about_another_date(day: Day, change: WeekChange) -> str:
    what = day.care[change.care].name or "The visit"
    old, new = clock(change.old_start or 0), clock(change.new_start or 0)
    team = names(day, change.new_team)
    return f"{what} at {old} moves to {short_date(change.new_date)} at {new}, with {team}."
