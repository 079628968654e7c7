"""The checker, with the travel times that apply to a plan."""

from hhc_core.geo.legs import travel_of
from hhc_core.model.checker import Verdict, judge
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.model.week.checker import WeekVerdict, judge_week
from hhc_core.model.week.whole import Week, WeekPlan


def check(day: Day, plan: Plan) -> Verdict:
    """Every rule that a plan breaks, and its figures. Raises InputError where travel is unknown."""
    return judge(day, plan, travel_of(day, plan))


def check_week(week: Week, plan: WeekPlan) -> WeekVerdict:
    """The same for the plan of a week."""
    planned = {date: (day, plan.days[date]) for date, day in week.days.items() if date in plan.days}
    travels = {date: travel_of(*own) for date, own in (week.kept_nearby | planned).items()}
    return judge_week(week, plan, travels)
