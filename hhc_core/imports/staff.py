"""From the rows of a staff list to workers and their shifts."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hhc_core.imports import values
from hhc_core.imports.records import Record, Report, Values
from hhc_core.model.tables import TRANSPORTS, Pause
from hhc_core.model.words import means


@dataclass(frozen=True)
class StaffRow:
    record: Record
    worker: Values
    shifts: list[Values]
    pause_minutes: float


def read_staff(records: Iterable[Record], report: Report) -> list[StaffRow]:
    rows = []
    for record in records:
        try:
            pause = "" if values.is_blank(record["pause"]) else record["pause"]
            minutes = values.cell_of(Pause, "duration", pause) if pause else 0
            shifts = list(_shifts(record, report))
            rows.append(
                StaffRow(record, record.person("worker") | _abilities(record), shifts, minutes)
            )
        except ValueError as error:
            report.unreadable.append(record.fault(str(error)))
    return rows


def _abilities(record: Record) -> Values:
    found: Values = {}
    if record.has_column("skills"):
        parts = (
            part.strip()
            for cell in record.cells.get("skills", ())
            for part in re.split("[,;+&|\n]", cell)
        )
        found["skills"] = tuple(dict.fromkeys(filter(None, parts)))
    if text := record["transport"]:
        if not (named := [transport for transport in TRANSPORTS if means(transport, text)]):
            raise ValueError(f"Expected car, bike or walk, but found “{text[:60]}”.")
        found["transport"] = named[0]
    return found


def _shifts(record: Record, report: Report) -> Iterator[Values]:
    usual = "-".join(filter(None, (record.time("start"), record.time("end"))))
    if not usual and not record.days:
        raise ValueError("It has no working hours.")
    for when, cell in record.occasions():
        hours = usual if not cell or means("yes", cell) else cell
        if hours and not re.search(r"\d", hours):
            if not values.is_blank(hours):
                report.warnings.append(record.fault(f"“{hours[:60]}” is taken as a day off."))
            continue
        for text in values.several(hours) or [""]:
            start, end = values.span_of(text)
            if end is None:
                raise ValueError(f"Expected hours such as 07:00-15:00, but found “{text[:60]}”.")
            yield when | {"shift_start": start, "shift_end": end}
