"""Starting a solve, and watching it."""

import time
from dataclasses import fields

import streamlit as st

from hhc_core.advise.repair.replan import replan
from hhc_core.advise.scenarios.what_if import what_if
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.progress_chart import progress_chart
from hhc_core.dashboard.common.aim import aim_and_break
from hhc_core.dashboard.common.in_week import as_stored, in_week
from hhc_core.dashboard.runtime import jobs
from hhc_core.model.checker import Figures
from hhc_core.model.plan import Plan
from hhc_core.model.text.figures import proven_gap, quality_text, summary_text
from hhc_core.model.text.sentences import counted
from hhc_core.solving.options import METHODS, Options, PaperSwitches
from hhc_core.solving.warm_up import share_compiled
from hhc_core.store.store import Stored
from hhc_core.store.weeks import Weeks

_METHOD_NAMES = {
    "auto": "Search, then improve and prove",
    "search": "Search only",
    "paper": "The paper's ILP",
    "prove": "Spend more of the time on a proof",
}
_COMPILING = "Getting the planner ready. This takes about half a minute, the first time only."
_WAITING = "Waiting its turn: every core is busy with another plan."
_SECONDS_BETWEEN_LOOKS = 0.5
_SCENARIO_SECONDS = 5
_PROOF_SECONDS = 60
_PROVING = "Proving"


def controls(stored: Stored, *, can_plan: bool) -> None:
    kept = session.store().preference("time_limit", 10)
    with st.popover("Options", icon=":material/tune:"):
        aim_and_break(stored)
        st.number_input("Time limit (seconds)", 1, 3600, kept, key="time_limit")
        help_ = "Forgets the present plan, with its pins and repairs."
        st.checkbox("Start afresh", key="afresh", disabled=stored.plan is None, help=help_)
        with st.expander("Advanced"):
            method = st.radio(
                "Method", METHODS, format_func=_METHOD_NAMES.__getitem__, key="method"
            )
            for switch in fields(PaperSwitches):
                label = switch.name.replace("_", " ").capitalize()
                st.checkbox(label, True, key=switch.name, disabled=method != "paper")
            st.number_input("Seed", 0, 1_000_000, key="seed")
    st.button(
        _label(stored),
        type="primary",
        icon=":material/route:",
        disabled=bool(jobs.running(stored.entry.id)) or not can_plan,
        on_click=session.attempt,
        args=(_start, stored.entry.id),
    )


def _label(stored: Stored) -> str:
    if stored.plan and stored.plan.repair and not st.session_state["afresh"]:
        return "Update the rest"
    return "Plan again" if stored.plan else "Plan the day"


def proof(stored: Stored, figures: Figures) -> None:
    """Pins, repairs and a week bind more than the day does, so nothing is proven of such plans."""
    plan, job = stored.plan, jobs.finished(stored.entry.id)
    if plan is None or plan.repair or plan.pins or stored.entry.is_stale:
        return
    if as_stored(stored).tighter != stored.day:
        return
    has_run = job is not None and job.title == _PROVING and bool(job.history)
    with st.expander("How good is this plan?", expanded=has_run, icon=":material/verified:"):
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text(_what_is_proven(plan, figures))
            st.button(
                "Prove it",
                help=f"Spends up to {_PROOF_SECONDS} s on a bound, and keeps any better plan.",
                disabled=plan.status == "optimal" or bool(jobs.running(stored.entry.id)),
                on_click=session.attempt,
                args=(_prove, stored),
            )
        if job and has_run:
            st.plotly_chart(
                progress_chart(job.history), config={"displayModeBar": False}, key="proved"
            )


def _what_is_proven(plan: Plan, figures: Figures) -> str:
    if plan.status == "optimal":
        return "This plan is proven best for your aim."
    if proven_gap(figures.cost, plan.bound, figures.unavoidable) is None:
        return "This is the best plan found. Nothing useful is proven yet about a better one."
    aside = " That leaves aside the pay for the cares themselves, which no plan avoids."
    return f"This plan is {quality_text(plan, figures)}." + aside * bool(figures.unavoidable)


def _prove(stored: Stored) -> None:
    store, options = session.store(), Options(time_limit=_PROOF_SECONDS, method="prove")

    def work(job: jobs.Job) -> None:
        plan = job.solve(stored.day, options, stored.plan)
        store.keep_plan(stored.entry.id, "Sought a proof", stored.day, plan)

    jobs.start(stored.entry.id, _PROVING, _PROOF_SECONDS, work)


def start_scenario(scenario_id: int, absent: str = "") -> None:
    """On a day that is under way, a worker is not switched off but `absent`."""
    store = session.store()
    scenario = store.load(scenario_id)
    base = store.load(scenario.entry.scenario_of or scenario_id)
    source = scenario if scenario.plan and scenario.plan.repair else base
    assert source.planned_day
    before, after = (
        in_week(base.entry, d, source.plan) for d in (source.planned_day, scenario.day)
    )

    def work(job: jobs.Job) -> None:
        old, options = source.plan, Options(time_limit=_SCENARIO_SECONDS)
        assert old
        if absent and old.repair:
            now = old.repair.now
            plan = job.search(replan, after.tighter, old, now, absent=absent, options=options)
        else:
            plan = job.search(what_if, before.tighter, old, after.tighter, options)
        store.keep_plan(scenario_id, "Planned the scenario", scenario.day, after.own(plan))

    jobs.start(scenario_id, "Planning the scenario", _SCENARIO_SECONDS, work)


def progress(day_id: int) -> None:
    with st.container():
        if job := jobs.running(day_id):
            _watch(day_id, job.title, session.store().load(day_id).day.settings.currency)
            return
        if job := jobs.finished(day_id):
            if session.has_ended_meanwhile(job):
                st.rerun()
            if job.error:
                ui.faults(job.error)
                job.error = None
        if job and job.warning:
            ui.note("warning", job.warning)
            job.warning = ""
        if jobs.is_compiling():
            _watch_compiler()


def wait_until_ready() -> None:
    bar = st.empty()
    while jobs.is_compiling():
        bar.progress(share_compiled(), _COMPILING)
        time.sleep(_SECONDS_BETWEEN_LOOKS)
    bar.empty()


@st.fragment(run_every=_SECONDS_BETWEEN_LOOKS)
def _watch_compiler() -> None:
    """It keeps its height once done, so that the page does not move under the pointer."""
    if jobs.is_compiling():
        st.progress(share_compiled(), f"{_COMPILING} You can plan a small day meanwhile.")
    else:
        st.progress(1.0, "The planner is ready.")


def _start(day_id: int) -> None:
    state, store = st.session_state, session.store()
    stored = store.load(day_id)
    store.prefer("time_limit", state["time_limit"])
    switches = PaperSwitches(
        **{switch.name: state[switch.name] for switch in fields(PaperSwitches)}
    )
    options = Options(
        time_limit=state["time_limit"], seed=state["seed"], method=state["method"], paper=switches
    )
    start_from, state["afresh"] = (
        None if state["afresh"] else stored.plan or Weeks(store).last_plan(stored),
        False,
    )
    bound = in_week(stored.entry, stored.day, start_from)

    def work(job: jobs.Job) -> None:
        if start_from and start_from.repair:  # People are on their way: change as little as can be.
            now = start_from.repair.now
            plan = job.search(replan, bound.tighter, start_from, now, options=options)
        else:
            plan = job.solve(bound.tighter, options, start_from)
        store.keep_plan(day_id, "Planned the day", stored.day, bound.own(plan))

    jobs.start(day_id, "Planning", options.time_limit, work)


@st.fragment(run_every=0.4)
def _watch(day_id: int, title: str, currency: str) -> None:
    """The page is drawn again when the job ends, or moves on to another part."""
    if (job := jobs.running(day_id)) is None or job.title != title:
        st.rerun()
    if (now := job.history[-1] if job.history else None) is None:
        share, words = (
            (share_compiled(), _COMPILING) if jobs.is_compiling() else (0.0, f"{job.title}…")
        )
        words = _WAITING if job.is_waiting else words
    elif not job.keeps_its_best:
        share, words = min(1, now.seconds / job.seconds), f"{job.title}…"
    else:
        share, words = min(1, now.seconds / job.seconds), f"{job.title}. Best so far: "
        words += (
            f"{counted(now.left_out, 'visit')} left out" if now.left_out else "no visit left out"
        )
    with st.container(border=True, horizontal=True, vertical_alignment="center"):
        with st.container(gap=None):
            st.progress(share, words)
            if now and now.figures:  # Apart from the bar, whose label is Markdown.
                ui.text(summary_text(now.figures, currency), muted=True)
        st.button(
            "Stop and keep the best" if now and job.keeps_its_best else "Stop",
            key=f"stop-{day_id}",
            icon=":material/stop:",
            on_click=job.stop.set,
        )
    if job.title == _PROVING and job.history:
        st.plotly_chart(
            progress_chart(job.history), config={"displayModeBar": False}, key="proving"
        )
