"""A column's definition, which drives reading, writing, validation, the editors and the docs."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields, replace
from functools import cache
from typing import Any

from hhc_core.model.schema.cells import CellKind, tidy
from hhc_core.model.text.dates import AmbiguousError


@dataclass(frozen=True)
class Column:
    kind: CellKind
    label: str
    help: str
    default: Any = MISSING
    refers_to: tuple[str, ...] = ()  # The tables whose ids this column names.
    not_before: str = ""  # The column that holds the start of this end.
    # "week" is for standing weeks alone, and "kept" is set by the product, not in a form.
    group: str = ""
    # The version of the store that first had it. Users may have older columns of the same name.
    since: int = 0
    header: str = ""
    attribute: str = ""

    @property
    def required(self) -> bool:
        return self.default is MISSING

    def read(self, text: str) -> Any:
        """The value of a cell. Raises ValueError with a sentence for the user."""
        text = tidy(text)
        if not text:
            if self.required:
                raise ValueError("This cell is empty, and it is required.")
            return self.default
        try:
            return self.kind.parse(text)
        except AmbiguousError:
            raise
        except ValueError:
            raise ValueError(f"Expected {self.kind.expected}, but found “{text[:60]}”.") from None

    def write(self, value: Any) -> str:
        return "" if value is None else self.kind.show(value)


def column(kind: CellKind, label: str, help: str, default: Any = MISSING, **more: Any) -> Any:
    """A dataclass field that is also a column of its table."""
    return field(default=default, metadata={"column": Column(kind, label, help, default, **more)})


def _columns_of(row_type: type) -> tuple[Column, ...]:
    defined = [(f.name, f.metadata["column"]) for f in fields(row_type) if f.metadata]
    defined.sort(key=lambda entry: entry[1].group)
    return tuple(replace(c, attribute=name, header=c.header or name) for name, c in defined)


columns_of: Callable[[type], tuple[Column, ...]] = cache(_columns_of)
