"""The judge of a week's plan. Like the day's checker, it shares no code with any engine."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass

from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.checker.facts import WeekFacts, WeekViolation
from hhc_core.model.week.checker.plan_rules import cost_agrees, dates_agree, each_day_holds
from hhc_core.model.week.checker.totals import WeekTotals, add_up
from hhc_core.model.week.checker.visit_rules import VISIT_RULES
from hhc_core.model.week.checker.worker_rules import WORKER_RULES
from hhc_core.model.week.whole import Week, WeekPlan

__all__ = ["WeekTotals", "WeekVerdict", "WeekViolation", "judge_week"]


@dataclass(frozen=True)
class WeekVerdict:
    violations: tuple[WeekViolation, ...]
    figures: WeekTotals | None  # None where a date's plan names what its day does not have.

    @property
    def holds(self) -> bool:
        return not self.violations


def judge_week(
    week: Week, plan: WeekPlan, travels: Mapping[datetime.date, TravelTimes]
) -> WeekVerdict:
    """`travels` has the planned dates of `week.days`, and the dates of `week.kept_nearby`.

    Kept dates count towards every figure and limit. What is wrong among them alone is no violation.
    """
    facts = WeekFacts(week, plan, travels)
    violations = [*dates_agree(facts), *each_day_holds(facts)]
    if facts.unreadable:
        return WeekVerdict(tuple(violations), None)
    totals = add_up(facts)
    violations += [found for rule in (*WORKER_RULES, *VISIT_RULES) for found in rule(facts)]
    return WeekVerdict((*violations, *cost_agrees(plan, totals)), totals)
