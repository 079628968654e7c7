"""What has happened stays as it was, whatever is changed in the week."""

import datetime
from dataclasses import replace

from hhc_core.checking import check
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan
from hhc_core.model.text.sentences import date_text
from hhc_core.model.week.whole import Week, WeekPlan, cares_in


def with_past_kept(week: Week, plan: WeekPlan, since: datetime.date) -> Week:
    """The week, with the dates before `since` and those under way no longer open to planning.

    A date that is kept already stays with the day that it was planned for. Raises InputError where
    the plan of any other does not agree with its day, since its hours could not be counted.
    """
    days, kept = {}, dict(week.kept)
    for date, day in week.days.items():
        own = plan.days.get(date)
        if date in kept:
            continue
        if date >= since and not (own and own.repair):
            days[date] = day
        elif own:
            kept[date] = _as_planned(week, date, own), own
    if not days:
        raise InputError(Fault(f"This week has no date left to plan from {date_text(since)} on."))
    return replace(week, days=days, kept=kept)


def _as_planned(week: Week, date: datetime.date, plan: Plan) -> Day:
    day = week.day_with(date, cares_in(plan))
    if violations := check(day, plan).violations:
        state = "under way" if plan.repair else "past"
        raise InputError(
            Fault(
                f"{date_text(date)} is {state}, but its plan does not agree with the week as it "
                f"is now. {violations[0].sentence} Let the change begin after that date."
            )
        )
    return day
