"""Where things are on this machine."""

import os
import stat
from contextlib import suppress
from pathlib import Path

import platformdirs

from hhc_core.model.faults import Fault, InputError

_PACKAGE = Path(__file__).parent
# `app.py`, `pages/` and `sample_data/` are beside the package, or inside it in a wheel.
SITE = _PACKAGE / "_site" if (_PACKAGE / "_site").is_dir() else _PACKAGE.parent


def data_folder() -> Path:
    """On Windows the name comes twice. Users' data is there, so it must stay that way."""
    return Path(os.environ.get("HHC_DATA_DIR") or platformdirs.user_data_dir("hhc-planner"))


def make_private(folder: Path) -> None:
    """Makes the folder if need be. One that is shared on purpose, such as /tmp, stays so."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(Fault(f"“{folder}” cannot hold the data: {error.strerror}.")) from error
    if not folder.stat().st_mode & stat.S_ISVTX:
        with suppress(OSError):
            folder.chmod(0o700)
