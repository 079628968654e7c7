"""The Week page: a standing week's dates, planned and summed up."""

import datetime
from functools import partial

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common import readiness, solving
from hhc_core.dashboard.common.day_bar import day_bar
from hhc_core.dashboard.runtime import jobs
from hhc_core.dashboard.week import figures, printing
from hhc_core.model.aims import as_new_week
from hhc_core.model.left_out import required_left_out
from hhc_core.model.text.dates import week_of
from hhc_core.model.text.sentences import counted
from hhc_core.model.week.recurrence import occurs
from hhc_core.model.week.standing import day_on
from hhc_core.model.week.whole import WeekPlan, week_on
from hhc_core.solving.options import Options
from hhc_core.store.store import Stored
from hhc_core.store.weeks import Weeks


def page(stored: Stored) -> None:
    if not (stored.entry.is_week or stored.entry.week):
        _offer_a_week(stored)
        return
    store = session.store()
    week = store.load(stored.entry.week) if stored.entry.week else stored
    with day_bar(week):
        if st.button("Edit the week", icon=":material/edit:"):
            session.go_to("edit", week.entry.id)
        usual = stored.entry.week_date or _first_date_with_visits(week)
        st.session_state.setdefault(key := f"week-of-{week.entry.id}", usual)
        chosen = st.date_input(
            "The week of",
            key=key,
            format="YYYY-MM-DD",
            width=130,
            label_visibility="collapsed",
            persist_state="session",
        )
        dates = week_of(chosen or usual)
        is_busy = bool(jobs.running(week.entry.id))
        arguments = (_plan, week.entry.id, dates)
        st.button(
            "Plan the week",
            type="primary",
            icon=":material/route:",
            disabled=is_busy or not week.day.workers,
            on_click=session.attempt,
            args=arguments,
        )
    solving.progress(week.entry.id)
    with st.container():
        readiness.what_is_missing(week, readiness.findings(week.day))
    weeks, days = Weeks(store), {}
    for date, entry in weeks.days(week.entry.id).items():
        if date in dates:
            weeks.follow(entry)
            days[date] = store.load(entry.id)
    for column, date in zip(st.columns(7, gap="xsmall"), dates, strict=True):
        with column.container(border=True, height="stretch"):
            _card(week, date, days.get(date))
    _figures(week, dates, days)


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
            day = as_new_week(stored.day)
            session.go_to(
                "week",
                store.create(
                    f"Week from {stored.entry.name}", day, "Made from a day", is_week=True
                ),
            )
        if st.button("Import a list"):
            session.go_to("imports")


def _first_date_with_visits(week: Stored) -> datetime.date:
    today, cares = datetime.date.today(), week.day.cares
    if any(occurs(care, date) for date in week_of(today) for care in cares):
        return today
    firsts = sorted(care.first_date for care in cares if care.first_date)
    return next((date for date in firsts if date > today), firsts[-1] if firsts else today)


def _card(week: Stored, date: datetime.date, stored: Stored | None) -> None:
    day = (
        stored.day
        if stored
        else session.remembered(
            f"day-{date.weekday()}", (week.day, date), partial(day_on, week.day, date)
        )
    )
    ui.heading(f"{date:%a} {date.day} {date:%b}")
    ui.text(f"{counted(len(day.active_cares), 'visit')}\n{len(day.on_duty)} on duty")
    if not (stored and stored.plan):
        ui.badge("info", "Not planned" if day.active_cares else "Nothing to plan")
    elif stored.entry.is_stale:
        ui.badge("warning", "Out of date")
    elif left_out := required_left_out(stored.planned_day or day, stored.plan):
        ui.badge("error", f"{len(left_out)} left out")
    else:
        ui.badge("good", "Planned")
    if st.button("Open", key=f"open-{date}"):
        session.go_to("plan", Weeks(session.store()).open_day(week.entry.id, date))


def _plan(week: int, dates: list[datetime.date]) -> None:
    weeks, options = (
        Weeks(session.store()),
        Options(time_limit=session.store().preference("time_limit", 10)),
    )

    def work(job: jobs.Job) -> None:
        for date in dates:
            if not job.stop.is_set():
                job.title = f"Planning {date:%A}"
                weeks.plan_day(week, date, lambda day, earlier: job.solve(day, options, earlier))

    jobs.start(week, "Planning the week", options.time_limit, work)


def _figures(week: Stored, dates: list[datetime.date], days: dict[datetime.date, Stored]) -> None:
    plans = {
        date: (s.planned_day, s.plan)
        for date, s in sorted(days.items())
        if s.plan and s.planned_day
    }
    if not plans:
        return
    whole, plan = week_on(week.day, dates[0], plans), WeekPlan(days={})
    figures.show(whole, plan)
    printing.show(whole, plan, week.entry.name)
