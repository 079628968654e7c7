"""Reading and writing whole files, with errors that a user can act on."""

import os
import re
from pathlib import Path

from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema import limits


def file_stem(name: str) -> str:
    return re.sub(r"\W+", "-", name).strip("-")[:60] or "day"


def read_file(path: Path, *, is_limited: bool = True) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES + 1 if is_limited else -1)
    except OSError as error:
        raise InputError(Fault(f"“{path}” cannot be read: {error.strerror}.")) from error
    if is_limited:
        check_bytes(path.name, len(content))
    return content


def check_bytes(name: str, size: int) -> None:
    if size > limits.FILE_BYTES:
        most = limits.FILE_BYTES // limits.MEGABYTE
        raise InputError(Fault(f"“{name}” is larger than {most} MB, which is the limit."))


def write_file(path: Path, content: bytes, *, private: bool = False) -> None:
    """A write that fails leaves the old file as it was."""
    try:
        if path.exists() and not path.is_file():  # A pipe or a device cannot be swapped.
            path.write_bytes(content)
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{target.name}.part")
        try:
            draft.touch(0o600 if private else 0o666)
            draft.write_bytes(content)
            if target.exists() and not private:
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(Fault(f"“{path}” cannot be written: {error.strerror}.")) from error


def check_writable(path: Path) -> None:
    nearest = next(place for place in (path.absolute(), *path.absolute().parents) if place.exists())
    if path.is_dir() or not (nearest.is_dir() or path.exists()) or not os.access(nearest, os.W_OK):
        raise InputError(
            Fault(f"“{path}” cannot be written: it is a folder, or in none that is open.")
        )
