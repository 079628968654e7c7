"""The form for one row of any table, drawn from the table's column definitions."""

from collections.abc import Callable, Collection, Mapping
from contextlib import nullcontext
from dataclasses import MISSING
from typing import Any

import streamlit as st

from hhc_core.dashboard import session, ui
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
_DATES = "repeats first_date last_date"
_RECURRENCE = ("weekdays", _DATES)
# A week takes these from its standing week alone, so on any other day they would do nothing.
_WEEKLY = {"contract_hours", "max_week_hours", "max_days", "face_weight", "regularity_weight"}
_OPEN, _MORE = "", "More"
# The sections of each form, and the columns on each of their lines. All but the first are folded
# away. A column that is not named goes under “More”.
_LAYOUTS: dict[type, dict[str, list[str]]] = {
    Patient: {
        _OPEN: ["name id", "address phone", _POSITION],
        _MORE: ["usual_workers banned_workers"],
    },
    Worker: {
        _OPEN: ["name id", "skills transport", "shift_start shift_end", _POSITION, "active"],
        "Pay": ["hourly_pay day_cost", "cost_per_km", "waiting_is_paid"],
        "Working time": ["max_work max_span", "max_visits max_overtime", "commute_is_work"],
        "Contract and weekly limits": ["contract_hours", "max_week_hours max_days"],
        _MORE: ["address phone", "start_place end_place", "travel_cost"],
    },
    Place: {_OPEN: ["name id", "address", _POSITION]},
    Skill: {_OPEN: ["id", "covers"]},
    Care: {
        _OPEN: [
            "patient name",
            "skills",
            "duration earliest_start latest_start",
            "weekdays",
            "times_a_week min_days_apart",
            _DATES,
            "priority id",
            "active",
        ],
        "Timing": [
            "preferred_start max_late",
            "other_windows",
            "ends_in_window late_after_each_window",
        ],
        _MORE: ["worker", "skip_cost"],
    },
    Pause: {_OPEN: ["worker id", "duration earliest_start latest_start", "place", *_RECURRENCE]},
    Shift: {_OPEN: ["worker id", "shift_start shift_end", *_RECURRENCE]},
    Absence: {_OPEN: ["who id", "first_date last_date", "notes"]},
    Constraint: {_OPEN: ["kind", "cares", "min_minutes max_minutes", "active"]},
    Settings: {
        _OPEN: ["date timezone currency", "break_minutes traffic_factor parking_minutes"],
        "Advanced": [
            "pay_weight waiting_weight continuity_weight balance_weight",
            "face_weight regularity_weight",
            "late_weight worst_late_weight overtime_weight",
            "preferred_weight worst_idle_weight",
        ],
    },
}
_SECTION_NOTES = {
    "Advanced": "A minute of travel costs 1, and these weights say what else costs by that "
    "measure. An aim sets those that come before Lateness.",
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
    hidden = {"continues", "break_after", "min_rest"}  # The last two are set beside the aim.
    hidden |= {"lat", "lon"} if day.is_planar else {"x", "y"}
    hidden |= set() if entry.is_week else _WEEKLY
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

    with st.form(key, border=False):
        for title, lines in _sections(row_type, columns).items():
            with st.expander(title) if title else nullcontext():
                if title in _SECTION_NOTES:
                    ui.text(_SECTION_NOTES[title], muted=True)
                draw(lines)
        with st.container(horizontal=True):
            for number, (label, save) in enumerate(saves.items()):
                st.form_submit_button(
                    label,
                    type="secondary" if number else "primary",
                    on_click=session.attempt,
                    args=(_submit, row_type, values, readers, save),
                )


def _sections(row_type: type, names: Collection[str]) -> dict[str, list[str]]:
    layout = _LAYOUTS[row_type]
    placed = {name for lines in layout.values() for line in lines for name in line.split()}
    more = [*layout.get(_MORE, ()), *(name for name in names if name not in placed)]
    return {
        title: lines
        for title, lines in (layout | {_MORE: more}).items()
        if any(name in names for line in lines for name in line.split())
    }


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
