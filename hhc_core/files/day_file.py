"""A day as a workbook, a folder or zip of CSV files, or HHCRSP JSON."""

import io
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path, PurePath, PurePosixPath

from hhc_core.files import hhcrsp
from hhc_core.files.csv_text import read_csv, write_csv
from hhc_core.files.day_reader import TABLE_NAMES, Reading, read_grids
from hhc_core.files.day_writer import day_grids
from hhc_core.files.disk import read_file, write_file
from hhc_core.files.grid import Grid, plain_name
from hhc_core.files.json_node import Node
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError

NamedBytes = tuple[str, bytes]


def read_day(path: str | Path) -> Reading:
    """Reads a day, with warnings about what was ignored. Raises InputError with every fault."""
    path = Path(path)
    if path.is_dir():
        tables = (file for file in sorted(path.iterdir()) if _is_table(PurePath(file.name)))
        return _read_tables((file.name, read_file(file)) for file in tables)
    return parse_day([(path.name, read_file(path))])


def parse_day(files: list[NamedBytes]) -> Reading:
    """Reads one file that holds a day, or several CSV files that hold one table each."""
    if all(_is_table(PurePath(name)) for name, _ in files):
        return _read_tables(files)
    if len(files) > 1:
        raise InputError(Fault("Give either one file that holds the day, or its CSV files."))
    name, content = files[0]
    match PurePath(name).suffix.lower():
        case ".xlsx":
            from hhc_core.files.workbook import read_workbook  # Slow to import.

            return read_grids(read_workbook(name, content))
        case ".zip":
            return _read_tables(_unzipped(name, content))
        case ".json":
            return Reading(hhcrsp.read_instance(Node.parse(name, content)))
    raise InputError(Fault(f"“{name}” is not an .xlsx, .zip or .json file, or a folder of CSVs."))


def write_day(day: Day, path: str | Path) -> None:
    """Writes an .xlsx, a .zip, or a folder of CSV files where the path has no extension."""
    path = Path(path)
    if path.suffix and not path.is_dir():
        write_file(path, day_bytes(day, path.suffix))
        return
    grids, blank = day_grids(day), day_grids(day, every_column=True)
    for table in TABLE_NAMES:
        file = path / f"{table}.csv"
        if table in grids or file.exists():  # A table of an earlier day must not stay behind.
            write_file(file, write_csv(grids.get(table, blank[table])))


def day_bytes(day: Day, extension: str) -> bytes:
    match extension.lower():
        case ".xlsx":
            from hhc_core.files.workbook import write_workbook  # Slow to import.

            return write_workbook(day_grids(day, every_column=True))
        case ".zip":
            buffer = io.BytesIO()
            with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
                for table, grid in day_grids(day).items():
                    archive.writestr(f"{table}.csv", write_csv(grid))
            return buffer.getvalue()
    raise InputError(Fault(f"A day is written as .xlsx, .zip or a folder, not as {extension}."))


def _is_table(path: PurePath) -> bool:
    hidden = path.name.startswith((".", "~$")) or "__MACOSX" in path.parts
    return path.suffix.lower() == ".csv" and not hidden


def _unzipped(name: str, content: bytes) -> list[NamedBytes]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            paths = {e: PurePosixPath(e.replace("\\", "/")) for e in archive.namelist()}
            return [(path.name, archive.read(e)) for e, path in paths.items() if _is_table(path)]
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, OSError, ValueError) as error:
        raise InputError(Fault(f"“{name}” is damaged, locked, or not a zip file.")) from error


def _read_tables(files: Iterable[NamedBytes]) -> Reading:
    grids: list[tuple[str, Grid]] = []
    faults: list[Fault] = []
    warnings: list[Fault] = []
    for name, content in files:
        table = PurePath(name).stem
        try:
            is_known = plain_name(table) in TABLE_NAMES
            grids.append((table, read_csv(table, content, warnings) if is_known else ()))
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults, warnings=warnings)
    return read_grids(grids, warnings)
