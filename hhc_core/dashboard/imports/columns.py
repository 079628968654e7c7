"""The Import page's part for one sheet: what it lists, and what each of its columns means."""

from dataclasses import replace
from typing import Any

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.imports.importer import SourceSheet
from hhc_core.imports.layout import Layout, fingerprint, headers_of, propose, questions
from hhc_core.imports.meanings import LABELS, MEANINGS_OF

_KINDS = {"visits": "Visits", "staff": "Staff", "patients": "Patients", "": "Nothing to import"}
_COLUMNS_A_LINE = 6


def corrected(source: SourceSheet, number: int) -> SourceSheet | None:
    """Draws the proposal, and returns the source as the user has it. None is to be ignored."""
    if source.layout is None:
        ui.text("is a table in the planner's own format.", lead=source.name)
        return source
    layout = _remembered(source) or source.layout
    key = f"layout-{number}-{hash(str(source.grid[:30]))}"
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            ui.heading(source.name)
            kind = st.selectbox(
                "It lists",
                _KINDS,
                list(_KINDS).index(layout.kind),
                _KINDS.__getitem__,
                f"{key}-kind",
                width=200,
            )
            header = (
                st.number_input(
                    "Header row",
                    1,
                    len(source.grid),
                    layout.header + 1,
                    key=f"{key}-header",
                    width=140,
                )
                - 1
            )
        if not kind:
            return None
        if (kind, header) != (layout.kind, layout.header):
            layout = propose(source.name, source.grid, header, kind)
        layout = replace(layout, meanings=_meanings(source, layout, f"{key}-{kind}-{header}"))
        for question in questions(source.grid, layout):
            ui.note("warning", question.text)
            answers, known = dict(question.answers), getattr(layout, question.field)
            index = list(answers).index(known) if known in answers else None
            answer: Any = st.radio(
                "Which is it?",
                answers,
                index,
                answers.__getitem__,
                f"{key}-{question.field}",
                horizontal=True,
            )
            if answer is None:
                st.stop()
            layout = replace(layout, **{question.field: answer})
    return replace(source, layout=layout)


def remember(sources: list[SourceSheet]) -> None:
    store = session.store()
    layouts = {fingerprint(s.grid, s.layout.header): vars(s.layout) for s in sources if s.layout}
    store.prefer("layouts", store.preference("layouts", {}) | layouts)


def _remembered(source: SourceSheet) -> Layout | None:
    known = session.store().preference("layouts", {})
    assert source.layout
    for header in dict.fromkeys(
        [source.layout.header, *(kept["header"] for kept in known.values())]
    ):
        if header < len(source.grid) and (kept := known.get(fingerprint(source.grid, header))):
            return Layout(**kept | {"header": header, "meanings": tuple(kept["meanings"])})
    return None


def _meanings(source: SourceSheet, layout: Layout, key: str) -> tuple[str, ...]:
    options, rows = ("", *MEANINGS_OF[layout.kind]), source.grid[layout.header + 1 :]
    chosen = []
    for place, header in enumerate(headers_of(source.grid, layout.header)):
        if place % _COLUMNS_A_LINE == 0:
            line = st.columns(_COLUMNS_A_LINE, vertical_alignment="bottom")
        example = next((row[place] for row in rows if place < len(row) and row[place].strip()), "")
        with line[place % _COLUMNS_A_LINE], st.container(gap="xxsmall"):
            ui.text(example[:22], lead=header[:40] or "No header", muted=True)
            chosen.append(
                st.selectbox(
                    f"Meaning of column {place + 1}",
                    options,
                    options.index(layout.meanings[place]),
                    lambda meaning: LABELS.get(meaning, "Not used"),
                    f"{key}-{place}",
                    label_visibility="collapsed",
                )
            )
    return tuple(chosen)
