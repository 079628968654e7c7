"""Warnings about what is legal in a day, and yet may not do what its author meant."""

import datetime
import math
import zoneinfo
from collections.abc import Iterator
from dataclasses import replace
from statistics import median

from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, suggestion
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.tables import SITE_TABLES, TIMED_KINDS
from hhc_core.model.text.clock import DAY_MINUTES, span
from hhc_core.model.text.sentences import care_label, counted, duration_text, row_label
from hhc_core.model.travel import TravelTimes, kilometres_between

_LONGEST_LIKELY_NIGHT = 16 * 60
_FAR_KM = 100
_MOST_HOURS = 48  # That anyone would write, for a day or for a week.


def table_cautions(day: Day) -> Iterator[Fault]:
    for rule in (
        _idle_minutes,
        _swapped_times,
        _hours_for_minutes,
        _odd_positions,
        _duplicate_visits,
        _unknown_skills,
        _too_little_staff,
        _clock_change,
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
    if (limit := day.settings.break_after) and limit <= _MOST_HOURS:
        yield Fault(
            f"The work before a break {told.format(limit)}", "settings", None, "break_after"
        )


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


def _clock_change(day: Day) -> Iterator[Fault]:
    if not (day.settings.date and day.settings.timezone):
        return
    zone = zoneinfo.ZoneInfo(day.settings.timezone)
    midnight = datetime.datetime.combine(day.settings.date, datetime.time(), zone)
    for row, worker in enumerate(day.workers, FIRST_ROW):
        edges = filter(math.isfinite, (worker.shift_start, worker.shift_end))
        offsets = {(midnight + datetime.timedelta(minutes=edge)).utcoffset() for edge in edges}
        if worker.active and len(offsets) > 1:
            message = (
                f"The clocks change in {worker.label}'s shift. The plan does not allow for it."
            )
            yield Fault(message, "workers", row)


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
