"""The fields of each question about the week."""

import datetime
from collections.abc import Callable

import streamlit as st

from hhc_core.advise.week.questions import (
    LeftOutVisit,
    NewPatient,
    OneMoreWorker,
    TimeOff,
    WeekQuestion,
)
from hhc_core.dashboard import ui
from hhc_core.dashboard.edit.fields import skills_in_use
from hhc_core.dashboard.edit.times import minutes_of
from hhc_core.model.text.clock import end_after
from hhc_core.model.text.dates import WEEKDAY_NAMES
from hhc_core.model.text.sentences import care_label, short_date
from hhc_core.store.stored_week import StoredWeek

# A question with the first date that its answer may change, or None while there is nothing to ask.
Asked = tuple[WeekQuestion, datetime.date] | None

_HOW_TO_ADD_A_PATIENT = (
    "First add the patient and their cares under “Edit the week”. "
    "Switch the cares off there to keep them out of every plan until you have decided."
)


def _date(label: str, dates: list[datetime.date], index: int = 0) -> datetime.date:
    return st.selectbox(label, dates, index, format_func=short_date, width=160)


def _time_off(seen: StoredWeek) -> Asked:
    workers, dates = {w.id: w.label for w in seen.standing.on_duty}, seen.open_dates
    worker = st.selectbox("Who", list(workers), format_func=workers.__getitem__)
    first = _date("First day off", dates)
    rest = [date for date in dates if date >= first]
    last = _date("Last day off", rest, len(rest) - 1)
    return (TimeOff(worker, first, last), dates[0]) if worker else None


def _new_patient(seen: StoredWeek) -> Asked:
    visited = {day.care[c].patient for day, plan in seen.planned.values() for c in plan.visits()}
    waiting = {care.patient for care in seen.standing.cares} - visited
    patients = {p.id: p.label for p in seen.standing.patients if p.id in waiting}
    if not patients:
        ui.text(_HOW_TO_ADD_A_PATIENT, muted=True)
        return None
    patient = st.selectbox(
        "Patient", list(patients), format_func=patients.__getitem__, help=_HOW_TO_ADD_A_PATIENT
    )
    return NewPatient(patient), _date("Visits begin on", seen.open_dates)


def _one_more_worker(seen: StoredWeek) -> Asked:
    skill = st.selectbox(
        "Skill",
        skills_in_use(seen.standing),
        help="They are based and paid like a colleague with that skill.",
        width=150,
    )
    starts, ends = (
        minutes_of(st.time_input(label, datetime.time(hour), step=60, width=110, required=True))
        for label, hour in (("From", 7), ("Until", 15))
    )
    weekdays = st.pills(
        "On",
        range(7),
        default=range(5),
        selection_mode="multi",
        format_func=WEEKDAY_NAMES.__getitem__,
    )
    contract = st.number_input("Contract hours", 0.0, 168.0, step=1.0, format="%g", width=120)
    most = st.number_input("Most hours", 0.0, 168.0, None, step=1.0, format="%g", width=120)
    question = OneMoreWorker(
        shift_start=starts,
        shift_end=end_after(starts, ends),
        skill=skill,
        weekdays=tuple(weekdays),
        contract_hours=contract,
        max_week_hours=most,
    )
    return (question, seen.open_dates[0]) if weekdays else None


def _left_out_visit(seen: StoredWeek) -> Asked:
    labels = {
        LeftOutVisit(date, entry.care): f"{short_date(date)}: {care_label(day, entry.care)}"
        for date, (day, plan) in sorted(seen.planned.items())
        for entry in plan.unassigned
        if date in seen.open_dates
    }
    if not labels:
        ui.text("No visit is left out on the dates ahead.", muted=True)
        return None
    return st.selectbox("Visit", list(labels), format_func=labels.__getitem__), seen.open_dates[0]


FORMS: dict[str, Callable[[StoredWeek], Asked]] = {
    "Time off": _time_off,
    "A new patient": _new_patient,
    "One more worker": _one_more_worker,
    "A visit left out": _left_out_visit,
}
