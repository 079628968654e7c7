"""How kernels are compiled, and where their machine code is kept."""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compiles a function that allocates nothing, and so needs no reference counts and no lock."""
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(_cache_folder(function.__module__))
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)(function)
    finally:
        config.CACHE_DIR = usual
    return cast(Function, compiled)


@cache
def _cache_folder(module: str) -> Path:
    """Named after the whole package's source: numba misses a change in a callee's file."""
    package = Path(str(sys.modules[module].__file__)).parent
    sources = b"".join(file.read_bytes() for file in sorted(package.glob("*.py")))
    root = cast(Any, numba.config).CACHE_DIR or platformdirs.user_cache_dir("hhc-planner")
    return Path(root, hashlib.sha256(sources).hexdigest()[:16])
