"""Questions about the week. An answer waits with its job until it is adopted or dropped."""

import datetime
from dataclasses import dataclass

import streamlit as st

from hhc_core.advise.week.answers import Answer, Proposal
from hhc_core.advise.week.changes import day_of
from hhc_core.advise.week.questions import WeekQuestion, ask_week
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.runtime import jobs
from hhc_core.dashboard.week.changes import change_cells
from hhc_core.dashboard.week.question_forms import FORMS
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.sentences import counted
from hhc_core.solving.options import Options
from hhc_core.store.stored_week import StoredWeek
from hhc_core.store.weeks import Weeks


@dataclass(frozen=True)
class _Answered:
    seen: StoredWeek  # The answer is true of this, and of nothing that is stored later.
    answer: Answer


def show(seen: StoredWeek, seconds: float) -> None:
    if not any(date in seen.planned for date in seen.open_dates):
        ui.note(
            "info", "Questions are about planned dates that are still ahead. This week has none."
        )
        return
    with st.container(border=True):
        kind = st.segmented_control(
            "Ask about", list(FORMS), default=next(iter(FORMS)), required=True
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            asked = FORMS[kind](seen)
            st.button(
                "Find out",
                type="primary",
                disabled=asked is None or bool(jobs.running(seen.entry.id)),
                on_click=session.attempt,
                args=(_ask, seen, seconds, *(asked or ())),
            )
    if jobs.running(seen.entry.id):
        ui.text("The planner is at work. Its progress is at the top of the page.", muted=True)
    job = jobs.finished(seen.entry.id)
    if job and isinstance(job.result, _Answered) and job.result.seen.monday == seen.monday:
        if job.result.seen == seen:
            _answer(job, job.result)
        else:
            ui.note("info", "The week has changed since the last answer. Ask again.")


def _ask(seen: StoredWeek, seconds: float, question: WeekQuestion, since: datetime.date) -> None:
    def work(job: jobs.Job) -> None:
        job.keeps_its_best = False
        week, options = seen.to_plan(since), Options(time_limit=seconds)
        job.result = _Answered(
            seen, job.search(ask_week, week, seen.plan, question, options=options)
        )

    jobs.start(seen.entry.id, "Finding out", seconds, work)


def _answer(job: jobs.Job, answered: _Answered) -> None:
    answer = answered.answer
    ui.note("good" if answer.is_yes else "warning", answer.headline, answer.details)
    for number, proposal in enumerate(answer.proposals):
        with st.container(border=True):
            with st.container(horizontal=True, vertical_alignment="center"):
                ui.text(f"It means {proposal.effect}.", lead=proposal.sentence)
                st.button(
                    "Adopt",
                    key=f"adopt-{number}",
                    help="Makes this edit in the standing week, and takes this plan.",
                    on_click=session.attempt,
                    args=(_adopt, job, answered.seen, proposal),
                )
            _consequences(answered.seen, proposal)
    st.button("Drop this answer", icon=":material/close:", on_click=_drop, args=(job,))


def _consequences(seen: StoredWeek, proposal: Proposal) -> None:
    if proposal.left_out:
        ui.note("error", "These visits would be left out:", proposal.left_out)
    if proposal.notices:
        ui.note("warning", "These pins would give way:", proposal.notices)
    if proposal.changes:
        with st.expander(f"{counted(len(proposal.changes), 'visit')} would change"):
            rows = (
                change_cells(c, seen.day_on(c.old_date), day_of(proposal.week, c.new_date))
                for c in proposal.changes
            )
            ui.table(("Visit", "Now", "Then"), rows)


def _adopt(job: jobs.Job, seen: StoredWeek, proposal: Proposal) -> None:
    weeks = Weeks(session.store())
    if weeks.load(seen.entry.id, seen.monday) != seen:
        raise InputError(Fault("The week has just changed, so this was not done."))
    weeks.keep(seen, proposal.sentence.removesuffix("."), proposal.week, proposal.plan)
    session.tell("good", f"Done: {proposal.sentence}")
    _drop(job)


def _drop(job: jobs.Job) -> None:
    job.result = None
