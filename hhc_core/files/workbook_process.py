"""Reads .xls, .ods and large .xlsx workbooks, in a process of its own with a cap on its memory.

Their parsers take whatever memory a file asks for, and the native one aborts where it cannot.
"""

import io
import json
import subprocess
import sys

from hhc_core.files.grid import NamedGrid, cell_text, check_size
from hhc_core.model.faults import Fault, InputError
from hhc_core.processes import module_command, module_environment

_SECONDS = 120
_MEMORY_BYTES = 1_200_000_000


def read_apart(name: str, content: bytes, *, is_xlsx: bool = False) -> list[NamedGrid]:
    try:
        answer = subprocess.run(
            module_command(__name__, name, "xlsx" if is_xlsx else "other"),
            input=content,
            env=module_environment(),
            capture_output=True,
            timeout=_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError as error:
        message = f"“{name}” is damaged, locked, far too large, or not a workbook."
        raise InputError(Fault(message)) from error
    sheets = json.loads(answer.stdout)
    if isinstance(sheets, str):
        raise InputError(Fault(sheets, name))
    return [(title, grid) for title, grid in sheets]


def _read_xlsx(name: str, content: bytes) -> list[NamedGrid]:
    from hhc_core.files.workbook import read_workbook, survey_workbook  # Slow to import.

    return read_workbook(name, content, survey_workbook(name, content))


def _read(name: str, content: bytes) -> list[NamedGrid]:
    from python_calamine import CalamineWorkbook

    book, cells = CalamineWorkbook.from_filelike(io.BytesIO(content)), 0
    grids: list[NamedGrid] = []
    for entry in book.sheets_metadata:
        sheet = book.get_sheet_by_name(entry.name)
        rows, columns = (last + 1 for last in sheet.end or (0, 0))
        cells += rows * columns
        check_size(name, rows=rows, columns=columns, cells=cells)
        values = sheet.to_python(skip_empty_area=False)
        grids.append((entry.name, [list(map(cell_text, row)) for row in values]))
    return grids


def _main() -> None:
    if sys.platform == "linux":
        import resource

        most, ceiling = resource.getrlimit(resource.RLIMIT_AS)
        if not 0 <= most < _MEMORY_BYTES:
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, ceiling))
    try:
        read = _read_xlsx if sys.argv[2] == "xlsx" else _read
        json.dump(read(sys.argv[1], sys.stdin.buffer.read()), sys.stdout)
    except InputError as error:
        json.dump(error.faults[0].message, sys.stdout)


if __name__ == "__main__":
    _main()
