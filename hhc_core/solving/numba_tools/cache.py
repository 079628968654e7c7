"""Where the kernels' machine code is kept."""

import hashlib
import os
import sys
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs

_PROJECT = Path(__file__).parents[3]


@cache
def cache_folder(module: str) -> Path:
    """Named after the whole package's source: numba misses a change in a callee's file."""
    folders = (_PROJECT.joinpath(*module.split(".")).parent, Path(__file__).parent)
    sources = b"".join(file.read_bytes() for f in folders for file in sorted(f.glob("*.py")))
    setting = f"{_PROJECT} {sys.version} {version('numba')}".encode()
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("hhc-planner")
    return Path(root, hashlib.sha256(sources + setting).hexdigest()[:16])
