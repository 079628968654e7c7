"""What the rules look at, and what they answer."""

import math
from dataclasses import dataclass

from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import EPSILON, itineraries
from hhc_core.model.plan import Plan, Repair
from hhc_core.model.text.sentences import care_label
from hhc_core.model.travel import TravelTimes
from hhc_core.model.working_day import working_day


@dataclass(frozen=True)
class Violation:
    rule: str
    sentence: str
    cares: tuple[str, ...] = ()
    workers: tuple[str, ...] = ()


class PlanFacts:
    def __init__(self, day: Day, plan: Plan, travel: TravelTimes) -> None:
        self.day = in_force(day, plan)
        self.day_as_written = day
        self.repair = plan.repair or Repair(now=-math.inf)
        self.plan = plan
        self.travel = travel
        self.slack = plan.rounding + EPSILON
        self.visits = plan.visits()
        self.itineraries = itineraries(self.day, plan, travel)
        worked = (working_day(self.day, route, travel) for route in self.itineraries)
        self.working_days = list(filter(None, worked))

    def start(self, care: str) -> float:
        return self.visits[care][0][1].start

    def due(self, care: str) -> float:
        """The time from which a planned care's lateness counts."""
        row, start = self.day.care[care], self.start(care)
        opened = [due for opens, due in row.deadlines if opens <= start + self.slack]
        return max(opened) if opened and row.late_after_each_window else row.due

    def has_begun(self, care: str) -> bool:
        return care in self.visits and self.start(care) < self.repair.now

    def team(self, care: str) -> list[str]:
        return [worker for worker, _ in self.visits[care]]

    def label(self, care: str) -> str:
        return care_label(self.day, care)
