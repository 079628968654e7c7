"""Bare arrays: a pointer and a shape, indexed with no test for negative indices.

A numba array is seven machine words or more, and a call between kernels copies all of them, for
every array of the state. Bare arrays make the search faster and shorten its compilation.
"""

import operator
from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

Arrays = TypeVar("Arrays")


def bare(arrays: Arrays) -> Arrays:
    """In a kernel, a NamedTuple of contiguous arrays as bare ones. Elsewhere, unchanged."""
    return arrays


class _Bare(types.Type):
    def __init__(self, dtype: Any, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        super().__init__(f"bare({dtype}, {ndim}d)")


@register_model(_Bare)
class _BareModel(models.StructModel):
    def __init__(self, manager: Any, kind: _Bare) -> None:
        members = [
            ("data", types.CPointer(kind.dtype)),
            ("shape", types.UniTuple(types.intp, kind.ndim)),
        ]
        super().__init__(manager, kind, members)


@intrinsic
def _strip(typing: Any, arrays: Any) -> Any:
    kinds = [_Bare(array.dtype, array.ndim) for array in arrays]

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        stripped = []
        for kind, array, value in zip(
            kinds, arrays, cgutils.unpack_tuple(builder, values[0]), strict=True
        ):
            full = context.make_array(array)(context, builder, value)
            thin = context.make_helper(builder, kind)
            thin.data, thin.shape = full.data, full.shape
            stripped.append(thin._getvalue())
        return context.make_tuple(builder, signature.return_type, stripped)

    return types.NamedTuple(kinds, arrays.instance_class)(arrays), emit


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = context.make_helper(builder, signature.args[0], values[0])
    shape = cgutils.unpack_tuple(builder, array.shape)
    index = context.cast(builder, values[1], signature.args[1], _index_type(signature.args[0]))
    offset, *inner = cgutils.unpack_tuple(builder, index) if len(shape) > 1 else [index]
    for size, step in zip(shape[1:], inner, strict=True):
        offset = builder.add(builder.mul(offset, size), step)
    return builder.gep(array.data, [offset], inbounds=True)


def _index_type(array: _Bare) -> Any:
    return types.intp if array.ndim == 1 else types.UniTuple(types.intp, array.ndim)


@intrinsic
def _read(typing: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return context.unpack_value(
            builder, array.dtype, _address(context, builder, signature, values)
        )

    return array.dtype(array, index), emit


@intrinsic
def _write(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        context.pack_value(
            builder, array.dtype, values[2], _address(context, builder, signature, values)
        )

    return types.none(array, index, array.dtype), emit


@intrinsic
def _length(typing: Any, array: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_value(context.make_helper(builder, array, values[0]).shape, 0)

    return types.intp(array), emit


_INLINED: dict[str, Any] = {"strict": False, "jit_options": {"forceinline": True, "_nrt": False}}


@overload(bare, **_INLINED)
def _bare(arrays: Any) -> Any:
    return lambda arrays: _strip(arrays)


@overload(operator.getitem, **_INLINED)
def _getitem(array: Any, index: Any) -> Any:
    return (lambda array, index: _read(array, index)) if isinstance(array, _Bare) else None


@overload(operator.setitem, **_INLINED)
def _setitem(array: Any, index: Any, value: Any) -> Any:
    return (
        (lambda array, index, value: _write(array, index, value))
        if isinstance(array, _Bare)
        else None
    )


@overload(len, **_INLINED)
def _len(array: Any) -> Any:
    return (lambda array: _length(array)) if isinstance(array, _Bare) else None
