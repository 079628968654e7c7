"""What a route uses of a worker's shift, and what the agency pays for it."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import Itinerary, Step, itineraries
from hhc_core.model.plan import Plan
from hhc_core.model.tables import Settings, Worker
from hhc_core.model.travel import TravelTimes


@dataclass(frozen=True)
class Stretch:
    """A part of a working day with no pause that is as long as the break."""

    begins: float
    ends: float
    breaks: tuple[Step, ...] = ()  # One at most, in a plan that keeps the rules.

    @property
    def minutes(self) -> float:
        return self.ends - self.begins

    @property
    def parts(self) -> list[tuple[float, float]]:
        """From when to when it runs without a break."""
        begins = [self.begins, *(step.end for step in self.breaks)]
        ends = [*(step.start for step in self.breaks), self.ends]
        return list(zip(begins, ends, strict=True))


@dataclass(frozen=True)
class WorkingDay:
    """Times are minutes. All figures are of what lies between `begins` and `ends`."""

    worker: Worker
    begins: float
    ends: float
    visits: int
    care_minutes: float
    drive_minutes: float
    pause_minutes: float
    unpaid_break: float
    stretches: tuple[Stretch, ...]
    waits: tuple[tuple[float, float], ...]  # From when to when there is nothing to do.
    kilometres: float  # Counted only where they are known, and only if someone is paid mileage.

    @property
    def span(self) -> float:
        return self.ends - self.begins

    @property
    def work(self) -> float:
        return self.span - self.pause_minutes - self.unpaid_break

    @property
    def waiting(self) -> float:
        return max(0, self.work - self.care_minutes - self.drive_minutes)

    @property
    def paid(self) -> float:
        return self.work if self.worker.waiting_is_paid else self.work - self.waiting

    @property
    def pay(self) -> float:
        return self.worker.hourly_pay * self.paid / 60

    @property
    def mileage(self) -> float:
        return self.worker.cost_per_km * self.kilometres

    @property
    def money(self) -> float:
        return self.pay + self.worker.day_cost + self.mileage


def working_day(day: Day, route: Itinerary, travel: TravelTimes) -> WorkingDay | None:
    """None for a route with no care."""
    steps = _with_first_pause_drawn_out(day, [route.steps[index] for index in route.working])
    if not steps:
        return None

    def minutes(kind: str) -> float:
        return sum(step.minutes for step in steps if step.kind == kind)

    stretches = _stretches(day, steps)
    return WorkingDay(
        worker=route.worker,
        begins=steps[0].start,
        ends=steps[-1].end,
        visits=len(route.of_kind("care")),
        care_minutes=minutes("care"),
        drive_minutes=minutes("drive"),
        pause_minutes=minutes("pause"),
        unpaid_break=sum(_unpaid_break(stretch, day.settings) for stretch in stretches),
        stretches=stretches,
        waits=tuple((a.end, b.start) for a, b in pairwise(steps) if b.start > a.end),
        kilometres=_kilometres(route, travel),
    )


def working_days(day: Day, plan: Plan, travel: TravelTimes) -> dict[str, WorkingDay]:
    """By worker, for those who have a care."""
    day_in_force = in_force(day, plan)
    worked = (working_day(day_in_force, route, travel) for route in itineraries(day, plan, travel))
    return {own.worker.id: own for own in worked if own}


def _with_first_pause_drawn_out(day: Day, steps: list[Step]) -> list[Step]:
    """An optional pause just before the first care lasts until that care starts."""
    for index, (step, following) in enumerate(pairwise(steps)):
        if following.number == 1 and step.kind == "pause" and day.pause[step.id].is_optional:
            return [*steps[:index], replace(step, end=following.start), *steps[index + 1 :]]
    return steps


def _stretches(day: Day, steps: list[Step]) -> tuple[Stretch, ...]:
    stretches, begins = [], steps[0].start
    breaks: list[Step] = []
    for step in steps:
        if step.kind == "break":
            breaks.append(step)
        elif step.kind == "pause" and day.pause[step.id].duration >= day.settings.break_minutes:
            stretches.append(Stretch(begins, step.start, tuple(breaks)))
            begins, breaks = step.end, []
    return (*stretches, Stretch(begins, steps[-1].end, tuple(breaks)))


def _unpaid_break(stretch: Stretch, settings: Settings) -> float:
    """No more than the stretch is too long by, so that a longer day never pays less."""
    if not stretch.breaks or settings.break_after is None:
        return 0
    return min(settings.break_minutes, max(0, stretch.minutes - settings.break_after))


def _kilometres(route: Itinerary, travel: TravelTimes) -> float:
    if (table := travel.kilometres.get(route.worker.transport)) is None:
        return 0
    drives = (index for index, step in enumerate(route.steps) if step.kind == "drive")
    distances = (
        table[travel.index[origin], travel.index[goal]]
        for index, (origin, goal) in zip(drives, pairwise(route.sites), strict=True)
        if index in route.working
    )
    return round(sum(km for km in distances if not math.isnan(km)), 2)
