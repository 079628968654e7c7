"""From grids of text to a Day, reporting every fault at once."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from hhc_core.files.grid import Grid, NamedGrid, is_total, plain_name
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, InputError, suggestion
from hhc_core.model.schema.cautions import table_cautions
from hhc_core.model.schema.cells import tidy
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.schema.headers import column_named, marked_as_own, unmarked
from hhc_core.model.schema.validation import find_faults
from hhc_core.model.tables import REQUIRED_TABLES, TABLES, Settings, make_row
from hhc_core.model.text.clock import in_minutes
from hhc_core.model.text.vocabulary import folded

TABLE_NAMES = (*TABLES, "settings")
GUIDE_SHEET = "guide"  # The template explains itself on this sheet.
_MOST_TITLE_ROWS = 10
_SETTINGS_HEADERS = ("name", "value")


class _Cell(NamedTuple):
    text: str
    header: str  # As the file has it.
    unit: float | None = None  # The minutes in that header's unit.


_Record = tuple[int, dict[str, _Cell]]  # A row's number in its file, and its cells by column.


@dataclass(frozen=True)
class Reading:
    day: Day
    warnings: tuple[Fault, ...] = ()
    stated_settings: frozenset[str] = frozenset()  # Those to which the file gives a value.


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


def settings_stated_in(grid: Grid) -> set[str]:
    reader = _Reader(())
    reader.settings(grid)
    return reader.stated_settings


def is_own_header(cell: str) -> bool:
    return any(_our_header(table, cell)[0] for table in TABLE_NAMES)


def is_own_table(name: str, grid: Grid) -> bool:
    """Whether a grid is named as one of our tables, and has that table's required columns."""
    if (table := plain_name(name)) not in TABLES:
        return table in ("settings", GUIDE_SHEET)
    required = {column.header for column in columns_of(TABLES[table]) if column.required}
    top = [row for row in grid if any(row)][:_MOST_TITLE_ROWS]
    return any(required <= {_our_header(table, cell)[0] for cell in row} for row in top)


def _our_header(table: str, cell: str) -> tuple[str, float | None]:
    """The column that a header names, if any, and the minutes in its unit."""
    if table == "settings":
        return folded(cell) if folded(cell) in _SETTINGS_HEADERS else "", None
    column, unit = column_named(TABLES[table], cell)
    return column.header if column else "", unit


def _older_namesakes(table: str, row: Sequence[str], headers: Mapping[int, str]) -> dict[int, str]:
    """“Hourly pay (£)” and “Hourly pay (€)” were two columns before either meant anything."""
    newer = {column.header for column in columns_of(TABLES.get(table, Settings)) if column.since}
    names, written = list(headers.values()), [tidy(cell) for cell in row]
    return {
        place: marked_as_own(written[place], written)
        for place, name in headers.items()
        if name in newer and names.count(name) > 1 and written[place] != name
    }


class _Reader:
    def __init__(self, warnings: Iterable[Fault], *, is_tolerant: bool = True) -> None:
        self._is_tolerant = is_tolerant
        self.warnings = list(warnings)
        self.faults: list[Fault] = []
        self.stated_settings: set[str] = set()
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
                warnings = (*self.warnings, *map(self._in_file, cautions))
                return Reading(day, warnings, frozenset(self.stated_settings))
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
            values: dict[str, Any] = {}
            extra = {name: cell.text for name, cell in record.items() if name not in known}
            extra = {name: text for name, text in extra.items() if text}
            for column in (column for column in columns if column.header in record):
                cell = record[column.header]
                if self._is_users_own(column, cell, table, number):
                    extra[marked_as_own(cell.header, extra)] = cell.text
                else:
                    values[column.attribute] = self._cell(column, cell, table, number)
            if extra:
                values["extra"] = tuple(sorted(extra.items()))
            rows.append((number, values))
        return rows

    def settings(self, grid: Grid) -> dict[str, Any]:
        known = [column.header for column in columns_of(Settings)]
        values: dict[str, Any] = {}
        extra = []
        for number, record in self._records("settings", grid, _SETTINGS_HEADERS, _SETTINGS_HEADERS):
            written, text = (record[h].text if h in record else "" for h in _SETTINGS_HEADERS)
            column, cell = column_named(Settings, written)[0], _Cell(text, written)
            if column is None:
                hint = suggestion(plain_name(written), known) * (written == unmarked(written))
                message = f"“{written}” is not a known setting.{hint}"
                self.warnings.append(Fault(message, "settings", number, "name"))
                extra.append((written, text))
            elif (name := column.attribute) in values:
                self.faults.append(Fault(f"“{name}” is set twice.", "settings", number, "name"))
            elif self._is_users_own(replace(column, header="value"), cell, "settings", number):
                extra.append((marked_as_own(written, dict(extra)), text))
            else:
                values[name] = self._cell(replace(column, header="value"), cell, "settings", number)
                self.stated_settings.update([name] * bool(text))
        readable = {name: value for name, value in values.items() if value is not None}
        return readable | ({"extra": tuple(extra)} if extra else {})

    def _is_users_own(self, column: Column, cell: _Cell, table: str, number: int) -> bool:
        """A file may be older than a column, and mean something else by its name."""
        try:
            if column.since:
                column.read(in_minutes(cell.text, cell.unit))
        except ValueError as error:
            message = f"{error} It is kept as your own text, and has no effect."
            self.warnings.append(Fault(message, table, number, column.header))
            return True
        return False

    def _cell(self, column: Column, cell: _Cell, table: str, number: int) -> Any:
        if doubt := column.kind.doubt(cell.text):
            self.warnings.append(Fault(doubt, table, number, column.header))
        try:
            return column.read(in_minutes(cell.text, cell.unit))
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
            key=lambda line: len({_our_header(table, cell)[0] for cell in filled[line][1]} - {""}),
        )
        for number, _ in filled[:top]:
            self.warnings.append(Fault("This row is above the header, and ignored.", table, number))
        headers = self._headers(table, *filled[top], known, required)
        titles = [(tidy(cell), _our_header(table, cell)[1]) for cell in filled[top][1]]
        if len(filled) > top + 1 and self._is_tolerant and is_total([*map(tidy, filled[-1][1])]):
            self.warnings.append(Fault("This row is a total, and ignored.", table, filled.pop()[0]))
        records = []
        for number, row in filled[top + 1 :]:
            texts = dict(enumerate(map(tidy, row)))
            if stray := [text for place, text in texts.items() if text and place not in headers]:
                message = f"“{stray[0][:60]}” stands in a column with no header."
                self.faults.append(Fault(message, table, number))
            cells = {name: _Cell(texts.get(at, ""), *titles[at]) for at, name in headers.items()}
            records.append((number, cells))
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
            place: _our_header(table, cell)[0] or tidy(cell)
            for place, cell in enumerate(row)
            if tidy(cell)
        }
        headers |= _older_namesakes(table, row, headers)
        names = list(headers.values())
        absent = [name for name in known if name not in names]
        for name in dict.fromkeys(names):
            if names.count(name) > 1:
                self.faults.append(Fault("This column appears twice.", table, number, name))
            if name not in known:
                hint = suggestion(name, absent) * (name == unmarked(name))
                message = f"This column is not known, and has no effect.{hint}"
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
