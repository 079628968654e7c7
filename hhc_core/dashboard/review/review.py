"""Is the plan fair, who works how long, will it hold, and which rules cost the most?"""

from collections.abc import Callable
from functools import partial

import streamlit as st

from hhc_core.advise.explain.rule_costs import rule_costs
from hhc_core.advise.reports import workload
from hhc_core.advise.reports.changes import names
from hhc_core.advise.reports.hours import hours_table
from hhc_core.advise.reports.risk import limit_risks, risks
from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.load_chart import load_chart
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.dashboard.common import canvases
from hhc_core.dashboard.common.in_week import in_week
from hhc_core.dashboard.common.solving import wait_until_ready
from hhc_core.model.text.clock import clock
from hhc_core.model.text.figures import money_text, totals
from hhc_core.model.text.limits import limits_of
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    counted,
    duration_text,
    windows_text,
)
from hhc_core.solving.schedule.simulation import Spread
from hhc_core.store.store import Stored

_WORTH_MARKING = 0.1


def fairness(stored: Stored, view: PlanView) -> None:
    day, (left, right) = view.day, st.columns(2, gap="medium")
    with left:
        ui.heading("Each worker's load")
        st.plotly_chart(
            load_chart(day, workload.loads(day, view.plan)), config={"displayModeBar": False}
        )
        ui.text(
            "To share work more evenly, choose the aim “Even workloads” under Options on Plan.",
            muted=True,
        )
    with right:
        ui.heading("Different faces for each patient")
        rows = [
            (
                day.patient[f.patient].label,
                f.visits,
                len(f.workers),
                names(day, f.workers),
                names(day, f.unfamiliar),
            )
            for f in workload.faces(day, view.plan)
        ]
        ui.table(("Patient", "Visits", "Faces", "Who", "Not a usual worker"), rows)


def hours(stored: Stored, view: PlanView) -> None:
    ui.figures(totals([view.figures], view.day.settings.currency))
    if faults := [sentence for own in view.faults_of.values() for sentence in own]:
        ui.note("error", "These working days break a rule:", faults)
    ui.table(*hours_table(view.day, view.worked.values()))
    ui.text("“Of” gives a limit, and “!” marks one that is passed.", muted=True)


def robustness(stored: Stored, view: PlanView) -> None:
    day, usual = view.day, Spread()
    with st.container(horizontal=True):
        care, drive, traffic = (
            st.number_input(f"{label} (%)", 0, 100, round(100 * share), step=5, width=190) / 100
            for label, share in (
                ("Cares vary by", usual.care),
                ("Drives vary by", usual.drive),
                ("Traffic varies by", usual.traffic),
            )
        )
    spread = Spread(care=care, drive=drive, traffic=traffic)
    ui.text(
        f"The day is played 1,000 times. {spread} These figures are assumed, not measured.",
        muted=True,
    )
    found = session.remembered(
        "risks", (stored.entry.revision, spread), lambda: risks(day, view.plan, spread)
    )
    _limits_at_risk(stored, view, spread)
    shaky = [risk for risk in found if risk.chance_late >= _WORTH_MARKING]
    if not shaky:
        ui.note(
            "good", f"No visit starts after its window in {_WORTH_MARKING:.0%} of the runs or more."
        )
        return
    ui.heading(
        f"{counted(len(shaky), 'visit')} may well be late. The others are pale in the chart."
    )
    left, right = st.columns([5, 7])
    with left:
        rows = [
            (
                f"{risk.chance_late:.0%}",
                care_label(day, risk.care),
                f"{clock(view.starts[risk.care])} ({windows_text(day.care[risk.care])})",
                duration_text(risk.mean_delay),
            )
            for risk in shaky
        ]
        ui.table(("Late", "Visit", "Planned (window)", "Mean delay"), rows)
    with right:
        focus = Focus(cares=frozenset(risk.care for risk in shaky))
        canvases.show_gantt(view, list(view.routes), focus, f"risk-{stored.entry.id}", 360)


def _limits_at_risk(stored: Stored, view: PlanView, spread: Spread) -> None:
    day, key = view.day, (stored.entry.revision, spread)
    if not any(limits_of(worker) for worker in day.on_duty):
        return
    found = session.remembered("limit_risks", key, lambda: limit_risks(day, view.plan, spread))
    if shaky := [risk for risk in found if risk.chance_over >= _WORTH_MARKING]:
        told = (
            f"{day.worker[risk.worker].label}: {risk.chance_over:.0%} of the runs, "
            f"with {duration_text(max(0, risk.margin))} to spare in the plan."
            for risk in shaky
        )
        ui.note("warning", f"{counted(len(shaky), 'worker')} may well pass a limit on hours:", told)


def costly_rules(stored: Stored, view: PlanView) -> None:
    day, revision = stored.planned_day or view.day, stored.entry.revision
    ui.text("Each rule is dropped in turn, and the routes near it are planned again.", muted=True)
    if st.button("Price the rules", type="primary", disabled=not day.binding_constraints):
        st.session_state["priced"] = revision
    if st.session_state.get("priced") != revision:
        return
    wait_until_ready()
    tighter = in_week(stored.entry, day, view.plan).tighter
    with st.spinner("Trying the day without each rule…"):
        found = session.remembered("rule_costs", revision, lambda: rule_costs(tighter, view.plan))
    ui.text(
        f"Tried {found.examined} of {counted(found.total, 'rule')}. "
        f"A saving was found for {len(found.costly)}."
    )
    if found.costly:
        headers = ["Without this rule", "More visits", "Work", "Travel", "Pay and mileage"]
        rows = [
            (
                constraint_sentence(day, gain.rule),
                str(gain.visits),
                _saved(round(gain.work), duration_text),
                _saved(round(gain.travel), duration_text),
                _saved(round(gain.money, 2), partial(money_text, currency=day.settings.currency)),
            )
            for gain in found.costly
        ]
        shown = slice(None if view.figures.money else -1)
        ui.table(headers[shown], (row[shown] for row in rows))


def _saved(amount: float, text: Callable[[float], str]) -> str:
    return f"{text(abs(amount))} {'less' if amount > 0 else 'more'}" if amount else "The same"
