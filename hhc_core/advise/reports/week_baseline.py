"""The agency's own rota, as its list gave it, and what our plan of the week saves against it."""

import datetime
from dataclasses import dataclass, replace

from hhc_core.advise.reports.baseline import breaks_in, current_plan, unevenness
from hhc_core.advise.reports.week import WeekFigures, week_figures
from hhc_core.model.text.figures import money_text
from hhc_core.model.text.sentences import duration_text
from hhc_core.model.week.whole import Week, WeekPlan


@dataclass(frozen=True)
class WeekBaseline:
    figures: WeekFigures
    breaks: int  # How many were added to it.
    borrows_days: bool  # A list does not say on which days it makes its movable visits.


def week_baseline(week: Week, plan: WeekPlan) -> WeekBaseline | None:
    """For the same dates and visits as `plan`. None where no care says who does it now."""
    days = {date: day for date, (day, _) in week.as_planned(plan).items()}
    if not any(care.current_worker for day in days.values() for care in day.active_cares):
        return None
    last_week = {
        date: (day, current_plan(day))
        for date, (day, _) in week.kept.items()
        if week.monday - datetime.timedelta(7) <= date < week.monday
    }
    theirs = WeekPlan(days={date: current_plan(day) for date, day in days.items()})
    return WeekBaseline(
        week_figures(replace(week, days={**week.days, **days}, kept=last_week), theirs),
        sum(map(breaks_in, theirs.days.values())),
        any(care in week.movable for own in theirs.days.values() for care in own.visits()),
    )


def saves(theirs: WeekBaseline, ours: WeekFigures) -> bool:
    """Whether ours holds as many visits, for less money or, where no pay is given, less work."""
    before, after = theirs.figures.totals, ours.totals
    is_less = after.money < before.money if before.money else _work(ours) < _work(theirs.figures)
    return is_less and after.planned >= before.planned


def week_savings_text(theirs: WeekBaseline, ours: WeekFigures) -> str:
    before, after, parts = theirs.figures.totals, ours.totals, []
    if money := round(after.money - before.money, 2):
        amount = money_text(abs(money), ours.currency)
        parts.append(f"{amount} {'more' if money > 0 else 'less'} in pay")
    if work := round(_work(ours) - _work(theirs.figures)):
        parts.append(f"{duration_text(abs(work))} {'more' if work > 0 else 'less'} work")
    told = [
        f"Against your current rota, this week: {', '.join(parts) or 'the same pay and hours'}.",
        *unevenness(after.planned, before.planned, theirs.breaks, len(theirs.figures.broken)),
    ]
    if theirs.borrows_days:
        told.append("Where the planner chooses a visit's days, yours is given the same days.")
    return " ".join(told)


def _work(figures: WeekFigures) -> float:
    return sum(figures.totals.work.values())
