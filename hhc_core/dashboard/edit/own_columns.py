"""Offers to put a user's own column to use, where its name has come to mean something."""

from functools import partial

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.edit.saving import Saver, savers
from hhc_core.model.editing.own_columns import UsableColumn, start_using, usable_columns
from hhc_core.model.text.sentences import counted, row_label
from hhc_core.store.store import Stored


def offer(stored: Stored) -> None:
    with st.container():  # Always there, so that the offer shifts no widget's identity.
        if found := list(usable_columns(stored.day)):
            title = f"The planner can now use {counted(len(found), 'column')} of your own"
            with st.expander(title, icon=":material/lightbulb:"):
                for number, usable in enumerate(found):
                    _preview(stored, usable, f"own-{number}")


def _preview(stored: Stored, usable: UsableColumn, key: str) -> None:
    column = usable.column
    ui.text(
        f"in {usable.table} has no effect so far. It can become “{column.label}”. {column.help}",
        lead=usable.header,
    )
    ui.table(
        ("For", "You wrote", "It becomes"),
        (
            (
                row_label(stored.day, cell.row),
                cell.text,
                f"Not used. {cell.objection}" if cell.objection else column.write(cell.value),
            )
            for cell in usable.cells
        ),
    )
    with st.container(horizontal=True):
        for label, saver in savers(stored, "Use this column").items():
            st.button(label, f"{key}-{label}", on_click=session.attempt, args=(_use, saver, usable))


def _use(saver: Saver, usable: UsableColumn) -> None:
    change = partial(start_using, table=usable.table, header=usable.header)
    saver(f"Began to use {usable.header}", change, None)
    session.redraw_forms()
