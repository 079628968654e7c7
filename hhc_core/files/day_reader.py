"""From grids of text to a Day, reporting every fault at once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from hhc_core.files.grid import Grid, NamedGrid, is_total, plain_name
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, InputError, suggestion
from hhc_core.model.schema.cautions import table_cautions
from hhc_core.model.schema.cells import Minutes, tidy
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.schema.validation import find_faults
from hhc_core.model.tables import REQUIRED_TABLES, TABLES, Settings, make_row
from hhc_core.model.text.clock import in_minutes
from hhc_core.model.text.vocabulary import folded, without_unit

TABLE_NAMES = (*TABLES, "settings")
GUIDE_SHEET = "guide"  # The template explains itself on this sheet.
_MOST_TITLE_ROWS = 10
_COLUMNS = [column for row_type in TABLES.values() for column in columns_of(row_type)]
_HEADERS = {folded(name): name for name in ("value", *(column.header for column in _COLUMNS))}
_HEADERS |= {"latitude": "lat", "longitude": "lon", "lng": "lon"}
_IN_MINUTES = {column.header for column in _COLUMNS if isinstance(column.kind, Minutes)}

_Record = tuple[int, dict[str, str]]  # A row's number in its file, and its text by header.


@dataclass(frozen=True)
class Reading:
    day: Day
    warnings: tuple[Fault, ...] = ()


def read_grids(grids: Iterable[NamedGrid], warnings: Iterable[Fault] = ()) -> Reading:
    return _Reader(warnings).read(grids)


def read_stored_grids(grids: Iterable[NamedGrid]) -> Day:
    """Grids that we wrote ourselves, where a patient may well be called Total."""
    return _Reader((), is_tolerant=False).read(grids).day


def read_table(table: str, grid: Grid, warnings: list[Fault]) -> list[dict[str, Any]]:
    """One table on its own: each row's values, for the columns that the file has."""
    reader = _Reader(())
    if table == "settings":
        rows = [reader.settings(grid)]
    else:
        rows = [values for _, values in reader.values(table, grid)]
    warnings += reader.warnings
    if reader.faults:
        raise InputError(*reader.faults, warnings=warnings)
    return rows


def is_own_header(cell: str) -> bool:
    return bool(_own_header(cell)[0])


def is_own_table(name: str, grid: Grid) -> bool:
    """Whether a grid is named as one of our tables, and has that table's required columns."""
    if (table := plain_name(name)) not in TABLES:
        return table in ("settings", GUIDE_SHEET)
    required = {column.header for column in columns_of(TABLES[table]) if column.required}
    top = [row for row in grid if any(row)][:_MOST_TITLE_ROWS]
    return any(required <= {_own_header(cell)[0] for cell in row} for row in top)


def _own_header(cell: str) -> tuple[str, float | None]:
    """The column that a header names, if any, and the minutes in its unit."""
    name, unit = without_unit(cell)
    if unit and _HEADERS.get(name) in _IN_MINUTES:
        return _HEADERS[name], unit
    return _HEADERS.get(folded(cell), ""), None


class _Reader:
    def __init__(self, warnings: Iterable[Fault], *, is_tolerant: bool = True) -> None:
        self._is_tolerant = is_tolerant
        self.warnings = list(warnings)
        self.faults: list[Fault] = []
        self.row_numbers: dict[str, list[int]] = {}
        self.unreadable: set[tuple[str, int | None, str]] = set()

    def read(self, named_grids: Iterable[tuple[str, Grid]]) -> Reading:
        grids = self._by_table(named_grids)
        tables: dict[str, Any] = {
            table: self._rows(table, grids.get(table, ())) for table in TABLES
        }
        settings = Settings(**self.settings(grids.get("settings", ())))
        if not self.faults:
            try:
                day = Day(**tables, settings=settings)
            except InputError as error:
                self.faults += map(self._in_file, error.faults)
            else:
                cautions = table_cautions(day) if self._is_tolerant else ()
                return Reading(day, (*self.warnings, *map(self._in_file, cautions)))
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
        numbered = self.values(table, grid)
        self.row_numbers[table] = [number for number, _ in numbered]
        blank = {c.attribute: None if c.required else c.default for c in columns_of(TABLES[table])}
        return tuple(make_row(TABLES[table], blank | values) for _, values in numbered)

    def values(self, table: str, grid: Grid) -> list[tuple[int, dict[str, Any]]]:
        columns = columns_of(TABLES[table])
        known = [column.header for column in columns]
        rows = []
        for number, record in self._records(
            table, grid, known, [c.header for c in columns if c.required]
        ):
            values = {
                column.attribute: self._cell(column, record.pop(column.header), table, number)
                for column in columns
                if column.header in record
            }
            if extra := tuple(sorted((header, text) for header, text in record.items() if text)):
                values["extra"] = extra
            rows.append((number, values))
        return rows

    def settings(self, grid: Grid) -> dict[str, Any]:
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
        return readable | ({"extra": tuple(extra)} if extra else {})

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
            key=lambda line: len({_own_header(cell)[0] for cell in filled[line][1]} & set(known)),
        )
        for number, _ in filled[:top]:
            self.warnings.append(Fault("This row is above the header, and ignored.", table, number))
        headers = self._headers(table, *filled[top], known, required)
        units = {
            at: unit for at, cell in enumerate(filled[top][1]) if (unit := _own_header(cell)[1])
        }
        if len(filled) > top + 1 and self._is_tolerant and is_total([*map(tidy, filled[-1][1])]):
            self.warnings.append(Fault("This row is a total, and ignored.", table, filled.pop()[0]))
        records = []
        for number, row in filled[top + 1 :]:
            texts = dict(enumerate(map(tidy, row)))
            texts |= {
                at: in_minutes(texts.get(at, ""), u)
                for at, u in units.items()
                if headers[at] in known
            }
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
            place: name if (name := _own_header(cell)[0]) in known else tidy(cell)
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
        if not fault.column:
            return False
        column = next(
            c for c in columns_of(TABLES.get(fault.table, Settings)) if c.header == fault.column
        )
        return any((target, None, "id") in self.unreadable for target in column.refers_to)
