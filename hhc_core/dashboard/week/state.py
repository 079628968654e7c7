"""Each date of the week at a glance, and what needs attention."""

import datetime

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.common.week_view import WeekView
from hhc_core.dashboard.week.planning import needs_repair
from hhc_core.model.left_out import required_left_out
from hhc_core.model.text.sentences import care_label, counted, listed, short_date, weekdays_named
from hhc_core.store.weeks import Weeks


def cards(view: WeekView) -> None:
    for column, date in zip(st.columns(7, gap="xsmall"), view.stored.dates, strict=True):
        with column.container(border=True, height="stretch", gap="xsmall"):
            _card(view, date)


def verdict(view: WeekView) -> None:
    stored = view.stored
    remedy = " “Repair the week” mends that with the fewest changes."
    remedy *= needs_repair(view) and not view.unplanned
    if broken := view.verdict.violations:
        told = (violation.sentence for violation in broken)
        ui.note("error", f"This week's plan breaks {counted(len(broken), 'rule')}:", told)
    if changed := [date for date in view.out_of_date if date in stored.open_dates]:
        ui.note("warning", f"The plan of {weekdays_named(changed)} is out of date.{remedy}")
    if changed := [date for date in view.out_of_date if date in stored.under_way]:
        ui.note(
            "warning",
            f"The plan of {weekdays_named(changed)} is out of date, but under way. "
            "Open it, and press “Repair from now”.",
        )
    if left_out := _left_out(view):
        count = counted(sum(map(len, left_out.values())), "visit")
        told = (f"{date:%A}: {listed(cares)}." for date, cares in left_out.items())
        ui.note("error", f"{count} left out this week. Open a date to see why.", told)
    if missing := view.without_a_date:
        names = (
            f"{care_label(stored.standing, care)}: {counted(count, 'visit')}"
            for care, count in missing.items()
        )
        ui.note("warning", "These are wanted more often than they are planned:", names)
    elif stored.planned and not (broken or left_out or view.out_of_date or view.unplanned):
        ui.text("Checked: the plan keeps every daily and weekly rule.", muted=True)
    if closed := _closed(view):
        ui.text(closed, muted=True)


def cautions(view: WeekView) -> None:
    if found := session.remembered("week-cautions", view, view.stored.cautions):
        ui.note("warning", "Worth a look this week:", (caution.message for caution in found))


def _left_out(view: WeekView) -> dict[datetime.date, list[str]]:
    """Their reasons are long, and are on each date's Plan page."""
    return {
        date: [care_label(day, entry.care) for entry in entries]
        for date, (day, plan) in view.stored.planned.items()
        if (entries := required_left_out(day, plan))
    }


def _closed(view: WeekView) -> str:
    past, under_way = sorted(view.stored.past), sorted(view.stored.under_way)
    if len(past) == len(view.stored.dates):
        return "This week is past, so it is not planned again."
    told = [
        f"{weekdays_named(dates)} {'are' if len(dates) > 1 else 'is'} {what}"
        for dates, what in ((past, "past"), (under_way, "under way"))
        if dates
    ]
    them = "them" if len(past) + len(under_way) > 1 else "it"
    return f"{', and '.join(told)}. Planning the week leaves {them} alone." if told else ""


def _card(view: WeekView, date: datetime.date) -> None:
    day, stored = view.days[date], view.stored
    ui.heading(short_date(date))
    ui.text(f"{counted(len(day.active_cares), 'visit')}\n{len(day.on_duty)} on duty")
    for tone, words in view.badges(date):
        ui.badge(tone, words)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if st.button("Open", key=f"open-{date}"):
            session.go_to("plan", Weeks(session.store()).open_day(stored.entry.id, date))
        if date not in stored.open_dates:
            ui.text("Past" if date in stored.past else "Under way", muted=True)
