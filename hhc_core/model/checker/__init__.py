"""The judge of every plan. It reads a Day and a Plan, and shares no code with any engine."""

from dataclasses import dataclass

from hhc_core.model.checker.care_rules import CARE_RULES
from hhc_core.model.checker.constraint_rules import constraints_hold
from hhc_core.model.checker.facts import PlanFacts, Violation
from hhc_core.model.checker.figures import Figures, measure
from hhc_core.model.checker.plan_rules import claims_agree, names_are_known
from hhc_core.model.checker.repair_rules import REPAIR_RULES
from hhc_core.model.checker.route_rules import ROUTE_RULES
from hhc_core.model.checker.working_time_rules import WORKING_TIME_RULES
from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.plan import Plan
from hhc_core.model.travel import TravelTimes

__all__ = ["Figures", "Verdict", "Violation", "judge"]


@dataclass(frozen=True)
class Verdict:
    violations: tuple[Violation, ...]
    figures: Figures | None  # None where the plan names what the day does not have.

    @property
    def holds(self) -> bool:
        return not self.violations


def judge(day: Day, plan: Plan, travel: TravelTimes) -> Verdict:
    if strangers := tuple(names_are_known(in_force(day, plan), plan)):
        return Verdict(strangers, None)
    facts = PlanFacts(day, plan, travel)
    figures = measure(facts)
    rules = (*CARE_RULES, *ROUTE_RULES, *WORKING_TIME_RULES, constraints_hold, *REPAIR_RULES)
    violations = [violation for rule in rules for violation in rule(facts)]
    return Verdict((*violations, *claims_agree(plan, figures)), figures)
