"""A widget for each kind of cell. Each returns a function that reads the cell's text back."""

import math
import zoneinfo
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import streamlit as st

from hhc_core.dashboard.edit.times import minutes_of, time_of
from hhc_core.model.day import Day
from hhc_core.model.schema import cells
from hhc_core.model.schema.columns import Column
from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.text.dates import WEEKDAY_NAMES
from hhc_core.model.text.sentences import care_label

Reader = Callable[[], str]

_CHOICE_WORDS: dict[object, str] = {
    "sync": "Synchronised: all or none, with a set delay",
    "gap": "Spaced, from start to start",
    "after": "One after the end of the other",
    "no_overlap": "Never at the same time",
    "same_worker": "By the same worker",
    "different_worker": "By different workers",
    "all_or_none": "All of them or none, at any times",
    "weekly": "Every week",
    "fortnightly": "Every second week",
    1: "1, the highest",
    2: "2, normal",
    3: "3, the lowest",
}


@dataclass(frozen=True)
class Field:
    day: Day
    column: Column
    values: dict[str, Any]  # The whole row.
    form: str

    @property
    def key(self) -> str:
        return f"{self.form}-{self.column.attribute}"

    @property
    def value(self) -> Any:
        return self.values[self.column.attribute]

    @property
    def shared(self) -> dict[str, Any]:
        return {"label": self.column.label, "key": self.key, "help": self.column.help}

    def read(self, convert: Callable[[Any], Any] = lambda value: value) -> Reader:
        return lambda: (
            "" if (now := st.session_state[self.key]) is None else self.column.write(convert(now))
        )


def skills_in_use(day: Day) -> list[str]:
    named = [skill for worker in day.workers for skill in worker.skills]
    named += [skill for row in day.skills for skill in (row.id, *row.covers)]
    named += [skill for care in day.cares for person in care.skills for skill in person]
    return [*sorted(set(named) - {cells.ANY_SKILL}, key=str.casefold), cells.ANY_SKILL]


def draw(field: Field) -> Reader:
    kind, value = field.column.kind, field.value
    match kind:
        case cells.Flag():
            st.checkbox(value=value, **field.shared)
        case cells.Choice():
            words = _CHOICE_WORDS
            st.selectbox(
                options=kind.options,
                index=kind.options.index(value),
                format_func=lambda o: words.get(o, o),
                **field.shared,
            )
        case cells.Date():
            st.date_input(value=value, format="YYYY-MM-DD", **field.shared)
        case cells.Weekdays():
            names = WEEKDAY_NAMES.__getitem__
            st.pills(
                options=range(7),
                default=list(value),
                format_func=names,
                selection_mode="multi",
                **field.shared,
            )
        case cells.TimeZone():
            zones = sorted({*_time_zones(), *filter(None, [value])})
            st.selectbox(options=zones, index=zones.index(value) if value else None, **field.shared)
        case cells.TeamSkills():
            return _team(field)
        case cells.TeamWorkers():
            return _crew(field)
        case cells.Clock() if _fits_a_time_field(field):
            return _clock(field)
        case cells.Number() if value != math.inf:
            st.session_state.setdefault(field.key, None if value is None else float(value))
            step = 1e-4 if field.column.attribute in ("lat", "lon") else 1.0
            st.number_input(
                value=None, step=step, format="%.6f" if step < 1 else "%g", **field.shared
            )
        case _ if field.column.refers_to:
            _picker(field)
        case _:
            box = st.text_area if isinstance(kind, cells.Text) and kind.long else st.text_input
            hint = "14:00-15:00; 17:00-18:00" if isinstance(kind, cells.Windows) else None
            box(value=field.column.write(value), placeholder=hint, **field.shared)
            return lambda: str(st.session_state[field.key])
    return field.read()


@cache
def _time_zones() -> set[str]:
    return zoneinfo.available_timezones()


def _options(day: Day, tables: tuple[str, ...]) -> dict[str, str]:
    """Ids, and the words for each."""
    if tables == ("skills",):
        return {skill: skill for skill in skills_in_use(day)}
    if tables == ("cares",):
        return {care: care_label(day, care) for care in day.care}
    home = "Home of " * ("places" in tables)
    order = ("places", "workers", "patients") if "workers" in tables else tables
    return {
        site.id: f"{home * (table == 'workers')}{site.label}{f' ({site.id})' * bool(site.name)}"
        for table in sorted(tables, key=order.index)
        for site in getattr(day, table)
    }


def _picker(field: Field) -> None:
    words, value = _options(field.day, field.column.refers_to), field.value
    shared = field.shared
    shared.update(options=list(words), format_func=lambda id_: words.get(id_, id_))
    if isinstance(field.column.kind, cells.Names):
        is_skills = field.column.refers_to == ("skills",)
        st.multiselect(
            default=list(value or ()), accept_new_options=is_skills, select_all=False, **shared
        )
    else:
        st.session_state.setdefault(field.key, value or None)
        st.selectbox(index=None, **shared)


def _fits_a_time_field(field: Field) -> bool:
    if field.value is None:
        return True
    start = field.values[field.column.not_before] if field.column.not_before else 0
    limit = start + DAY_MINUTES * (1 if field.column.not_before else 2)
    return bool(field.value < limit and field.value % 1 == 0 and start < 2 * DAY_MINUTES)


def _clock(field: Field) -> Reader:
    """An end needs no day of its own: it follows its start."""
    if field.column.required:
        st.time_input(value=time_of(field.value), step=60, **field.shared)
    else:  # Only a field whose default is blank can be cleared.
        st.session_state.setdefault(
            field.key, None if field.value is None else time_of(field.value)
        )
        st.time_input(value=None, step=60, **field.shared)
    is_next_day = (field.value or 0) >= DAY_MINUTES
    works_nights = any(DAY_MINUTES < worker.shift_end < math.inf for worker in field.day.workers)
    key = f"{field.key}-next-day"
    if not field.column.not_before and (works_nights or is_next_day):
        st.checkbox("After midnight", is_next_day, key=key)
    return field.read(
        lambda time: minutes_of(time) + DAY_MINUTES * st.session_state.get(key, False)
    )


def _people(field: Field) -> range:
    return range(max(2, len(field.values["skills"] or ()) + 1))


def _team(field: Field) -> Reader:
    needs, options = field.value or (), skills_in_use(field.day)
    with st.container(horizontal=True):
        for person in _people(field):
            st.multiselect(
                f"Person {person + 1} needs" if person else "Needs",
                options,
                list(needs[person]) if person < len(needs) else [],
                key=f"{field.key}-{person}",
                placeholder="Nobody else" if person else "A skill, or “any”",
                help="One person must have all of these skills. A team starts together.",
                accept_new_options=True,
                select_all=False,
            )
    keys = [f"{field.key}-{person}" for person in _people(field)]
    return lambda: field.column.write(
        [st.session_state[key] for key in keys if st.session_state[key]]
    )


def _crew(field: Field) -> Reader:
    words = _options(field.day, ("workers",))
    keys = [f"{field.key}-{person}" for person in _people(field)]
    with st.container(horizontal=True):
        for person, key in enumerate(keys):
            st.session_state.setdefault(
                key, (field.value[person] or None) if person < len(field.value) else None
            )
            label = f"Person {person + 1} is" if person else "Pre-assigned to"
            st.selectbox(label, list(words), None, words.__getitem__, key=key, placeholder="Anyone")
    return lambda: field.column.write(
        cells.TeamWorkers.trimmed(tuple(st.session_state[key] or "" for key in keys))
    )
