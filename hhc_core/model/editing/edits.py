"""Changes to a day. Each returns a new valid Day, or raises InputError."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.tables import SITE_TABLES, TABLES, Constraint, Pause, Site, Worker
from hhc_core.model.text.clock import DECIMALS, end_after, span

_Tables = dict[str, list[Any]]


@dataclass(frozen=True)
class Dependent:
    """A row that a deletion removes, or changes so that it no longer names what is deleted."""

    table: str
    row: Any
    removed: bool


def free_id(stem: str, taken: Container[str]) -> str:
    return next(id_ for number in count(1) if (id_ := f"{stem}{number}") not in taken)


def add_row(day: Day, table: str, row: Any) -> Day:
    return _day(day, {table: [*getattr(day, table), row]})


def add_split_shift(day: Day, worker: str, home_from: float, until: float) -> Day:
    """A split shift is a fixed pause at the worker's home. It takes the place of breaks there."""
    start = end_after(day.worker[worker].shift_start, home_from)
    end = end_after(start, until)
    if not start < end <= day.worker[worker].shift_end:
        shift = span(day.worker[worker].shift_start, day.worker[worker].shift_end)
        raise InputError(Fault(f"The time at home must lie within the whole shift, {shift}."))
    pause = home_pause(free_id("split", day.pause), day.worker[worker], start, end)
    return replace(day, pauses=(*(p for p in day.pauses if not gives_way(p, pause)), pause))


def gives_way(pause: Pause, at_home: Pause) -> bool:
    """A break that begins earlier would be kept, and the time at home dropped."""
    ends = at_home.earliest_start + at_home.duration
    overlaps = (
        pause.earliest_start < ends and at_home.earliest_start < pause.latest_start + pause.duration
    )
    return pause.worker == at_home.worker and not pause.place and overlaps


def home_pause(id_: str, worker: Worker, start: float, end: float) -> Pause:
    """It is at the worker's starting place only where no home is known."""
    return Pause(
        id=id_,
        worker=worker.id,
        duration=round(end - start, DECIMALS),
        earliest_start=start,
        latest_start=start,
        place=worker.id if worker.position or worker.address else worker.origin,
    )


def change_row(day: Day, table: str, old: Any, new: Any) -> Day:
    """Replaces a row. A new id is carried to every row that names the old one."""
    tables = _tables(day)
    tables[table][_index(tables[table], old)] = relocated(old, new)
    if hasattr(old, "id") and old.id != new.id:
        for other, column in _columns_naming(table):
            tables[other] = [_renamed(row, column, old.id, new.id) for row in tables[other]]
    return _day(day, tables)


def relocated(old: Any, new: Any) -> Any:
    """A position that was looked up goes with its address. One that was set by hand stays."""
    if not (isinstance(old, Site) and old.found_as and old.found_as == new.found_as):
        return new
    if old.position != new.position:
        return replace(new, found_as="")
    return new if old.address == new.address else replace(new, lat=None, lon=None, found_as="")


def without_references(
    tables: Mapping[str, Sequence[Any]], gone: Mapping[str, Iterable[str]]
) -> dict[str, Any]:
    """The tables, without any mention of the ids in `gone` that they no longer hold."""
    lists = {table: list(rows) for table, rows in tables.items()}
    for table in (table for table in gone if any(_columns_naming(table))):
        sharing = SITE_TABLES if table in SITE_TABLES else (table,)
        _forget(lists, table, set(gone[table]) - {row.id for own in sharing for row in lists[own]})
    return {table: tuple(rows) for table, rows in lists.items()}


def delete_row(day: Day, table: str, row: Any) -> Day:
    tables = _tables(day)
    _delete(tables, table, row)
    return _day(day, tables)


def dependents(day: Day, table: str, row: Any) -> list[Dependent]:
    """What `delete_row` would also remove or change."""
    found = _delete(_tables(day), table, row)
    removed = {(entry.table, entry.row) for entry in found if entry.removed}
    unique = dict.fromkeys(found)
    return [entry for entry in unique if entry.removed or (entry.table, entry.row) not in removed]


def _delete(tables: _Tables, table: str, row: Any) -> list[Dependent]:
    del tables[table][_index(tables[table], row)]
    return _forget(tables, table, {row.id}) if hasattr(row, "id") else []


def _forget(tables: _Tables, table: str, ids: set[str]) -> list[Dependent]:
    found: list[Dependent] = []
    # A skill's row only says what it covers: workers keep the skill, and cares still need it.
    if table == "skills" or not ids:
        return found
    for other, column in _columns_naming(table):
        kept, doomed = [], set()
        for entry in tables[other]:
            freed = entry
            for id_ in ids.intersection(column.kind.names(getattr(entry, column.attribute))):
                freed = _renamed(freed, column, id_, "")
            removed = freed is not entry and _is_void(freed, column)
            found += [Dependent(other, entry, removed)] if freed is not entry else []
            if not removed:
                kept.append(freed)
            elif hasattr(entry, "id"):
                doomed.add(entry.id)
        tables[other] = kept
        found += _forget(tables, other, doomed)
    return found


def _is_void(row: Any, column: Column) -> bool:
    if isinstance(row, Constraint):
        return len(row.cares) < 2
    return column.required and not getattr(row, column.attribute)


def _columns_naming(table: str) -> Iterator[tuple[str, Column]]:
    for other, row_type in TABLES.items():
        for column in columns_of(row_type):
            if table in column.refers_to:
                yield other, column


def _renamed(row: Any, column: Column, old: str, new: str) -> Any:
    before = value = getattr(row, column.attribute)
    ignores_case = column.refers_to == ("skills",)
    for name in column.kind.names(before):
        if name == old or (ignores_case and name.casefold() == old.casefold()):
            value = column.kind.renamed(value, name, new)
    return row if value is before else replace(row, **{column.attribute: value})


def _index(rows: list[Any], row: Any) -> int:
    if row not in rows:
        raise InputError(Fault("This row was changed or deleted elsewhere since it was opened."))
    return rows.index(row)


def _tables(day: Day) -> _Tables:
    return {table: list(getattr(day, table)) for table in TABLES}


def _day(day: Day, tables: _Tables) -> Day:
    changed: dict[str, Any] = {table: tuple(rows) for table, rows in tables.items()}
    return replace(day, **changed)
