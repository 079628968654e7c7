"""Small standing weeks with their plans."""

import datetime

from hhc_core.checking import check_week
from hhc_core.model.week.whole import week_on
from hhc_core.solving.options import Options
from hhc_core.solving.week.solve import solve_week

BRIEF = Options(iterations=300, time_limit=600)
MON, TUE, WED, THU, FRI, SAT, SUN = (datetime.date(2100, 1, 4 + n) for n in range(7))


def planned(standing, date=MON):
    week = week_on(standing, date)
    return week, solve_week(week, BRIEF)


def checked(week, plan):
    verdict = check_week(week, plan)
    assert verdict.violations == ()
    return verdict.figures


def who(plan, care):
    """By weekday, with a dash where it is not planned."""
    return "".join("".join(own.teams().get(care, "-")) for _, own in sorted(plan.days.items()))


def reasons(plan):
    return [entry.reason for _, own in sorted(plan.days.items()) for entry in own.unassigned]
