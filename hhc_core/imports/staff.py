"""From the rows of a staff list to workers and their shifts."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from hhc_core.imports import values
from hhc_core.imports.meanings import WORKER_TERMS
from hhc_core.imports.records import ImportReport, Record, Values
from hhc_core.model.tables import TRANSPORTS, Pause, Worker
from hhc_core.model.text.amounts import currency_in, is_one_currency
from hhc_core.model.text.vocabulary import means

_LONGEST_BREAK = 4 * 60


@dataclass(frozen=True)
class StaffRow:
    record: Record
    worker: Values
    shifts: list[Values]
    pause_minutes: float
    pause_start: float | None


def read_staff(records: Iterable[Record], report: ImportReport) -> list[StaffRow]:
    rows = []
    for record in records:
        try:
            worker = record.person("worker", report) | _abilities(record, report)
            worker |= record.terms(Worker, WORKER_TERMS, report)
            rows.append(StaffRow(record, worker, list(_shifts(record)), *_pause(record, report)))
        except ValueError as error:
            report.refuse(record, error)
    return rows


def currency_of(rows: Iterable[StaffRow], known: str, report: ImportReport) -> str:
    """The day's currency, or else the first that the list shows. Nothing is converted."""
    for row in rows:
        for name in ("hourly_pay", "day_cost", "cost_per_km"):
            if name not in row.worker:
                continue
            shown = currency_in(row.record[name]) or currency_in(row.record.header(name))
            known = known or shown
            if shown and not is_one_currency(shown, known):
                message = f"It has money in {shown}, which is read as if it were in {known}."
                report.warnings.append(row.record.fault(message))
    return known


def _abilities(record: Record, report: ImportReport) -> Values:
    found: Values = {}
    if record.has_column("skills"):
        cells = record.cells.get("skills", ())
        parts = (part.strip() for cell in cells for part in re.split("[,;+&|\n]", cell))
        found["skills"] = tuple(dict.fromkeys(filter(None, parts)))
    if text := record["transport"]:
        words = [text] if any(means("no", word) for word in text.split()) else [text, *text.split()]
        named = [transport for word in words for transport in TRANSPORTS if means(transport, word)]
        found["transport"] = named[0] if named else "walk"
        if not named:
            report.warnings.append(
                record.fault(
                    f"“{text[:60]}” is not car, bike or walk. It is taken as the slowest, walk."
                )
            )
    return found


def _pause(record: Record, report: ImportReport) -> tuple[float, float | None]:
    """Its length, and its start if that is fixed."""
    if values.is_blank(text := record["pause"]):
        return 0, None
    with suppress(ValueError):
        if (minutes := values.cell_of(Pause, "duration", text)) <= _LONGEST_BREAK:
            return minutes, None
    with suppress(ValueError):
        start, end = values.span_of(text)
        if end and end >= start + 1:
            return end - start, start
    report.warnings.append(
        record.fault(
            f"The break “{text[:60]}” is neither a length nor a start and an end, and is left out."
        )
    )
    return 0, None


def _shifts(record: Record) -> Iterator[Values]:
    usual = "-".join(filter(None, (record.time("start"), record.time("end"))))
    if not usual and not record.days:
        raise ValueError("It has no working hours.")
    for when, cell in record.occasions():
        hours = usual if not cell or means("yes", cell) else cell
        if hours and (values.is_blank(hours) or means("away", hours)):
            continue
        if not re.search(r"\d", hours):
            raise ValueError(
                f"Expected hours such as 07:00-15:00, or “off”, but found “{hours[:60]}”."
            )
        for text in values.several(hours) or [""]:
            start, end = values.span_of(text)
            if end is None:
                raise ValueError(f"Expected hours such as 07:00-15:00, but found “{text[:60]}”.")
            yield when | {"shift_start": start, "shift_end": end}
