"""How kernels see their state: as one pointer to a table of bare arrays.

A numba array is seven machine words or more, and a call between kernels would copy all of them for
every array of the state. `bare` turns a NamedTuple of arrays into a pointer to their addresses and
shapes. That makes the kernels faster, and much quicker to compile.

The price is safety. A bare array has `len`, and can be read and written by whole-number indices.

- An index is not checked, and a negative one does not count from the end. A wrong index reads or
  overwrites other memory. With `NUMBA_BOUNDSCHECK=1` it raises IndexError, and a test runs so.
- Strides are ignored, so `bare` refuses an array that is not contiguous in C order.
- The table lives on the stack of the entry that made it, so it must not be returned or stored.
"""

import operator
from typing import Any, TypeVar

from numba import config, types
from numba.core import cgutils
from numba.core.errors import TypingError
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    type_callable,
)

Arrays = TypeVar("Arrays")


def bare(arrays: Arrays) -> Arrays:
    """In an entry, a NamedTuple of contiguous arrays as bare ones. Elsewhere, unchanged."""
    return arrays


class _BareArray(types.Type):
    def __init__(self, dtype: Any, ndim: int) -> None:
        self.dtype, self.ndim = dtype, ndim
        self.index = types.intp if ndim == 1 else types.UniTuple(types.intp, ndim)
        super().__init__(f"bare({dtype}, {ndim}d)")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        return "bare", (self._code,)


class _BareTable(types.Type):
    def __init__(self, arrays: Any) -> None:
        self.fields = list(arrays.fields)
        self.arrays = types.Tuple([_BareArray(array.dtype, array.ndim) for array in arrays])
        super().__init__(f"bare({arrays})")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        return "table", (self._code,)


@register_model(_BareArray)
class _BareArrayModel(models.StructModel):
    def __init__(self, manager: Any, kind: _BareArray) -> None:
        members = [
            ("data", types.CPointer(kind.dtype)),
            ("shape", types.UniTuple(types.intp, kind.ndim)),
        ]
        super().__init__(manager, kind, members)


@register_model(_BareTable)
class _BareTableModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _BareTable) -> None:
        pointer = manager.lookup(kind.arrays).get_value_type().as_pointer()
        pointer.is_bare_table = True
        super().__init__(manager, kind, pointer)


def mark_unchanging(module: Any) -> None:
    """Tells LLVM that no write changes a table, so that it need not read the addresses again."""
    for function in module.functions:
        for argument in function.args:
            if getattr(argument.type, "is_bare_table", False):
                argument.add_attribute("noalias")


@type_callable(bare)
def _type_bare(_context: Any) -> Any:
    def table_type(arrays: Any) -> _BareTable:
        for field, array in zip(arrays.fields, arrays, strict=True):
            if array.layout != "C":
                raise TypingError(f"The array “{field}” is not contiguous.")
        return _BareTable(arrays)

    return table_type


@lower_builtin(bare, types.BaseNamedTuple)
def _make_table(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    table, stripped = signature.return_type, []
    for kind, array, value in zip(
        table.arrays, signature.args[0], cgutils.unpack_tuple(builder, values[0]), strict=True
    ):
        full = context.make_array(array)(context, builder, value)
        thin = context.make_helper(builder, kind)
        thin.data, thin.shape = full.data, full.shape
        stripped.append(thin._getvalue())
    return cgutils.alloca_once_value(builder, context.make_tuple(builder, table.arrays, stripped))


@infer_getattr
class _TableFields(AttributeTemplate):
    key = _BareTable

    def generic_resolve(self, table: _BareTable, field: str) -> Any:
        return table.arrays[table.fields.index(field)] if field in table.fields else None


@lower_getattr_generic(_BareTable)
def _read_field(_context: Any, builder: Any, table: _BareTable, value: Any, field: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, value, 0, table.fields.index(field)))


def _address(context: Any, builder: Any, kind: _BareArray, values: Any) -> Any:
    array = context.make_helper(builder, kind, values[0])
    shape = cgutils.unpack_tuple(builder, array.shape)
    indices = cgutils.unpack_tuple(builder, values[1]) if kind.ndim > 1 else [values[1]]
    offset = context.get_constant(types.intp, 0)
    for size, index in zip(shape, indices, strict=True):
        if config.BOUNDSCHECK:
            cgutils.do_boundscheck(context, builder, index, size)
        offset = builder.add(builder.mul(offset, size), index)
    return builder.gep(array.data, [offset], inbounds=True)


def _operation(function: Any, signature_for: Any) -> None:
    @infer_global(function)
    class Typing(AbstractTemplate):
        def generic(self, arguments: tuple[Any, ...], _named: Any) -> Any:
            return signature_for(arguments[0]) if isinstance(arguments[0], _BareArray) else None


_operation(operator.getitem, lambda array: array.dtype(array, array.index))
_operation(operator.setitem, lambda array: types.none(array, array.index, array.dtype))
_operation(len, lambda array: types.intp(array))


@lower_builtin(operator.getitem, _BareArray, types.Any)
def _read(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    return context.unpack_value(builder, kind.dtype, _address(context, builder, kind, values))


@lower_builtin(operator.setitem, _BareArray, types.Any, types.Any)
def _write(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind = signature.args[0]
    context.pack_value(builder, kind.dtype, values[2], _address(context, builder, kind, values))
    return context.get_dummy_value()


@lower_builtin(len, _BareArray)
def _length(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    shape = context.make_helper(builder, signature.args[0], values[0]).shape
    return builder.extract_value(shape, 0)
