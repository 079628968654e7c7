"""Where the kernels' machine code is kept. This module does not import numba, which is slow."""

import hashlib
import os
import re
import shutil
import sys
import time
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

# The modules whose kernels Python calls. Each is compiled by a process of its own.
ENTRY_MODULES = {
    "search": "hhc_core.solving.search.kernels.annealing",
    "pricing": "hhc_core.solving.exact.pricing.labelling",
}

_PROJECT = Path(__file__).parents[3]
_IMPORT = re.compile(r"^from (hhc_core[\w.]*) import (\w*)", re.MULTILINE)
_FOLDER_NAME = re.compile(r"kernels-[0-9a-f]{8}-[0-9a-f]{16}")
_UNUSED_SECONDS = 30 * 24 * 3600


@cache
def cache_folder() -> Path:
    """Named after the installation, and after all that is compiled in.

    numba by itself notices a change in an entry's own file only, and not in a callee or a constant.
    """
    switches = sorted(
        item for item in os.environ.items() if re.match("NUMBA_(?!CACHE_DIR)", item[0])
    )
    installation = _digest(f"{_PROJECT} {sys.version} {switches}".encode())[:8]
    sources = b"".join(file.read_bytes() for file in compiled_sources())
    code = _digest(sources + version("numba").encode())[:16]
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("hhc-planner")
    return Path(root, f"kernels-{installation}-{code}")


def compiled_sources() -> list[Path]:
    """The entry modules, and every module of ours that they import, directly or not."""
    found: set[Path] = set()
    pending = list(ENTRY_MODULES.values())
    while pending:
        stem = _PROJECT.joinpath(*pending.pop().split("."))
        for file in {stem.with_suffix(".py"), stem / "__init__.py"} - found:
            if file.is_file():
                found.add(file)
                for module, name in _IMPORT.findall(file.read_text(encoding="utf-8")):
                    pending += [module, f"{module}.{name}"]
    return sorted(found)


def is_compiled(*groups: str) -> bool:
    """Whether those groups of kernels, or else all, can be loaded at once."""
    return all(note(group, "done").exists() for group in groups or ENTRY_MODULES)


def note(group: str, kind: str) -> Path:
    """A small file by which processes tell each other about a compilation."""
    return cache_folder() / f"{group}.{kind}"


def remove_old_caches() -> None:
    """Another installation may share the root. Its cache goes only after a month without use."""
    own = cache_folder()
    with suppress(OSError):
        os.utime(own)
        for folder in set(own.parent.iterdir()) - {own}:
            if _is_outdated(folder, own):
                shutil.rmtree(folder, ignore_errors=True)


def _is_outdated(folder: Path, own: Path) -> bool:
    if _FOLDER_NAME.fullmatch(folder.name):
        is_ours = folder.name.rpartition("-")[0] == own.name.rpartition("-")[0]
        return is_ours or folder.stat().st_mtime < time.time() - _UNUSED_SECONDS
    # The first release named its folders by a hash alone.
    kernels = (
        folder.glob(pattern) for pattern in ("kernels_*/annealing.*", "pricing_*/labelling.*")
    )
    return bool(re.fullmatch("[0-9a-f]{16}", folder.name)) and any(map(any, kernels))


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
