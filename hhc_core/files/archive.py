"""Zip files, workbooks among them, unpacked within the limits."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema import limits

_MOST_ENTRIES = 5000


@contextmanager
def opened_zip(name: str, content: bytes, kind: str) -> Iterator[zipfile.ZipFile]:
    """Python unpacks no more than an entry declares, so the declared sizes can be trusted."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            entries = archive.infolist()
            size = sum(entry.file_size for entry in entries)
            if size > limits.UNPACKED_BYTES or len(entries) > _MOST_ENTRIES:
                most = f"{limits.UNPACKED_BYTES // limits.MEGABYTE} MB or {_MOST_ENTRIES:,} files"
                raise InputError(
                    Fault(f"“{name}” unpacks to more than {most}, which is the limit.")
                )
            # Other methods unpack a whole block at once, whatever its size.
            if {entry.compress_type for entry in entries} - {
                zipfile.ZIP_STORED,
                zipfile.ZIP_DEFLATED,
            }:
                raise InputError(Fault(f"“{name}” is packed in an unusual way. Zip it again."))
            yield archive
    except InputError:
        raise
    except MemoryError:
        raise InputError(Fault(f"“{name}” needs more memory than its size can explain.")) from None
    except Exception as error:  # A damaged file fails in any of a dozen ways.
        raise InputError(Fault(f"“{name}” is damaged, locked, or not {kind}.")) from error


def unpacked(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)  # Without a size, it would inflate all at once.


def zip_bytes(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()
