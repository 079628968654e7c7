"""A table as the Edit page lists it: names in place of ids, and rules as sentences."""

from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.schema import cells
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.tables import SITE_TABLES, TABLES
from hhc_core.model.text.sentences import constraint_sentence


def listing(day: Day, table: str) -> dict[str, list[str]]:
    """Columns that hold only their default are left out."""
    rows = getattr(day, table)
    if table == "constraints":
        return {
            "Active": ["yes" if rule.active else "no" for rule in rows],
            "Rule": [constraint_sentence(day, rule) for rule in rows],
        }
    return {
        column.label: [_text(day, column, getattr(row, column.attribute)) for row in rows]
        for column in sorted(columns_of(TABLES[table]), key=_goes_last)
        if column.required or any(getattr(row, column.attribute) != column.default for row in rows)
    }


def _goes_last(column: Column) -> bool:
    return column.attribute == "notes" or column.group == "kept"


def _text(day: Day, column: Column, value: Any) -> str:
    if not set(column.refers_to) & set(SITE_TABLES):
        return column.write(value)
    separator = " + " if isinstance(column.kind, cells.TeamWorkers) else ", "
    return separator.join(day.site[id_].label for id_ in column.kind.names(value))
