"""The two kinds of care that a plan does not hold. Only the first is cause for alarm."""

from hhc_core.model.day import Day
from hhc_core.model.plan import LeftOut, Plan


def required_left_out(day: Day, plan: Plan) -> list[LeftOut]:
    return [entry for entry in plan.unassigned if not day.care[entry.care].is_optional]


def optional_left_out(day: Day, plan: Plan) -> list[LeftOut]:
    return [entry for entry in plan.unassigned if day.care[entry.care].is_optional]
