"""Warnings about what is legal in a day, and yet may not do what its author meant."""

from collections.abc import Iterator

from hhc_core.model.clock import DAY_MINUTES, span
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.tables import TIMED_KINDS
from hhc_core.model.travel import TravelTimes

_LONGEST_LIKELY_NIGHT = 16 * 60


def table_cautions(day: Day) -> Iterator[Fault]:
    for row, rule in enumerate(day.constraints, FIRST_ROW):
        if rule.kind not in TIMED_KINDS and (rule.min_minutes or rule.max_minutes):
            column = "min_minutes" if rule.min_minutes else "max_minutes"
            yield Fault(f"Minutes have no effect on {rule.kind}.", "constraints", row, column)
    for table, opens, closes in (
        ("cares", "earliest_start", "latest_start"),
        ("pauses", "earliest_start", "latest_start"),
        ("workers", "shift_start", "shift_end"),
    ):
        for row, entry in enumerate(getattr(day, table), FIRST_ROW):
            start, end = getattr(entry, opens), getattr(entry, closes)
            if end >= DAY_MINUTES and _LONGEST_LIKELY_NIGHT < end - start < DAY_MINUTES:
                message = f"{span(start, end)} runs into the next day. Are the two times swapped?"
                yield Fault(message, table, row, closes)


def dropped_pauses(day: Day, travel: TravelTimes) -> Iterator[Fault]:
    kept = binding_pauses(day, travel)
    for row, pause in enumerate(day.pauses, FIRST_ROW):
        if pause.worker not in kept or pause in kept[pause.worker]:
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
