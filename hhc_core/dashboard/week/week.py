"""The Week page: one week of a standing week, planned as a whole."""

import datetime

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common import aim, readiness, solving
from hhc_core.dashboard.common.day_bar import day_bar
from hhc_core.dashboard.common.week_view import WeekView, week_view
from hhc_core.dashboard.week import changes, figures, planning, printing, questions, state
from hhc_core.model.aims import as_new_week
from hhc_core.model.text.dates import week_of
from hhc_core.model.text.sentences import counted, weekdays_named
from hhc_core.model.week.recurrence import occurs
from hhc_core.store.store import Stored


def page(stored: Stored) -> None:
    if not (stored.entry.is_week or stored.entry.week):
        _offer_a_week(stored)
        return
    standing = session.store().load(stored.entry.week) if stored.entry.week else stored
    with day_bar(standing):
        if st.button("Edit the week", icon=":material/edit:"):
            session.go_to("edit", standing.entry.id)
    with st.container(horizontal=True, vertical_alignment="center"):
        view = week_view(standing.entry.id, _chosen_date(standing, stored.entry.week_date))
        st.space("stretch")
        planning.controls(standing, view)
    solving.progress(standing.entry.id)
    with st.container():
        ui.text(aim.summary(standing), muted=True)
        readiness.what_is_missing(standing, readiness.findings(standing.day))
        state.cautions(view)
    state.cards(view)
    with st.container():
        state.verdict(view)
        changes.last_step(view, standing.undoes)
    if view.stored.planned:
        part = st.segmented_control(
            "Show", list(_PARTS), default="Figures", required=True, label_visibility="collapsed"
        )
        _PARTS[part](view)


def _figures(view: WeekView) -> None:
    figures.show(view.stored.as_planned, view.stored.plan)


def _printing(view: WeekView) -> None:
    if view.out_of_date:
        dates = weekdays_named(view.out_of_date)
        ui.note("warning", f"These documents show {dates} as planned, without the changes since.")
    printing.show(view.stored.as_planned, view.stored.plan, view.stored.entry.name)


def _questions(view: WeekView) -> None:
    questions.show(view.stored, planning.seconds(view))


_PARTS = {"Figures": _figures, "Questions": _questions, "Print": _printing}


def _chosen_date(standing: Stored, opened: datetime.date | None) -> datetime.date:
    state, key = st.session_state, f"week-of-{standing.entry.id}"
    usual = opened or _first_date_with_visits(standing)
    state.setdefault(key, usual)

    def turn(days: int) -> None:
        state[key] = (state[key] or usual) + datetime.timedelta(days)

    with st.container(horizontal=True, gap="xxsmall", width="content"):
        st.button("Week before", icon=":material/chevron_left:", on_click=turn, args=(-7,))
        chosen = st.date_input(
            "The week of",
            key=key,
            format="YYYY-MM-DD",
            width=130,
            label_visibility="collapsed",
            persist_state="session",
        )
        st.button("Next week", icon=":material/chevron_right:", on_click=turn, args=(7,))
    return chosen or usual


def _offer_a_week(stored: Stored) -> None:
    ui.title(
        "The standing week", "Visits and shifts that come back, with leave and hospital stays."
    )
    store = session.store()
    for entry in store.entries():
        if entry.is_week:
            with st.container(border=True, horizontal=True, vertical_alignment="center"):
                ui.text(counted(entry.cares, "standing visit"), lead=entry.name)
                if st.button("Open", key=f"week-{entry.id}"):
                    session.go_to("week", entry.id)
    ui.text(
        "Import a list with weekdays or dates, or let the open day repeat and then set "
        "each visit's weekdays."
    )
    with st.container(horizontal=True):
        if st.button("Make a week from the open day", type="primary"):
            name, day = f"Week from {stored.entry.name}", as_new_week(stored.day)
            session.go_to("week", store.create(name, day, "Made from a day", is_week=True))
        if st.button("Import a list"):
            session.go_to("imports")


def _first_date_with_visits(week: Stored) -> datetime.date:
    today, cares = datetime.date.today(), week.day.cares
    if any(occurs(care, date) for date in week_of(today) for care in cares):
        return today
    firsts = sorted(care.first_date for care in cares if care.first_date)
    return next((date for date in firsts if date > today), firsts[-1] if firsts else today)
