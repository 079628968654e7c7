"""Warnings about what is legal in a day, and yet may not do what its author meant."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median

from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, suggestion
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.tables import SITE_TABLES, TIMED_KINDS, Care, Constraint, Worker
from hhc_core.model.text.clock import DAY_MINUTES, clock, span
from hhc_core.model.text.dates import most_days_apart
from hhc_core.model.text.sentences import (
    care_label,
    counted,
    duration_text,
    row_label,
    rule_sentence,
)
from hhc_core.model.travel import TravelTimes, kilometres_between
from hhc_core.model.week.clock_change import ClockChange, clock_change
from hhc_core.model.week.skipped_hour import skipped_hour_id

_LONGEST_LIKELY_NIGHT = 16 * 60
_FAR_KM = 100
_MOST_HOURS = 48  # That anyone would write, for a day or for a week.


def table_cautions(day: Day) -> Iterator[Fault]:
    for rule in (
        _idle_minutes,
        _swapped_times,
        _hours_for_minutes,
        _times_a_week,
        _contract_above_limit,
        _odd_positions,
        _duplicate_visits,
        _unknown_skills,
        _too_little_staff,
        clock_cautions,
    ):
        yield from rule(day)


def _idle_minutes(day: Day) -> Iterator[Fault]:
    for row, rule in enumerate(day.constraints, FIRST_ROW):
        if rule.kind not in TIMED_KINDS and (rule.min_minutes or rule.max_minutes):
            column = "min_minutes" if rule.min_minutes else "max_minutes"
            yield Fault(f"Minutes have no effect on {rule.kind}.", "constraints", row, column)


def _swapped_times(day: Day) -> Iterator[Fault]:
    for table, opens, closes in (
        ("cares", "earliest_start", "latest_start"),
        ("pauses", "earliest_start", "latest_start"),
        ("workers", "shift_start", "shift_end"),
        ("shifts", "shift_start", "shift_end"),
    ):
        for row, entry in enumerate(getattr(day, table), FIRST_ROW):
            start, end = getattr(entry, opens), getattr(entry, closes)
            if end >= DAY_MINUTES and _LONGEST_LIKELY_NIGHT < end - start < DAY_MINUTES:
                told = f"{row_label(day, entry)}: {span(start, end)}"
                message = f"{told} runs into the next day. Are the two times swapped?"
                yield Fault(message, table, row, closes)


def _hours_for_minutes(day: Day) -> Iterator[Fault]:
    told = "is in minutes, and {:g} is very little. Were hours meant?"
    for row, worker in enumerate(day.workers, FIRST_ROW):
        for name, limit in (("max_work", worker.max_work), ("max_span", worker.max_span)):
            if limit and limit <= _MOST_HOURS:
                yield Fault(f"{worker.label}'s limit {told.format(limit)}", "workers", row, name)
    for name, what in (("break_after", "The work before a break"), ("min_rest", "The rest")):
        if (limit := getattr(day.settings, name)) and limit <= _MOST_HOURS:
            yield Fault(f"{what} {told.format(limit)}", "settings", None, name)


def _times_a_week(day: Day) -> Iterator[Fault]:
    for row, care in enumerate(day.cares, FIRST_ROW):
        most = most_days_apart(care.weekdays or range(7), care.min_days_apart)
        if care.times_a_week is None and care.min_days_apart > 1:
            yield Fault("It has no effect without times_a_week.", "cares", row, "min_days_apart")
        elif care.active and (care.times_a_week or 0) > most:
            apart = f", {care.min_days_apart:g} days apart" * (care.min_days_apart > 1)
            message = (
                f"{care_label(day, care.id)} is wanted {care.times_a_week:g} times a week, "
                f"but its weekdays allow only {most}{apart}. The rest will be missed."
            )
            yield Fault(message, "cares", row, "times_a_week")


def _contract_above_limit(day: Day) -> Iterator[Fault]:
    for row, worker in enumerate(day.workers, FIRST_ROW):
        if (most := worker.max_week_hours) is not None and worker.contract_hours > most:
            message = (
                f"{worker.label} is paid for {counted(worker.contract_hours, 'hour')} a week, "
                f"but may work only {most:g}."
            )
            yield Fault(message, "workers", row, "contract_hours")


def _odd_positions(day: Day) -> Iterator[Fault]:
    known = [s.position for s in day.site.values() if s.position and s.position != (0, 0)]
    middle = (median(p[0] for p in known), median(p[1] for p in known)) if known else (0, 0)
    middle = min(known, key=lambda position: kilometres_between(position, middle), default=middle)
    for table in () if day.is_planar else SITE_TABLES:
        for row, site in enumerate(getattr(day, table), FIRST_ROW):
            if site.position == (0, 0):
                yield Fault(f"{site.label} is at 0, 0, which is in the sea.", table, row, "lat")
            elif site.position and (km := kilometres_between(site.position, middle)) > _FAR_KM:
                message = f"{site.label} is {km:.0f} km from the rest."
                if kilometres_between(site.position[::-1], middle) <= _FAR_KM:
                    message += " Latitude and longitude look swapped."
                yield Fault(message, table, row, "lat")


def _duplicate_visits(day: Day) -> Iterator[Fault]:
    linked = {care for rule in day.constraints for care in rule.cares}
    first: dict[object, str] = {}
    for row, care in enumerate(day.cares, FIRST_ROW):
        if care.active and care.id not in linked:
            twin = first.setdefault(replace(care, id="", notes="", extra=()), care.id)
            if twin != care.id:
                message = (
                    f"{care_label(day, care.id)} is the same visit as {twin}. Is it meant twice?"
                )
                yield Fault(message, "cares", row)


def _unknown_skills(day: Day) -> Iterator[Fault]:
    needing: dict[str, list[int]] = {}
    for row, care in enumerate(day.cares, FIRST_ROW):
        for skill in {skill for person in care.skills for skill in person if care.active}:
            needing.setdefault(skill, []).append(row)
    held = {skill for worker in day.workers for skill in worker.skills}
    for skill, rows in needing.items():
        if day.workers and not any(day.is_qualified(worker, (skill,)) for worker in day.workers):
            message = f"Nobody has the skill “{skill}”, needed for {counted(len(rows), 'visit')}."
            yield Fault(message + suggestion(skill, held), "cares", rows[0], "skills")


def _too_little_staff(day: Day) -> Iterator[Fault]:
    required = (care for care in day.active_cares if not care.is_optional)
    needed = sum(care.duration * len(care.skills) for care in required)
    worked = sum(w.shift_end + w.max_overtime - w.shift_start for w in day.on_duty)
    worked -= sum(
        p.duration for p in day.pauses if day.worker[p.worker].active and not p.is_optional
    )
    if day.workers and not day.recurs and needed > max(0, worked):
        yield Fault(
            f"There is more care ({duration_text(needed)}) than staff on duty "
            f"({duration_text(max(0, worked))}), before any travel."
        )


def clock_cautions(day: Day) -> Iterator[Fault]:
    change = clock_change(day.settings, day.settings.date) if day.settings.date else None
    if change is None:
        return
    for row, worker in enumerate(day.workers, FIRST_ROW):
        if worker.active and worker.shift_start < change.leaves < worker.shift_end < math.inf:
            yield Fault(_shift_caution(day, worker, change), "workers", row)
    for rule in day.binding_constraints:
        cares = [day.care[care] for care in rule.cares]
        names = [care_label(day, care) for care in rule.cares]
        if message := spacing_caution(change, rule, cares, names):
            yield Fault(message, "constraints")


def _shift_caution(day: Day, worker: Worker, change: ClockChange) -> str:
    way = "forward" if change.skipped > 0 else "back"
    told = f"The clocks go {way} at {clock(change.leaves)}, in {worker.label}'s shift."
    if change.skipped < 0:
        extra = counted(-change.skipped, "minute")
        return (
            f"{told} A working day across that time is {extra} longer than its hours and pay say."
        )
    if skipped_hour_id(worker) not in day.pause:
        return f"{told} The plan does not allow for it."
    told += f" The time until {clock(change.lands)} does not exist, so it is planned as a pause."
    if day.settings.break_after and day.settings.break_minutes <= change.skipped:
        told += " The plan takes that for the break, so see that a real one is taken."
    return told


def spacing_caution(
    change: ClockChange, rule: Constraint, cares: Sequence[Care], names: Sequence[str]
) -> str:
    """A warning where the clocks may change between cares whose distance in time matters."""
    starts = [time for care in cares for period in care.allowed_starts for time in period]
    is_timed = rule.kind in TIMED_KINDS and (rule.least or rule.most)
    if not (is_timed and min(starts) < change.leaves <= max(starts)):
        return ""
    way = "less" if change.skipped > 0 else "more"
    return (
        f"{rule_sentence(rule, names)} That goes by the clock, which changes at "
        f"{clock(change.leaves)}, so the true time between them may be "
        f"{counted(abs(change.skipped), 'minute')} {way}."
    )


def dropped_pauses(day: Day, travel: TravelTimes) -> Iterator[Fault]:
    kept = binding_pauses(day, travel)
    for row, pause in enumerate(day.pauses, FIRST_ROW):
        if pause.worker not in kept or pause.is_optional or pause in kept[pause.worker]:
            continue
        worker = day.worker[pause.worker]
        shift = f"{worker.label}'s shift ({span(worker.shift_start, worker.shift_end)})"
        start = max(worker.shift_start, pause.earliest_start)
        if start > min(pause.latest_start, worker.shift_end - pause.duration):
            cause = f"it does not fit in {shift}"
        elif not pause.place:
            cause = "it clashes with an earlier pause"
        else:
            cause = f"its place is out of reach within {shift}"
            cause += ", given the earlier pauses" if kept[worker.id] else ""
        yield Fault(f"The pause “{pause.id}” is dropped: {cause}.", "pauses", row)
