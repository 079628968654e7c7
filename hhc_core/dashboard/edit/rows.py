"""One table of the Edit page: its rows on the left, and the open row's form on the right."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.base_map import layer, pin
from hhc_core.dashboard.charts.gantt import BROKEN
from hhc_core.dashboard.charts.site_map import site_pins
from hhc_core.dashboard.common import canvases
from hhc_core.dashboard.common.map_clicks import MapClick
from hhc_core.dashboard.edit.form import row_form, values_of
from hhc_core.dashboard.edit.listing import listing
from hhc_core.dashboard.edit.saving import Saver, savers
from hhc_core.dashboard.plan.left_out import slot_button
from hhc_core.geo.addresses.locating import located_on_its_map
from hhc_core.model.day import Day
from hhc_core.model.editing import edits
from hhc_core.model.editing.differences import cell_differences, clash
from hhc_core.model.schema.cautions import table_cautions
from hhc_core.model.tables import SITE_TABLES, TABLES, Site
from hhc_core.model.text.sentences import row_label
from hhc_core.store.store import Stored

_SUGGESTED: dict[str, dict[str, Any]] = {
    "workers": {"shift_start": 8 * 60, "shift_end": 16 * 60},
    "cares": {"duration": 30, "earliest_start": 9 * 60, "latest_start": 10 * 60},
    "pauses": {"duration": 30, "earliest_start": 12 * 60, "latest_start": 13 * 60},
    "shifts": {"shift_start": 8 * 60, "shift_end": 16 * 60},
    "constraints": {"kind": "sync"},
}
_ID_STEMS = {
    "patients": "P",
    "workers": "W",
    "places": "place",
    "cares": "C",
    "pauses": "pause",
    "shifts": "shift",
    "absences": "away",
}


class TableEditor:
    def __init__(self, stored: Stored, table: str) -> None:
        self._stored, self._day, self._table = stored, stored.day, table
        self._rows = getattr(stored.day, table)
        self._noun = table.removesuffix("s")
        self._a_noun = f"{'an' if table == 'absences' else 'a'} {self._noun}"
        self._key = f"open-{stored.entry.id}-{table}"
        self._index = st.session_state[self._key] = self._open_index()
        self._now = None if self._index is None else self._rows[self._index]
        self._row = self._as_opened()
        st.session_state[f"{self._key}-row"] = self._index, self._row, session.forms_drawn()
        # A form is known by what it began from, so that it never shows another row's leftovers.
        self._form = f"form-{stored.entry.id}-{table}-{hash(self._row)}-{session.forms_drawn()}"

    def draw(self) -> None:
        left, right = st.columns([7, 5], gap="medium")
        with right, st.container(border=True):
            self._draw_form()
        with left:
            self._draw_list()
            if self._table in SITE_TABLES:
                self._draw_map()

    def _open_index(self) -> int | None:
        """The open row stays open when someone else adds or deletes one above it."""
        index: int | None = st.session_state.get(self._key)
        was, row, drawn = st.session_state.get(f"{self._key}-row", (None, None, None))
        if row is not None and index == was and self._rows[index : (index or 0) + 1] != (row,):
            ids = [getattr(other, "id", other) for other in self._rows]
            if (id_ := getattr(row, "id", row)) in ids:
                return ids.index(id_)
            if drawn == session.forms_drawn():
                st.toast("The row that you had open has been changed or deleted elsewhere.")
                return None
        return index if index in range(len(self._rows)) else None

    def _as_opened(self) -> Any:
        """What is being typed survives someone else's edit of the row, until it is saved."""
        _, row, drawn = st.session_state.get(f"{self._key}-row", (None, None, None))
        is_same = getattr(row, "id", None) == getattr(self._now, "id", "")
        return row if is_same and drawn == session.forms_drawn() else self._now

    def _draw_list(self) -> None:
        with st.container(horizontal=True):
            st.selectbox(
                f"Open {self._a_noun}",
                range(len(self._rows)),
                None,
                self._label,
                key=self._key,
                placeholder=f"Find {self._a_noun}",
                label_visibility="collapsed",
            )
            st.button(f"New {self._noun}", icon=":material/add:", on_click=self._open, args=(None,))
        key = f"{self._key}-list-{self._index}"

        def on_select() -> None:
            if cells := st.session_state[key]["selection"]["cells"]:
                self._open(cells[0][0])

        height = 215 if self._table in SITE_TABLES else 500
        columns = listing(self._day, self._table)
        st.dataframe(
            columns,
            height=height,
            hide_index=True,
            key=key,
            on_select=on_select,
            selection_mode="single-cell",
        )

    def _label(self, index: int) -> str:
        row = self._rows[index]
        has_name = self._table in SITE_TABLES and row.name
        return f"{row.name} ({row.id})" if has_name else row_label(self._day, row)

    def _open(self, index: int | None) -> None:
        st.session_state[self._key] = index

    def _draw_form(self) -> None:
        row, table, plan = self._now, self._table, self._stored.plan
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.heading(f"New {self._noun}" if row is None else row_label(self._day, row))
            if table == "cares" and row and row.active and plan and row.id not in plan.visits():
                slot_button(self._stored, row.id)
            pressed = bool(row) and st.button("Delete", icon=":material/delete:", type="tertiary")
            if session.is_dialog_open(("delete", self._form, self._stored.entry.revision), pressed):
                self._confirm_deletion(row)
        with st.container(horizontal=True, vertical_alignment="center"):
            if row != self._row:
                told = "; ".join(cell_differences(self._row, row).values())
                ui.note("warning", f"This has changed since you opened it: {told}.")
                st.button("Start again from that", on_click=session.redraw_forms)
        if table == "shifts":
            ui.note(
                "info",
                "A worker who has any shifts works only those. Give one for each working day.",
            )
        suggested = dict(_SUGGESTED.get(table, {}))
        if table in _ID_STEMS:
            suggested["id"] = st.session_state.setdefault(
                f"{self._form}-offered", self._free_id(self._day)
            )
        verb = "Save" if row else f"Add the {self._noun}"
        saves = {
            label: partial(self._save, saver) for label, saver in savers(self._stored, verb).items()
        }
        row_form(
            self._stored,
            TABLES[table],
            values_of(TABLES[table], self._row, suggested),
            self._form,
            saves,
        )

    def _free_id(self, day: Day) -> str:
        week = self._stored.entry.week
        days = (day, session.store().load(week).day) if week else (day,)
        taken = {row.id for own in days for table in _ID_STEMS for row in getattr(own, table)}
        return edits.free_id(_ID_STEMS[self._table], taken)

    def _save(self, saver: Saver, new: Any) -> None:
        old, table, has_id = self._row, self._table, self._table in _ID_STEMS
        if old is None and has_id and new.id == st.session_state[f"{self._form}-offered"]:
            # Someone else may have taken it since it was offered.
            new = replace(new, id=self._free_id(session.store().load(self._stored.entry.id).day))

        def change(day: Day) -> Day:
            if old is None:
                day = edits.add_row(day, table, new)
            elif old in getattr(day, table):
                day = edits.change_row(day, table, old, replace(new, extra=old.extra))
            else:
                same = (r for r in getattr(day, table) if has_id and r.id == old.id)
                raise clash(old, new, next(same, None))
            return located_on_its_map(day) if table in SITE_TABLES else day

        summary = (
            f"{'Added' if old is None else 'Changed'} the {self._noun} {getattr(new, 'id', '')}"
        )
        is_renamed = has_id and old is not None and old.id != new.id
        saver(summary.strip(), change, (table, old.id, new.id) if old and is_renamed else None)
        session.redraw_forms()
        self._tell_cautions(old, new)
        if old is None and table == "cares" and self._stored.plan:
            self._open(len(self._rows))  # Next comes finding it a slot.

    def _tell_cautions(self, old: Any, new: Any) -> None:
        day = session.store().load(self._stored.entry.id).day
        known = {caution.message for caution in table_cautions(self._day)}
        told = [c.message for c in table_cautions(day) if c.message not in known]
        if (
            isinstance(old, Site)
            and old.address not in ("", new.address)
            and old.position
            and day.site[new.id].position == old.position
        ):
            told.append(
                "The address has changed, and the position has not. Click the map, or clear the "
                "latitude and longitude to have it looked up."
            )
        if told:
            session.tell("warning", "Saved, but worth a look:", told)

    def _confirm_deletion(self, row: Any) -> None:
        @st.dialog(f"Delete this {self._noun}?", on_dismiss=session.close_dialog)
        def dialog() -> None:
            day = self._day
            ui.heading(row_label(day, row))
            found = edits.dependents(day, self._table, row)
            for removed, words in (
                (True, "These go with it:"),
                (False, "These no longer name it:"),
            ):
                if told := [
                    row_label(day, entry.row) for entry in found if entry.removed == removed
                ]:
                    ui.note("warning", words, told)
            ui.text(
                "Undo brings everything back." if found else "Nothing depends on it.", muted=True
            )
            if self._stored.entry.week:
                ui.note("info", "“From now on” ends it on every weekday on which it recurs.")
            with st.container(horizontal=True):
                for label, saver in savers(self._stored, "Delete it").items():
                    if st.button(
                        label,
                        type="primary",
                        on_click=session.attempt,
                        args=(self._delete, saver, row),
                    ):
                        session.close_dialog()
                        st.rerun()

        dialog()

    def _delete(self, saver: Saver, row: Any) -> None:
        change = partial(edits.delete_row, table=self._table, row=row)
        saver(f"Deleted {row_label(self._day, row)}", change, None)
        self._open(None)

    def _draw_map(self) -> None:
        day, state = self._day, st.session_state
        keys = [
            f"{self._form}-{axis}" for axis in (("y", "x") if day.is_planar else ("lat", "lon"))
        ]

        def on_click(click: MapClick) -> None:
            if spot := canvases.clicked_position(day, click):
                state.update(zip(keys, spot, strict=True))

        pins, (north, east) = list(site_pins(day)), (state.get(key) for key in keys)
        if north is not None and east is not None:
            pins.append(
                pin((north, east), BROKEN, "Here, once saved", shape="chosen", size=16, z=1000)
            )
        canvases.show_map(day, layer(pins), f"placing-{self._stored.entry.id}", 290, on_click)
        with st.container(horizontal=True, vertical_alignment="center"):
            blank = "Type the first position, add a street map, or switch on the background."
            ui.text(
                blank
                if canvases.is_blank(day)
                else f"Click the map to place the {self._noun}, then save.",
                muted=True,
            )
            canvases.tiles_toggle(day)
