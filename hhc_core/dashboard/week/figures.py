"""A planned week's figures: the whole, each worker, each patient, and the agency's own rota."""

from functools import partial

import streamlit as st

from hhc_core.advise.reports import week_tables
from hhc_core.advise.reports.fortnight import FORTNIGHT_DAYS
from hhc_core.advise.reports.week import WeekFigures, week_figures
from hhc_core.advise.reports.week_baseline import (
    WeekBaseline,
    saves,
    week_baseline,
    week_savings_text,
)
from hhc_core.dashboard import session, ui
from hhc_core.model.week.whole import Week, WeekPlan


def show(week: Week, plan: WeekPlan) -> None:
    if not week.as_planned(plan):
        return
    with session.showing_faults():
        ours = session.remembered("week-figures", (week, plan), partial(week_figures, week, plan))
        theirs = session.remembered("week-rota", (week, plan), partial(week_baseline, week, plan))
        ui.figures(week_tables.headline(ours).items())
        shown = _chosen(theirs, ours) if theirs else ours
        whose = "" if shown is ours else ", in your current rota"
        ui.heading(f"Each worker's hours{whose}")
        ui.table(*week_tables.workers_table(shown, week.dates))
        ui.heading(f"Faces and times for each patient{whose}")
        ui.table(*week_tables.patients_table(shown))
        if shown.fortnight.days < FORTNIGHT_DAYS:
            told = "Faces in 14 days are counted once this week and the one before are planned."
            ui.text(told, muted=True)


def _chosen(theirs: WeekBaseline, ours: WeekFigures) -> WeekFigures:
    ui.note("good" if saves(theirs, ours) else "info", week_savings_text(theirs, ours))
    if not st.toggle("Show your current rota, from the imported list"):
        return ours
    ui.table(*week_tables.comparison_table(theirs.figures, ours))
    if theirs.figures.broken:
        ui.note("warning", "Your rota breaks these rules:", theirs.figures.broken)
    return theirs.figures
