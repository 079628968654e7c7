"""Which of our columns a header names, and what a user's own column of that name is called."""

import re
from collections.abc import Container
from functools import cache

from hhc_core.model.schema.cells import Minutes
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.tables import Settings
from hhc_core.model.text.vocabulary import folded, without_unit

OWN_MARK = " (own)"
_OTHER_SPELLINGS = {"latitude": "lat", "longitude": "lon", "lng": "lon"}


def column_named(row_type: type, header: str) -> tuple[Column | None, float | None]:
    """The column or setting, however its name is typed, and the minutes in the header's unit."""
    columns = _by_folded_header(row_type)
    if row_type is Settings:  # A setting's name may differ only in letter case and spacing.
        name = re.sub(r"[\s-]+", "_", header.casefold())
        return next((column for column in columns.values() if column.header == name), None), None
    name, unit = without_unit(header)
    if unit and name in columns and isinstance(columns[name].kind, Minutes):
        return columns[name], unit
    return columns.get(_OTHER_SPELLINGS.get(folded(header), folded(header))), None


def marked_as_own(header: str, taken: Container[str]) -> str:
    """A header that no reader takes for one of ours: `hourly_pay (own)`."""
    marked = header + OWN_MARK
    return marked_as_own(marked, taken) if marked in taken else marked


def unmarked(header: str) -> str:
    return header.partition(OWN_MARK)[0]


@cache
def _by_folded_header(row_type: type) -> dict[str, Column]:
    return {folded(column.header): column for column in columns_of(row_type)}
