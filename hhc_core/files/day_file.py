"""A day as a workbook, a folder or zip of CSV files, or the JSON of HHCRSP or UHHC."""

from pathlib import Path, PurePath

from hhc_core.files import hhcrsp, uhhc
from hhc_core.files.archive import zip_bytes
from hhc_core.files.csv_text import write_csv
from hhc_core.files.day_reader import TABLE_NAMES, Reading, is_own_header, read_grids
from hhc_core.files.day_writer import day_grids
from hhc_core.files.disk import write_file
from hhc_core.files.grid import plain_name
from hhc_core.files.json_node import Node
from hhc_core.files.sheets import TEXT_SUFFIXES, NamedBytes, files_at, read_sheets, unzipped
from hhc_core.model.aims import PLANNING_SETTINGS
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError


def read_day(path: str | Path) -> Reading:
    """Reads a day, with warnings about what was ignored. Raises InputError with every fault."""
    return parse_day(files_at(Path(path)))


def parse_day(files: list[NamedBytes], code_page: str = "") -> Reading:
    """Reads one file that holds a day, or several CSV files that hold one table each."""
    if len(files) == 1 and files[0][0].lower().endswith(".json"):
        root = Node.parse(*files[0])
        day = (uhhc if uhhc.is_instance(root) else hhcrsp).read_instance(root)
        return Reading(day, stated_settings=PLANNING_SETTINGS)  # Its format defines the cost.
    warnings: list[Fault] = []
    wanted = [(name, b"" if _is_stray(name) else content) for name, content in unzipped(files)]
    return read_grids(read_sheets(wanted, is_own_header, warnings, code_page), warnings)


def _is_stray(name: str) -> bool:
    """Another CSV file in the folder gets a warning, whatever it holds."""
    path = PurePath(name)
    return path.suffix.lower() in TEXT_SUFFIXES and plain_name(path.stem) not in TABLE_NAMES


def write_day(day: Day, path: str | Path) -> None:
    """Writes an .xlsx, a .zip, or a folder of CSV files where the path has no extension."""
    path = Path(path)
    if path.suffix and not path.is_dir():
        write_file(path, day_bytes(day, path.suffix))
        return
    grids = day_grids(day)
    for table in TABLE_NAMES:
        file = path / f"{table}.csv"
        if table in grids or file.exists():  # A table of an earlier day must not stay behind.
            write_file(file, write_csv(grids.get(table, [])))


def day_bytes(day: Day, extension: str) -> bytes:
    match extension.lower():
        case ".xlsx":
            from hhc_core.files.workbook import write_workbook  # Slow to import.

            return write_workbook(day_grids(day, unused="basic"))
        case ".zip":
            return zip_bytes({f"{name}.csv": write_csv(g) for name, g in day_grids(day).items()})
    raise InputError(Fault(f"A day is written as .xlsx, .zip or a folder, not as {extension}."))
