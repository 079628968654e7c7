"""The form for one row of any table, drawn from the table's column definitions."""

from collections.abc import Callable
from dataclasses import MISSING
from typing import Any

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.dashboard.editor import fields
from hhc_core.model.columns import Column, columns_of
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import (
    Care,
    Constraint,
    Patient,
    Pause,
    Place,
    Settings,
    Skill,
    Worker,
    make_row,
)

_POSITION = "lat lon x y"
# The columns on each line. Those of the second list are folded away, and any not named join them.
_LAYOUTS: dict[type, tuple[list[str], list[str]]] = {
    Patient: (["name id", "address phone", _POSITION], ["usual_workers banned_workers"]),
    Worker: (
        ["name id", "skills transport", "shift_start shift_end", _POSITION, "active"],
        ["address phone", "start_place end_place", "max_overtime travel_cost"],
    ),
    Place: (["name id", "address", _POSITION], []),
    Skill: (["id", "covers"], []),
    Care: (
        ["patient name", "skills", "duration earliest_start latest_start", "priority id", "active"],
        ["worker", "other_windows max_late"],
    ),
    Pause: (["worker id", "duration earliest_start latest_start", "place"], []),
    Constraint: (["kind", "cares", "min_minutes max_minutes", "active"], []),
    Settings: (
        [
            "date timezone traffic_factor",
            "late_weight worst_late_weight overtime_weight",
            "continuity_weight balance_weight",
        ],
        [],
    ),
}


def values_of(row_type: type, row: Any, suggested: dict[str, Any]) -> dict[str, Any]:
    if row is not None:
        return {column.attribute: getattr(row, column.attribute) for column in columns_of(row_type)}
    return {
        c.attribute: None if c.default is MISSING else c.default for c in columns_of(row_type)
    } | suggested


def row_form(
    day: Day,
    row_type: type,
    values: dict[str, Any],
    key: str,
    button: str,
    save: Callable[[Any], None],
) -> None:
    """`save` gets the new row, and may raise InputError."""
    hidden = ("lat", "lon") if day.is_planar else ("x", "y")
    columns = {c.attribute: c for c in columns_of(row_type) if c.attribute not in hidden}
    readers: dict[Column, fields.Reader] = {}

    def draw(lines: list[str]) -> None:
        for line in lines:
            shown = [columns[name] for name in line.split() if name in columns]
            for place, column in zip(st.columns(len(shown)), shown, strict=True):
                with place:
                    readers[column] = fields.draw(fields.Field(day, column, values, key))

    main, folded = _LAYOUTS[row_type]
    folded = [*folded, *(name for name in columns if name not in " ".join(main + folded).split())]
    with st.form(key, border=False):
        draw(main)
        if folded:
            with st.expander("More"):
                draw(folded)
        arguments = (_submit, row_type, values, readers, save)
        st.form_submit_button(button, type="primary", on_click=session.attempt, args=arguments)


def _submit(
    row_type: type,
    values: dict[str, Any],
    readers: dict[Column, fields.Reader],
    save: Callable[[Any], None],
) -> None:
    typed, faults = dict(values), []
    for column, read in readers.items():
        try:
            typed[column.attribute] = column.read(read())
        except ValueError as error:
            faults.append(Fault(f"{column.label}: {str(error).replace('This cell', 'This field')}"))
    if faults:
        raise InputError(*faults)
    save(make_row(row_type, typed))
