"""From files to a day or a standing week, new or merged into a stored one."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from hhc_core.files.day_reader import (
    GUIDE_SHEET,
    is_own_header,
    is_own_table,
    read_grids,
    read_table,
)
from hhc_core.files.grid import Grid, plain_name
from hhc_core.files.sheets import NamedBytes, read_sheets, unzipped
from hhc_core.imports.conventions import Conventions
from hhc_core.imports.layout import Layout, propose, questions, settled
from hhc_core.imports.matching import Matcher
from hhc_core.imports.meanings import meaning_of
from hhc_core.imports.merging import merged, table_update
from hhc_core.imports.records import ImportReport, Record, Values, records
from hhc_core.imports.staff import StaffRow, read_staff
from hhc_core.imports.visits import ListedVisit, read_visits
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import REQUIRED_TABLES, WEEK_TABLES, Recurring
from hhc_core.model.text.dates import week_of
from hhc_core.model.text.sentences import listed
from hhc_core.model.week.recurrence import NO_RECURRENCE, occurs
from hhc_core.model.week.standing import calendar_day

_HINTS = {
    "kind": "Call its first column Patient or Worker.",
    "is_day_first": "Say which, with --day-first or --month-first.",
    "unit": "Add the unit to the header, as in “Duration (hours)”.",
}


@dataclass(frozen=True)
class SourceSheet:
    """A sheet. One without a layout is a table in our own format."""

    name: str
    grid: Grid
    layout: Layout | None


@dataclass
class Lists:
    """What the sources hold."""

    visits: list[ListedVisit] = field(default_factory=list)
    staff: list[StaffRow] = field(default_factory=list)
    patients: list[tuple[Record, Values]] = field(default_factory=list)
    tables: dict[str, Grid] = field(default_factory=dict)
    report: ImportReport = field(default_factory=ImportReport)

    @property
    def dates(self) -> list[datetime.date]:
        """Those of the visits, and otherwise those of the staff."""
        rows = [visit.care for visit in self.visits] or [
            s for row in self.staff for s in row.shifts
        ]
        return sorted(
            {row["first_date"] for row in rows if row["first_date"] and not row["weekdays"]}
        )

    @property
    def weekdays(self) -> set[int]:
        rows = [visit.care for visit in self.visits]
        if not (self.dates or any(row["weekdays"] for row in rows)):
            rows = [shift for row in self.staff for shift in row.shifts]
        return {day for row in rows for day in row["weekdays"]}

    @property
    def has_standing_tables(self) -> bool:
        return any(len(self.tables.get(table, ())) > 1 for table in WEEK_TABLES)

    @property
    def is_week(self) -> bool:
        has_movable = any(visit.care.get("times_a_week") for visit in self.visits)
        return has_movable or len(self.dates) + len(self.weekdays) > 1


def open_sources(
    files: Sequence[NamedBytes], warnings: list[Fault], code_page: str = ""
) -> list[SourceSheet]:
    def is_header(cell: str) -> bool:
        return bool(meaning_of(cell.strip())) or is_own_header(cell)

    return [
        SourceSheet(name, grid, None if is_own_table(name, grid) else propose(name, grid))
        for name, grid in read_sheets(unzipped(files), is_header, warnings, code_page)
        if any(cell.strip() for row in grid for cell in row) and plain_name(name) != GUIDE_SHEET
    ]


def is_whole_day(files: Sequence[NamedBytes]) -> bool:
    """Whether the files are meant as a day in our own format, be it a faulty one."""
    if any(name.lower().endswith(".json") for name, _ in files):
        return True
    sources = open_sources(files, [])
    names = {plain_name(source.name) for source in sources}
    return len(names.intersection(REQUIRED_TABLES)) > 1 and any(not s.layout for s in sources)


def read_lists(sources: Sequence[SourceSheet], conventions: Conventions) -> Lists:
    """Raises InputError where a question about a layout is still open."""
    lists, faults = Lists(), []
    report = lists.report
    for source in sources:
        if source.layout is None:
            if lists.tables.setdefault(plain_name(source.name), source.grid) is not source.grid:
                faults.append(Fault("This table is given twice.", source.name))
            continue
        layout = settled(source.grid, source.layout)
        if not layout.kind and len(sources) > 1:
            report.unreadable.append(Fault("It is not known what this sheet lists.", source.name))
        elif open_ := [
            q for q in questions(source.grid, layout) if getattr(layout, q.field) in (None, "")
        ]:
            faults += [Fault(f"{q.text} {_HINTS[q.field]}", source.name) for q in open_]
        else:
            _read(
                lists, records(source.name, source.grid, layout, report), layout.kind, conventions
            )
    if faults:
        raise InputError(*faults)
    return lists


def imported(
    lists: Lists,
    into: Day | None = None,
    *,
    date: datetime.date | None = None,
    as_week: bool = False,
    keep_unlisted: bool = False,
) -> Day:
    """A plain day takes the visits of `date`, which a list of one date does not need."""
    if not (lists.visits or lists.staff or lists.patients or lists.tables):
        raise InputError(
            Fault("No visit, worker or patient could be read."), *lists.report.unreadable
        )
    day = _with_tables(lists, into, keep_unlisted)
    if as_week:
        week = _with_lists(day, lists, lists.visits, keep_unlisted)
        return replace(week, settings=replace(week.settings, date=None))
    stated = date or (
        day.settings.date if lists.is_week else next(iter(lists.dates), day.settings.date)
    )
    if stated is None and (lists.is_week or day.recurs):
        raise InputError(
            Fault("The files hold several dates or weekdays. Give a date, or import a week.")
        )
    stated_or_any = stated or _any_date_on(min(lists.weekdays, default=0))
    visits = [
        _for_one_day(visit, lists.report)
        for visit in lists.visits
        if _occurs(visit.care, stated_or_any)
    ]
    if lists.visits and not visits:
        dates = f" It has {listed(map(str, lists.dates), 6)}." if lists.dates else ""
        raise InputError(
            Fault(f"The list has no visit on {stated_or_any:%A} {stated_or_any}.{dates}")
        )
    staff = [
        replace(row, shifts=[s | NO_RECURRENCE for s in row.shifts if _occurs(s, stated_or_any)])
        for row in lists.staff
    ]
    base = calendar_day(day, stated_or_any)
    day = calendar_day(
        _with_lists(base, replace(lists, staff=staff), visits, keep_unlisted), stated_or_any
    )
    return replace(day, settings=replace(day.settings, date=stated))


def _read(lists: Lists, rows: Iterable[Record], kind: str, conventions: Conventions) -> None:
    if kind == "visits":
        lists.visits += read_visits(rows, conventions, lists.report)
    elif kind == "staff":
        lists.staff += read_staff(rows, lists.report)
    else:
        for record in rows:
            try:
                notes = {"notes": "\n".join(record.cells["notes"])} if record["notes"] else {}
                lists.patients.append((record, record.person("patient", lists.report) | notes))
            except ValueError as error:
                lists.report.refuse(record, error)


def _with_tables(lists: Lists, into: Day | None, keep_unlisted: bool) -> Day:
    if into is None and lists.tables.keys() >= set(REQUIRED_TABLES):
        reading = read_grids(lists.tables.items())
        lists.report.warnings += reading.warnings
        return reading.day
    day = into or Day()
    tables = {
        name: read_table(name, grid, lists.report.warnings) for name, grid in lists.tables.items()
    }
    return merged(day, table_update(day, tables), keep_unlisted=keep_unlisted) if tables else day


def _with_lists(day: Day, lists: Lists, visits: Sequence[ListedVisit], keep_unlisted: bool) -> Day:
    matcher = Matcher(day, lists.report, keep_unlisted=keep_unlisted)
    ids = matcher.visited([*((v.record, v.patient) for v in visits), *lists.patients])
    if lists.staff:
        matcher.staff(lists.staff)
    if visits:
        matcher.visits(visits, ids[: len(visits)])
    return merged(day, matcher.update, keep_unlisted=keep_unlisted)


def _for_one_day(visit: ListedVisit, report: ImportReport) -> ListedVisit:
    """Days that are imported one by one cannot agree on which of them has a movable visit."""
    if not visit.care.get("times_a_week"):
        return replace(visit, care=visit.care | NO_RECURRENCE)
    message = "It is wanted on some of its days only, and this day has it. A week could choose."
    report.warnings.append(visit.record.fault(message))
    return replace(visit, care=visit.care | NO_RECURRENCE | {"times_a_week": None})


def _occurs(care: Values, date: datetime.date) -> bool:
    return occurs(Recurring(**{name: care[name] for name in NO_RECURRENCE}), date)


def _any_date_on(weekday: int) -> datetime.date:
    return week_of(datetime.date.today())[weekday]
