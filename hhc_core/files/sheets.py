"""From files of any kind to named grids."""

from collections.abc import Callable, Iterable
from pathlib import Path, PurePath, PurePosixPath

from hhc_core.files.archive import opened_zip, unpacked
from hhc_core.files.csv_text import read_csv
from hhc_core.files.disk import check_bytes, read_file
from hhc_core.files.encodings import decode
from hhc_core.files.grid import NamedGrid, check_size
from hhc_core.files.workbook_process import read_apart
from hhc_core.model.faults import Fault, InputError

NamedBytes = tuple[str, bytes]

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def files_at(path: Path) -> list[NamedBytes]:
    """A file, or the tables in a folder."""
    if not path.is_dir():
        return [(path.name, read_file(path))]
    tables = (f for f in sorted(path.iterdir()) if _is_wanted(PurePath(f.name), (".csv", ".tsv")))
    return [(file.name, read_file(file)) for file in tables]


def unzipped(files: Iterable[NamedBytes]) -> list[NamedBytes]:
    """Each zip gives its CSV files, or its workbooks where it has none."""
    found = []
    for name, content in files:
        check_bytes(name, len(content))
        if PurePath(name).suffix.lower() != ".zip":
            found.append((name, content))
            continue
        with opened_zip(name, content, "a zip file") as archive:
            paths = {e: PurePosixPath(e.filename.replace("\\", "/")) for e in archive.infolist()}
            wanted = [e for e, path in paths.items() if _is_wanted(path, (".csv", ".tsv"))]
            wanted = wanted or [e for e, p in paths.items() if _is_wanted(p, WORKBOOK_SUFFIXES)]
            found += [(paths[entry].name, unpacked(archive, entry)) for entry in wanted]
    return found


def read_sheets(
    files: Iterable[NamedBytes],
    is_header: Callable[[str], bool],
    warnings: list[Fault],
    code_page: str = "",
) -> list[NamedGrid]:
    """A text file is named without its extension, and a workbook gives each of its sheets."""
    grids: list[NamedGrid] = []
    faults: list[Fault] = []
    for name, content in files:
        try:
            grids += _read(name, content, is_header, warnings, code_page)
        except InputError as error:
            faults += error.faults
        check_size(name, cells=sum(len(row) for _, grid in grids for row in grid))
    if faults:
        raise InputError(*faults, warnings=warnings)
    return grids


def _read(
    name: str,
    content: bytes,
    is_header: Callable[[str], bool],
    warnings: list[Fault],
    code_page: str,
) -> list[NamedGrid]:
    """Care systems name their exports freely, so the content has the last word."""
    stem, suffix = PurePath(name).stem, PurePath(name).suffix.lower()
    if suffix not in TEXT_SUFFIXES + WORKBOOK_SUFFIXES:
        raise InputError(Fault(f"“{name}” is not a workbook (.xlsx, .xls, .ods), a zip or CSV."))
    is_zip = content.startswith(_ZIP)
    if (
        content.startswith(_OLD_EXCEL)
        or (is_zip and b"opendocument" in content[:200])
        or suffix == ".ods"
    ):
        if is_zip:
            with opened_zip(name, content, "a workbook"):
                pass  # It refuses what unpacks to too much.
        return read_apart(name, content)
    if is_zip or suffix in (".xlsx", ".xlsm"):
        from hhc_core.files.workbook import read_workbook, survey_workbook  # Slow to import.

        survey = survey_workbook(name, content)
        if survey.is_large:
            return read_apart(name, content, is_xlsx=True)
        return read_workbook(name, content, survey)
    text = decode(stem, content, warnings, code_page)
    if text.lstrip().startswith("<") and suffix == ".xls":
        raise InputError(Fault(f"“{name}” is a web page. Open it in Excel, and save it as .xlsx."))
    return [(stem, read_csv(stem, text, is_header))]


def _is_wanted(path: PurePath, suffixes: tuple[str, ...]) -> bool:
    is_hidden = path.name.startswith((".", "~$")) or "__MACOSX" in path.parts
    return path.suffix.lower() in suffixes and not is_hidden
