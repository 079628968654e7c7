"""The decorators that make functions kernels.

Kernels allocate nothing, so they need neither reference counts nor Python's lock.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba import types
from numba.core.caching import CompileResultCacheImpl, FunctionCache, InTreeCacheLocator
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

from hhc_core.solving.numba_tools.cache import cache_folder
from hhc_core.solving.numba_tools.linking import EntryCompiler, compile_fragment

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_is_translated: dict[Callable[..., Any], bool] = {}


class _Locator(InTreeCacheLocator):
    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)

    def get_cache_path(self) -> str:
        return str(cache_folder())

    def get_source_stamp(self) -> int:
        return 0  # The folder's name already says which source this is.


class _CacheFiles(CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(FunctionCache):
    _impl_class = _CacheFiles

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba's own would first import all that it can compile, and SciPy with it.

        That is a third of a small solve's time, and these kernels need none of it.
        """
        with suppress(OSError):
            return self._load_overload(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):  # Without a cache the kernels still run.
            super().save_overload(signature, result)


def entry(function: Function) -> Function:
    """A kernel that Python calls. Its machine code, with all that it calls, is cached on disk."""
    dispatcher: Any = numba.njit(nogil=True, pipeline_class=EntryCompiler, **_OPTIONS)(function)
    dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def kernel(function: Function) -> Function:
    """Compiled where a kernel calls it, and plain Python where Python does."""
    return _callable_from_kernels(function, is_inlined=False)


def inlined(function: Function) -> Function:
    """A kernel that is small or has one caller, so that a call would cost more than a copy."""
    return _callable_from_kernels(function, is_inlined=True)


def share_translated() -> float:
    """Of the kernels that this process has imported, the share that it has compiled."""
    return sum(list(_is_translated.values())) / max(1, len(_is_translated))


def _callable_from_kernels(function: Function, *, is_inlined: bool) -> Function:
    """Unlike `register_jitable`, this compiles no extra copy for each constant argument."""
    _is_translated[function] = False

    @cache
    def compiled(argument_types: tuple[Any, ...]) -> Any:
        result = compile_fragment(function, argument_types, is_inlined=is_inlined)
        _is_translated[function] = True
        return result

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
