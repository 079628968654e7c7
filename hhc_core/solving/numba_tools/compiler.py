"""How kernels are compiled.

Kernels allocate nothing, so they need neither reference counts nor Python's lock.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.extending import register_jitable

from hhc_core.solving.numba_tools.cache import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class _QuickCache(FunctionCache):
    """Before it loads anything, numba imports all that it can compile, and SciPy with it.

    That is a third of a small solve's time, and these kernels need none of it.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def entry(function: Function) -> Function:
    """A kernel that Python calls. Its machine code, with all that it calls, is cached on disk."""
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder(function.__module__))
    try:
        dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
        dispatcher._cache = _QuickCache(function)
        return cast(Function, dispatcher)
    finally:
        config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compiled where a kernel calls it, and plain Python where Python does.

    Unless it is told otherwise, numba hands `forceinline` down from a caller to all its callees.
    """
    return cast(Function, register_jitable(forceinline=False, **_OPTIONS)(function))


def inlined(function: Function) -> Function:
    """A kernel that is small or has one caller, so that a call would cost more than a copy."""
    return cast(Function, register_jitable(forceinline=True, **_OPTIONS)(function))
