"""Everything that must hold of a day's tables. A value of None, an unreadable cell, is skipped."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from hhc_core.model.faults import FIRST_ROW, Fault, suggestion
from hhc_core.model.schema import limits
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.tables import SITE_TABLES, TABLES, TIMED_KINDS, Settings
from hhc_core.model.text.clock import DECIMALS, span

Tables = Mapping[str, Sequence[Any]]
_MOST_SUGGESTIONS = 50  # Each one compares a name with every id.


def find_faults(tables: Tables, settings: Settings) -> list[Fault]:
    if too_large := list(_sizes(tables)):
        return too_large
    faults = [
        Fault(message, "settings", None, column.header)
        for column in columns_of(Settings)
        if (message := _objection(column, getattr(settings, column.attribute)))
    ]
    for rule in (
        _values,
        _ends,
        _unique_ids,
        _references,
        _positions,
        _crews,
        _constraints,
        _short_windows,
        _optional_pauses,
    ):
        faults += rule(tables)
    return [*faults, *_dates(tables), *_repeated_travel(tables), *_endless_idling(tables, settings)]


def recurs(tables: Tables) -> bool:
    rows = (*tables["cares"], *tables["pauses"])
    is_dated = any(
        row.weekdays or row.first_date or row.last_date or row.except_dates for row in rows
    )
    is_movable = any(care.times_a_week for care in tables["cares"])
    return bool(is_dated or is_movable or tables["shifts"] or tables["absences"])


def _sizes(tables: Tables) -> Iterator[Fault]:
    services = sum(len(care.skills or "1") for care in tables["cares"])
    most = limits.STANDING_SERVICES if recurs(tables) else limits.SERVICES
    if services > most:
        message = f"These are {services:,} services, and the limit is {most:,}. Plan by district."
        yield Fault(message, "cares")
    if len(tables["workers"]) > limits.WORKERS:
        yield Fault(
            f"There are more than {limits.WORKERS:,} workers, which is the limit.", "workers"
        )


def _dates(tables: Tables) -> Iterator[Fault]:
    for table in ("cares", "pauses", "shifts", "absences"):
        for number, row in _numbered(tables, table):
            if row.first_date and row.last_date and row.last_date < row.first_date:
                yield Fault("It is before the first date.", table, number, "last_date")
            if getattr(row, "repeats", "") == "fortnightly" and not row.first_date:
                yield Fault("Every second week needs a first date.", table, number, "first_date")


def _numbered(tables: Tables, table: str) -> Iterator[tuple[int, Any]]:
    return enumerate(tables[table], FIRST_ROW)


def _objection(column: Column, value: Any) -> str:
    try:
        if column.read(column.write(value)) == value:
            return ""
    except ValueError as error:
        return str(error)
    except TypeError:
        pass
    return f"Expected {column.kind.expected}, but found {value!r}."


def _cells_holding(
    tables: Tables, table: str, column: Column, messages: Mapping[Any, str]
) -> Iterator[Fault]:
    if any(messages.values()):
        for number, row in _numbered(tables, table):
            if message := messages[getattr(row, column.attribute)]:
                yield Fault(message, table, number, column.header)


def _values(tables: Tables) -> Iterator[Fault]:
    # Judging distinct values, not cells, keeps a table of 100,000 travel times quick.
    for table, row_type in TABLES.items():
        for column in columns_of(row_type):
            values = {getattr(row, column.attribute) for row in tables[table]}
            messages = {value: _objection(column, value) for value in values}
            yield from _cells_holding(tables, table, column, messages)


def _ends(tables: Tables) -> Iterator[Fault]:
    for table, row_type in TABLES.items():
        for column in (c for c in columns_of(row_type) if c.not_before):
            for number, row in _numbered(tables, table):
                start, end = getattr(row, column.not_before), getattr(row, column.attribute)
                if start is not None and end is not None and end < start:
                    yield Fault(f"It is before {column.not_before}.", table, number, column.header)


def _unique_ids(tables: Tables) -> Iterator[Fault]:
    for sharing in (SITE_TABLES, ("skills",), ("cares",), ("pauses",), ("shifts",), ("absences",)):
        owner: dict[str, str] = {}
        for table in sharing:
            for number, row in _numbered(tables, table):
                if row.id in owner:
                    message = f"The id “{row.id}” is already used in {owner[row.id]}."
                    yield Fault(message, table, number, "id")
                elif row.id is not None:
                    owner[row.id] = table


def _references(tables: Tables) -> Iterator[Fault]:
    for table, row_type in TABLES.items():
        # Skills need no row of their own: a skill that nobody has leaves a care out instead.
        for column in (c for c in columns_of(row_type) if c.refers_to not in ((), ("skills",))):
            known = {row.id for target in column.refers_to for row in tables[target]} - {None}
            values = {getattr(row, column.attribute) for row in tables[table]}
            unknown = {
                value: [name for name in column.kind.names(value or ()) if name not in known]
                for value in values
            }
            offered = known if sum(map(len, unknown.values())) <= _MOST_SUGGESTIONS else ()
            where = " or ".join(column.refers_to)
            messages = {
                value: " ".join(
                    f"There is no “{name}” in {where}.{suggestion(name, offered)}" for name in names
                )
                for value, names in unknown.items()
            }
            yield from _cells_holding(tables, table, column, messages)


def _positions(tables: Tables) -> Iterator[Fault]:
    sites = [(table, *numbered) for table in SITE_TABLES for numbered in _numbered(tables, table)]
    for table, number, site in sites:
        for given, absent in (("lat", "lon"), ("lon", "lat"), ("x", "y"), ("y", "x")):
            if getattr(site, given) is not None and getattr(site, absent) is None:
                yield Fault(f"{given} is given, so {absent} is needed too.", table, number, absent)
    planar = [entry for entry in sites if entry[2].x is not None]
    geographic = [entry for entry in sites if entry[2].lat is not None]
    if planar and geographic:
        odd, column = (planar, "x") if len(planar) <= len(geographic) else (geographic, "lat")
        for table, number, _ in odd:
            message = "A day gives positions either as lat and lon or as x and y, never both."
            yield Fault(message, table, number, column)


def _crews(tables: Tables) -> Iterator[Fault]:
    for number, care in _numbered(tables, "cares"):
        if care.skills and len(care.worker or ()) > len(care.skills):
            message = f"It names {len(care.worker)} people, but skills asks for {len(care.skills)}."
            yield Fault(message, "cares", number, "worker")


def _constraints(tables: Tables) -> Iterator[Fault]:
    for number, rule in _numbered(tables, "constraints"):
        if rule.cares is not None and len(rule.cares) < 2:
            message = "Expected two or more cares, separated by “;”."
            yield Fault(message, "constraints", number, "cares")
        for care, times in Counter(rule.cares).items():
            if times > 1:
                yield Fault(f"“{care}” is listed more than once.", "constraints", number, "cares")
        if rule.kind in TIMED_KINDS and rule.most is not None and rule.most < rule.least:
            yield Fault("The maximum is below the minimum.", "constraints", number, "max_minutes")


def _short_windows(tables: Tables) -> Iterator[Fault]:
    for number, care in _numbered(tables, "cares"):
        times = (care.earliest_start, care.latest_start, care.other_windows, care.max_late)
        if not care.ends_in_window or None in (*times, care.duration):
            continue
        for opens, due in care.deadlines:
            may_be_late = care.late_after_each_window or due == care.due
            if opens > round(due + (care.max_late if may_be_late else 0), DECIMALS):
                message = (
                    f"The care takes {care.duration:g} minutes, so it cannot end "
                    f"within {span(opens, due + care.duration)}."
                )
                yield Fault(message, "cares", number, "ends_in_window")


def _optional_pauses(tables: Tables) -> Iterator[Fault]:
    for number, pause in _numbered(tables, "pauses"):
        if pause.place and pause.is_optional:
            message = "A pause that may be missed has no place. Leave one of the two blank."
            yield Fault(message, "pauses", number, "skip_cost")


def _endless_idling(tables: Tables, settings: Settings) -> Iterator[Fault]:
    for table in ("workers", "shifts") if settings.worst_idle_weight else ():
        for number, row in _numbered(tables, table):
            if row.shift_end == math.inf:
                message = "The setting worst_idle_weight needs every shift to have an end."
                yield Fault(message, table, number, "shift_end")


def _repeated_travel(tables: Tables) -> Iterator[Fault]:
    minutes: dict[tuple[str, str], float] = {}
    for number, row in _numbered(tables, "travel"):
        if minutes.setdefault((row.origin, row.destination), row.minutes) != row.minutes:
            message = f"An earlier row gives another time from {row.origin} to {row.destination}."
            yield Fault(message, "travel", number, "minutes")
