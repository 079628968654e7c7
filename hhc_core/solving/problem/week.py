"""What the search sees of a week: the problems of its dates side by side, and the ties between.

Each date keeps its own clock, and is known by its weekday. A *person* is a worker over the whole
week, with a duty on each date that they are available.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.problem import Pair, Problem

WEEKDAYS = 7


@dataclass(frozen=True, kw_only=True)
class Person:
    """What is left of their week, once the dates that are not planned now have had their share."""

    max_work: int
    max_days: int
    contract: int
    pay_rate: int


@dataclass(frozen=True, kw_only=True)
class DatedDuty:
    person: int
    date: int
    pays_waiting: bool
    rest_before: int  # On the clock, so it is longer in the night when the clocks go forward.


@dataclass(frozen=True, kw_only=True)
class Series:
    """One service on all of its dates."""

    tasks: dict[int, int]  # By date.
    patient: int | None  # None at a place, which sees no faces.
    leads: bool  # A team's time counts once.
    kept_starts: Pair | None  # The first and the last, on the dates that are not planned now.
    times: int | None = None  # On how many of its dates it is wanted. None is on all.
    days_apart: int = 1


@dataclass(frozen=True)
class Part:
    """One date's problem, and the numbers that its tasks and duties have in the week."""

    date: int
    problem: Problem
    tasks: list[int]
    duties: range


@dataclass(frozen=True, kw_only=True, eq=False)
class WeekProblem(Problem):
    """Only the search reads this. Its `fees` are by task and person, which takes a seventh."""

    parts: tuple[Part, ...]
    persons: tuple[Person, ...]
    dated_duties: tuple[DatedDuty, ...]
    series: tuple[Series, ...]
    familiar: NDArray[np.bool_]  # By patient and person: a face that costs nothing.
    face_cost: int
    regularity_rate: int

    @cached_property
    def least_care_pay(self) -> int:
        """A movable care counts as often as it is wanted."""
        spare = sum(
            self.least_pay(service) * (1 - series.times / len(series.tasks))
            for series in self.series
            if series.times is not None
            for task in series.tasks.values()
            for service in self.unit_of[task].services * bool(self.unit_of[task].weight)
        )
        return super().least_care_pay - round(spare)

    @cached_property
    def _pay_rates(self) -> NDArray[np.int64]:
        return np.array([person.pay_rate for person in self.persons], np.int64)
