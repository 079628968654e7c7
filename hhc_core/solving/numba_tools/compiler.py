"""How kernels are compiled.

Kernels allocate nothing, so they need neither reference counts nor Python's lock.
"""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core.caching import FunctionCache
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from hhc_core.solving.numba_tools.cache import cache_folder
from hhc_core.solving.numba_tools.linking import EntryCompiler, compile_fragment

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
        dispatcher: Any = numba.njit(nogil=True, pipeline_class=EntryCompiler, **_OPTIONS)(function)
        dispatcher._cache = _QuickCache(function)
        return cast(Function, dispatcher)
    finally:
        config.CACHE_DIR = usual


def kernel(function: Function) -> Function:
    """Compiled where a kernel calls it, and plain Python where Python does."""
    return _callable_from_kernels(function, is_inlined=False)


def inlined(function: Function) -> Function:
    """A kernel that is small or has one caller, so that a call would cost more than a copy."""
    return _callable_from_kernels(function, is_inlined=True)


def _callable_from_kernels(function: Function, *, is_inlined: bool) -> Function:
    """Unlike `register_jitable`, this compiles no extra copy for each constant argument."""

    @cache
    def compiled(argument_types: tuple[Any, ...]) -> Any:
        return compile_fragment(function, argument_types, is_inlined=is_inlined)

    class Typing(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], _named: Any) -> Any:
            return compiled(tuple(map(types.unliteral, arguments))).signature

    infer_global(function, types.Function(Typing))

    @lower_builtin(function, types.VarArg(types.Any))
    def call(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        callee = compiled(signature.args)
        context.add_linking_libs([callee.library])
        return context.call_internal(builder, callee.fndesc, signature, values)

    return function
