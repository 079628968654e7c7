"""From grids of text to a Day, reporting every fault at once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from hhc_core.files.grid import Grid, plain_name
from hhc_core.model.cautions import table_cautions
from hhc_core.model.cells import tidy
from hhc_core.model.columns import Column, columns_of
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, InputError, suggestion
from hhc_core.model.tables import REQUIRED_TABLES, TABLES, Settings, make_row
from hhc_core.model.validation import find_faults

TABLE_NAMES = (*TABLES, "settings")
GUIDE_SHEET = "guide"  # The template explains itself on this sheet.
_MOST_TITLE_ROWS = 10

_Record = tuple[int, dict[str, str]]  # A row's number in its file, and its text by header.


@dataclass(frozen=True)
class Reading:
    day: Day
    warnings: tuple[Fault, ...] = ()


def read_grids(grids: Iterable[tuple[str, Grid]], warnings: Iterable[Fault] = ()) -> Reading:
    return _Reader(warnings).read(grids)


class _Reader:
    def __init__(self, warnings: Iterable[Fault]) -> None:
        self.warnings = list(warnings)
        self.faults: list[Fault] = []
        self.row_numbers: dict[str, list[int]] = {}
        self.unreadable: set[tuple[str, int | None, str]] = set()

    def read(self, named_grids: Iterable[tuple[str, Grid]]) -> Reading:
        grids = self._by_table(named_grids)
        tables: dict[str, Any] = {
            table: self._rows(table, grids.get(table, ())) for table in TABLES
        }
        settings = self._settings(grids.get("settings", ()))
        if not self.faults:
            try:
                day = Day(**tables, settings=settings)
            except InputError as error:
                self.faults += map(self._in_file, error.faults)
            else:
                return Reading(day, (*self.warnings, *map(self._in_file, table_cautions(day))))
        else:
            more = map(self._in_file, find_faults(tables, settings))
            self.faults += [fault for fault in more if not self._follows_from_another(fault)]
        order = ("", *TABLE_NAMES)
        self.faults.sort(key=lambda fault: (order.index(fault.table), fault.row or 0))
        raise InputError(*self.faults, warnings=self.warnings)

    def _by_table(self, named_grids: Iterable[tuple[str, Grid]]) -> dict[str, Grid]:
        grids: dict[str, Grid] = {}
        for name, grid in named_grids:
            table = plain_name(name)
            if table in grids:
                self.faults.append(Fault("This table is given twice.", table))
            elif table in TABLE_NAMES:
                grids[table] = grid
            elif table != GUIDE_SHEET:
                hint = suggestion(table, TABLE_NAMES)
                self.warnings.append(Fault(f"“{name}” is not a known table, and is ignored.{hint}"))
        for table in REQUIRED_TABLES:
            if table not in grids:
                self.faults.append(Fault(f"Expected a sheet “{table}” or {table}.csv.", table))
                self.unreadable.add((table, None, "id"))
        return grids

    def _rows(self, table: str, grid: Grid) -> tuple[Any, ...]:
        columns = columns_of(TABLES[table])
        known = [column.header for column in columns]
        records = self._records(table, grid, known, [c.header for c in columns if c.required])
        self.row_numbers[table] = [number for number, _ in records]
        rows = []
        for number, record in records:
            values = {
                column.attribute: self._cell(column, record.pop(column.header, ""), table, number)
                for column in columns
            }
            extra = tuple(sorted((header, text) for header, text in record.items() if text))
            rows.append(make_row(TABLES[table], values | {"extra": extra}))
        return tuple(rows)

    def _settings(self, grid: Grid) -> Settings:
        columns = {column.header: column for column in columns_of(Settings)}
        values: dict[str, Any] = {}
        extra = []
        for number, record in self._records("settings", grid, ["name", "value"], ["name", "value"]):
            written, text = record.get("name", ""), record.get("value", "")
            if (name := plain_name(written)) in values:
                self.faults.append(Fault(f"“{name}” is set twice.", "settings", number, "name"))
            elif name in columns:
                values[name] = self._cell(
                    replace(columns[name], header="value"), text, "settings", number
                )
            else:
                message = f"“{written}” is not a known setting.{suggestion(name, columns)}"
                self.warnings.append(Fault(message, "settings", number, "name"))
                extra.append((written, text))
        readable = {name: value for name, value in values.items() if value is not None}
        return Settings(**readable, extra=tuple(extra))

    def _cell(self, column: Column, text: str, table: str, number: int) -> Any:
        try:
            return column.read(text)
        except ValueError as error:
            if (table, None, column.header) not in self.unreadable:
                self.faults.append(Fault(str(error), table, number, column.header))
                self.unreadable.add((table, number, column.header))
            return None

    def _records(
        self, table: str, grid: Grid, known: Sequence[str], required: Sequence[str]
    ) -> list[_Record]:
        filled = [(n, row) for n, row in enumerate(grid, 1) if any(cell.strip() for cell in row)]
        if not filled:
            return []
        top = max(
            range(min(len(filled), _MOST_TITLE_ROWS)),
            key=lambda line: len({plain_name(cell) for cell in filled[line][1]} & set(known)),
        )
        for number, _ in filled[:top]:
            self.warnings.append(Fault("This row is above the header, and ignored.", table, number))
        headers = self._headers(table, *filled[top], known, required)
        records = []
        for number, row in filled[top + 1 :]:
            texts = dict(enumerate(map(tidy, row)))
            if stray := [text for place, text in texts.items() if text and place not in headers]:
                message = f"“{stray[0][:60]}” stands in a column with no header."
                self.faults.append(Fault(message, table, number))
            records.append((number, {name: texts.get(at, "") for at, name in headers.items()}))
        return records

    def _headers(
        self,
        table: str,
        number: int,
        row: Sequence[str],
        known: Sequence[str],
        required: Sequence[str],
    ) -> Mapping[int, str]:
        headers = {
            place: plain_name(cell) if plain_name(cell) in known else tidy(cell)
            for place, cell in enumerate(row)
            if tidy(cell)
        }
        names = list(headers.values())
        absent = [name for name in known if name not in names]
        for name in dict.fromkeys(names):
            if names.count(name) > 1:
                self.faults.append(Fault("This column appears twice.", table, number, name))
            if name not in known:
                message = f"This column is not known, and has no effect.{suggestion(name, absent)}"
                self.warnings.append(Fault(message, table, number, name))
        for name in (name for name in required if name in absent):
            self.faults.append(Fault("This required column is missing.", table, number, name))
            self.unreadable.add((table, None, name))
        return headers

    def _in_file(self, fault: Fault) -> Fault:
        """Blank and title rows make a row's number in its file differ from that in the day."""
        if fault.row is None:
            return fault
        return replace(fault, row=self.row_numbers[fault.table][fault.row - FIRST_ROW])

    def _follows_from_another(self, fault: Fault) -> bool:
        if {(fault.table, row, fault.column) for row in (fault.row, None)} & self.unreadable:
            return True
        column = next(c for c in columns_of(TABLES[fault.table]) if c.header == fault.column)
        return any((target, None, "id") in self.unreadable for target in column.refers_to)
