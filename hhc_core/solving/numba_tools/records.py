"""Arrays of records, which kernels read by field name."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

Array = Any  # The type checker cannot see a record's fields.


def record(*integers: str, floats: Sequence[str] = ()) -> np.dtype[Any]:
    fields = [(name, "i8") for name in integers] + [(name, "f8") for name in floats]
    return np.dtype(fields, align=True)


def blank(count: int, dtype: np.dtype[Any]) -> Array:
    return np.zeros(count, dtype).view(np.recarray)


def table(dtype: np.dtype[Any], rows: Sequence[Mapping[str, float]]) -> Array:
    """A field that a row does not name is 0."""
    values = [tuple(row.get(name, 0) for name in dtype.names or ()) for row in rows]
    return np.array(values, dtype).view(np.recarray)
