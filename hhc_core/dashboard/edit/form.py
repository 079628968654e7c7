"""The form for one row of any table, drawn from the table's column definitions."""

from collections.abc import Callable, Mapping
from dataclasses import MISSING
from typing import Any

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.dashboard.edit import fields
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema.columns import Column, columns_of
from hhc_core.model.tables import (
    Absence,
    Care,
    Constraint,
    Patient,
    Pause,
    Place,
    Settings,
    Shift,
    Skill,
    Worker,
    make_row,
)
from hhc_core.store.store import Stored

_POSITION = "lat lon x y"
_RECURRENCE = ("weekdays", "repeats first_date last_date")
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
        [
            "patient name",
            "skills",
            "duration earliest_start latest_start",
            *_RECURRENCE,
            "priority id",
            "active",
        ],
        ["worker", "other_windows max_late"],
    ),
    Pause: (["worker id", "duration earliest_start latest_start", "place", *_RECURRENCE], []),
    Shift: (["worker id", "shift_start shift_end", *_RECURRENCE], []),
    Absence: (["who id", "first_date last_date", "notes"], []),
    Constraint: (["kind", "cares", "min_minutes max_minutes", "active"], []),
    Settings: (
        [
            "date timezone",
            "traffic_factor parking_minutes",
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
    stored: Stored,
    row_type: type,
    values: dict[str, Any],
    key: str,
    saves: Mapping[str, Callable[[Any], None]],
) -> None:
    """Each of `saves` is a button. It gets the new row, and may raise InputError."""
    day, entry = stored.day, stored.entry
    hidden = {"continues", *(("lat", "lon") if day.is_planar else ("x", "y"))}
    hidden |= {"date"} if entry.is_week or entry.week else set()
    groups = ("", "week") if entry.is_week else ("",)
    columns = {
        c.attribute: c
        for c in columns_of(row_type)
        if c.group in groups and c.attribute not in hidden
    }
    readers: dict[Column, fields.Reader] = {}

    def draw(lines: list[str]) -> None:
        for line in lines:
            shown = [columns[name] for name in line.split() if name in columns]
            for place, column in zip(st.columns(len(shown)) if shown else (), shown, strict=True):
                with place:
                    readers[column] = fields.draw(fields.Field(day, column, values, key))

    main, folded = _LAYOUTS[row_type]
    folded = [*folded, *(name for name in columns if name not in " ".join(main + folded).split())]
    with st.form(key, border=False):
        draw(main)
        if folded:
            with st.expander("More"):
                draw(folded)
        with st.container(horizontal=True):
            for number, (label, save) in enumerate(saves.items()):
                st.form_submit_button(
                    label,
                    type="secondary" if number else "primary",
                    on_click=session.attempt,
                    args=(_submit, row_type, values, readers, save),
                )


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
