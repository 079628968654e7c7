"""The rows of a list that describe someone, with their cells by meaning."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from hhc_core.files.grid import Grid, is_total
from hhc_core.imports import values
from hhc_core.imports.layout import Layout, headers_of, who_of
from hhc_core.imports.meanings import WEEKDAY_MEANINGS, unit_of
from hhc_core.model.faults import Fault
from hhc_core.model.schema.cells import Flag, tidy
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import Patient
from hhc_core.model.text.amounts import as_written, is_times_a_week
from hhc_core.model.text.clock import in_minutes
from hhc_core.model.text.dates import WEEKDAY_NAMES
from hhc_core.model.text.vocabulary import folded, means, same_name
from hhc_core.model.week.recurrence import NO_RECURRENCE

Values = dict[str, Any]

_WHERE = ("address", "house_number", "postcode", "town", "lat", "lon", "phone")
_NEVER_IN_HOURS = ("before", "after", "pause")
_IN_MINUTES = ("duration", "before", "after", "pause", "part0", "part1", "part2", "part3")


@dataclass
class ImportReport:
    """What was not read as it stood."""

    skipped: list[Fault] = field(default_factory=list)  # On purpose.
    unreadable: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)
    unsure: set[str] = field(default_factory=set)  # Names and ids in rows that were not read.
    cancelled_dates: set[datetime.date] = field(default_factory=set)

    def refuse(self, record: "Record", error: ValueError) -> None:
        self.unreadable.append(record.fault(str(error)))
        who = who_of(record.layout.kind)
        self.unsure |= {same_name(record.name(who)), same_name(record[f"{who}_id"])} - {""}


@dataclass(frozen=True)
class Record:
    sheet: str
    row: int
    cells: dict[str, list[str]]
    days: list[tuple[str, str]]  # The weekday or date of each column for one, and its cell.
    heading: str  # A date or weekday that names the sheet, or stands alone above the row.
    layout: Layout
    headers: list[str]

    def __getitem__(self, meaning: str) -> str:
        return self.cells[meaning][0] if meaning in self.cells else ""

    def has_column(self, meaning: str) -> bool:
        return meaning in self.layout.meanings

    def fault(self, message: str) -> Fault:
        return Fault(message, self.sheet, self.row)

    def time(self, meaning: str) -> str:
        return values.date_and_time(self[meaning])[1]

    def name(self, who: str) -> str:
        return " ".join(filter(None, (self["first_name"], self["last_name"] or self[who])))

    def person(self, who: str, report: ImportReport) -> Values:
        """The columns of a patient or a worker that the row fills in."""
        street = " ".join(
            filter(None, (", ".join(self.cells.get("address", ())), self["house_number"]))
        )
        town = " ".join(filter(None, (self["postcode"], self["town"])))
        texts = {
            "id": self[f"{who}_id"],
            "name": self.name(who),
            "address": ", ".join(filter(None, (street, town))),
            "phone": self["phone"],
        }
        found = {name: values.cell_of(Patient, name, text) for name, text in texts.items() if text}
        try:
            if not (values.is_blank(self["lat"]) and values.is_blank(self["lon"])):
                found |= {
                    axis: values.cell_of(Patient, axis, self[axis] or "?")
                    for axis in ("lat", "lon")
                }
        except ValueError as error:
            report.warnings.append(self.fault(f"{error} The position is left blank."))
        return found

    def header(self, meaning: str) -> str:
        """Empty for a cell that was found under the header of another meaning."""
        return dict(zip(self.layout.meanings, self.headers, strict=False)).get(meaning, "")

    def terms(self, row_type: type, meanings: tuple[str, ...], report: ImportReport) -> Values:
        """Optional columns. One that is blank or unreadable leaves any stored value as it is."""
        found = {}
        for column in (c for c in columns_of(row_type) if c.attribute in meanings):
            name, text = column.attribute, self[column.attribute]
            is_answer = (
                means("no", text)
                if isinstance(column.kind, Flag)
                else text == "0" and column.default == 0
            )
            if is_answer or not values.is_blank(text):
                try:
                    found[name] = as_written(column, self.header(name), text)
                except ValueError as error:
                    message = f"{error} It is not used."
                    report.warnings.append(Fault(message, self.sheet, self.row, self.header(name)))
        return found

    def occasions(self) -> list[tuple[Values, str]]:
        """When the row holds, and the cell that says so where there is a column for each day."""
        if self.days:
            by_cell: dict[str, list[str]] = {}
            for day, cell in self.days:
                if not values.is_blank(cell):
                    by_cell.setdefault(cell, []).append(day)
            if self.has_column("dated"):
                return [(self._when(day), cell) for cell, days in by_cell.items() for day in days]
            return [(self._when(",".join(days)), cell) for cell, days in by_cell.items()]
        texts = [*self.cells.get("when", ()), self["start"], self["earliest"]]
        dates = [date for text in texts if (date := values.date_and_time(text)[0])]
        when = next(iter(dates), self["when"] or self.heading)
        if not (when or self["repeats"] or self["times_a_week"]) and self.has_column("when"):
            raise ValueError("It has no date or weekday.")
        return [(self._when(when), "")]

    def _when(self, text: str) -> Values:
        found, order = dict(NO_RECURRENCE), self.layout.is_day_first
        found |= {n: values.date_of(self[n], order) for n in ("first_date", "last_date") if self[n]}
        if means("fortnightly", self["repeats"]):
            found["repeats"] = "fortnightly"
        elif self["repeats"] and not means("weekly", self["repeats"]):
            found |= values.recurrence_of(self["repeats"], order)
        elif self["repeats"] and not (text or found["first_date"]):
            raise ValueError("It is weekly, but names no weekday.")
        found |= values.recurrence_of(text, order) if text else {}
        if self["repeats"] and not found["weekdays"] and found["first_date"]:
            last = values.date_of(self["last_date"], order) if self["last_date"] else None
            found |= {"weekdays": (found["first_date"].weekday(),), "last_date": last}
        if found["repeats"] == "fortnightly" and not found["first_date"]:
            raise ValueError("Every second week needs a first date.")
        if (
            found["first_date"]
            and (found["last_date"] or found["first_date"]) < found["first_date"]
        ):
            raise ValueError("Its last date is before its first.")
        return found


def records(sheet: str, grid: Grid, layout: Layout, report: ImportReport) -> Iterator[Record]:
    headers = headers_of(grid, layout.header)
    who = who_of(layout.kind)
    names = (who, f"{who}_id", "first_name", "last_name")
    heading = sheet if re.search(r"[^\W\d]{3}|\d{4}", sheet) and _is_heading(sheet) else ""
    above: dict[str, list[str]] = {}
    _report_columns(sheet, headers, layout, report)
    for number, raw in enumerate(grid, 1):
        row = [tidy(cell) for cell in raw]
        filled = [cell for cell in row if cell]
        if len(filled) == 1 and _is_heading(filled[0]):
            heading, above = filled[0], {}
        elif number <= layout.header + 1 or not filled or row[: len(headers)] == headers:
            continue
        elif is_total(row):
            report.skipped.append(Fault("It is a total.", sheet, number))
            above = {}
        else:
            cells, days = _by_meaning(row, headers, layout)
            cells = {m: texts for m, texts in cells.items() if m not in names or folded(texts[0])}
            if cells.keys() & names:
                if "when" not in cells and any(
                    values.date_and_time(text)[0] for text in above.get("when", ())
                ):
                    cells["when"] = above["when"]  # As merged cells leave it.
                    report.warnings.append(
                        Fault("It has no date, and takes the one above.", sheet, number)
                    )
                above = {m: texts for m, texts in cells.items() if m in (*names, *_WHERE, "when")}
            elif above and not cells.keys() & _WHERE and len(filled) > 1:
                cells = above | cells
            else:
                report.unreadable.append(Fault(f"It names no {who}.", sheet, number))
                continue
            record = Record(sheet, number, cells, days, heading, layout, headers)
            if _is_wanted(record, report):
                yield record


def only_date(row: Values) -> datetime.date | None:
    date: datetime.date | None = row["first_date"]
    return date if date == row["last_date"] else None


def _by_meaning(
    row: list[str], headers: list[str], layout: Layout
) -> tuple[dict[str, list[str]], list[tuple[str, str]]]:
    cells: dict[str, list[str]] = {}
    days = []
    for text, header, meaning in zip(
        [*row, *[""] * len(headers)], headers, layout.meanings, strict=False
    ):
        if meaning in WEEKDAY_MEANINGS:
            days.append((WEEKDAY_NAMES[WEEKDAY_MEANINGS.index(meaning)], text))
        elif meaning == "dated":
            days.append((header, text))
        elif meaning in _IN_MINUTES and text:
            unit = unit_of(header) or (layout.unit if meaning not in _NEVER_IN_HOURS else None)
            is_bare = unit and re.fullmatch(r"\d*[.,]?\d+", text) and not values.is_blank(text)
            cells.setdefault(meaning, []).append(
                f"{in_minutes(text, unit)} min" if is_bare else text
            )
        elif meaning == "repeats" and is_times_a_week(text):
            cells.setdefault("times_a_week", []).append(text)
        elif meaning and text:
            cells.setdefault(meaning, []).append(text)
    return cells, days


def _is_heading(text: str) -> bool:
    with suppress(ValueError):
        return bool(values.recurrence_of(text, is_day_first=True))
    return False


def _is_wanted(record: Record, report: ImportReport) -> bool:
    status = record["status"]
    is_off = means("no", record["active"]) or means("yes", record["cancelled"])
    if is_off or any(means("cancelled", word) for word in (status, *status.split()[:1])):
        if record.layout.kind == "visits":
            with suppress(ValueError):
                dates = (only_date(when) for when, _ in record.occasions())
                report.cancelled_dates.update(filter(None, dates))
        report.skipped.append(record.fault(f"It is marked as {status or 'not active'}."))
        return False
    unclear = [
        text
        for text in (record["active"], record["cancelled"])
        if text and not (means("yes", text) or means("no", text))
    ]
    for text in [status] * bool(status and not means("wanted", status)) + unclear:
        report.warnings.append(
            record.fault(f"“{text[:60]}” is not a known status. The row is kept.")
        )
    return True


def _report_columns(sheet: str, headers: list[str], layout: Layout, report: ImportReport) -> None:
    unused = [
        f"“{header or f'column {place}'}”"
        for place, (header, meaning) in enumerate(zip(headers, layout.meanings, strict=False), 1)
        if not meaning
    ]
    if unused:
        report.warnings.append(Fault(f"These columns are not used: {', '.join(unused)}.", sheet))
