"""How kernels are compiled, and where their machine code is kept.

Kernels allocate nothing, so they need neither reference counts nor Python's lock.
"""

import hashlib
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


def entry(function: Function) -> Function:
    """A kernel that Python calls. Its machine code, with all that it calls, is cached on disk."""
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder(function.__module__))
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compiled where a kernel calls it, and plain Python where Python does."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A kernel that is small or has one caller, so that a call would cost more than a copy."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))


@cache
def cache_folder(module: str) -> Path:
    """Named after the whole package's source: numba misses a change in a callee's file."""
    folders = (Path(str(sys.modules[module].__file__)).parent, Path(__file__).parent)
    sources = b"".join(file.read_bytes() for f in folders for file in sorted(f.glob("*.py")))
    root = cast(Any, numba.config).CACHE_DIR or platformdirs.user_cache_dir("hhc-planner")
    return Path(root, hashlib.sha256(sources).hexdigest()[:16])
