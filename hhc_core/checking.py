"""The checker, with the day's own travel times."""

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import Verdict, judge
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan


def check(day: Day, plan: Plan) -> Verdict:
    """Every rule that a plan breaks, and its figures. Raises InputError where travel is unknown."""
    return judge(day, plan, travel_times(day))
