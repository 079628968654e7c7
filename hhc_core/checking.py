"""The checker, with the travel times that apply to a plan."""

from hhc_core.geo.legs import travel_of
from hhc_core.model.checker import Verdict, judge
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan


def check(day: Day, plan: Plan) -> Verdict:
    """Every rule that a plan breaks, and its figures. Raises InputError where travel is unknown."""
    return judge(day, plan, travel_of(day, plan))
