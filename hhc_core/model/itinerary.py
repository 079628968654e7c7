"""A route spelt out minute by minute: every drive, care and pause, and where it happens."""

from dataclasses import dataclass
from typing import Literal

from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, Plan, Route, Stop
from hhc_core.model.tables import Worker
from hhc_core.model.travel import TravelTimes

EPSILON = 1e-6  # Absorbs floating-point error, far below the thousandth that times are exact to.


@dataclass(frozen=True)
class Step:
    kind: Literal["drive", "care", "pause"]
    start: float
    end: float
    site: str  # Where it happens, or where a drive leads.
    id: str = ""  # The care or the pause.
    position: int = 0  # The worker's position in the care's team.
    number: int = 0  # Counts the cares of the route from 1.

    @property
    def minutes(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Itinerary:
    """The steps of a route that breaks a rule may overlap. The checker reports those."""

    worker: Worker
    steps: tuple[Step, ...]

    def of_kind(self, kind: str) -> list[Step]:
        return [step for step in self.steps if step.kind == kind]

    def minutes(self, kind: str) -> float:
        return sum(step.minutes for step in self.of_kind(kind))

    @property
    def leaves(self) -> float:
        return self.of_kind("drive")[0].start

    @property
    def returns(self) -> float:
        return self.of_kind("drive")[-1].end

    @property
    def overtime(self) -> float:
        return max(0, self.returns - self.worker.shift_end)


def itineraries(day: Day, plan: Plan, travel: TravelTimes) -> list[Itinerary]:
    """One for each worker who has somewhere to go."""
    spelt = (_spell_out(day, route, travel, plan.rounding + EPSILON) for route in plan.routes)
    return [itinerary for itinerary in spelt if itinerary.steps]


def _spell_out(day: Day, route: Route, travel: TravelTimes, slack: float) -> Itinerary:
    worker = day.worker[route.worker]
    steps: list[Step] = []
    unplaced: list[Step] = []
    here, free_from, cares = worker.origin, worker.shift_start, 0
    for stop in route.stops:
        cares += isinstance(stop, CareStop)
        step = _step(day, stop, cares)
        if not step.site:
            unplaced.append(step)
            continue
        drive = travel.minutes(worker, here, step.site)
        leg = _leg(here, step.site, drive, free_from, unplaced, slack)
        if not steps and leg[-1].kind == "drive":  # Nobody leaves home just to wait at a door.
            leaves = max(leg[-1].start, step.start - drive)
            leg[-1] = Step("drive", leaves, leaves + drive, step.site)
        steps += [*leg, step]
        here, free_from, unplaced = step.site, step.end, []
    if steps:
        drive = travel.minutes(worker, here, worker.destination)
        steps += _leg(here, worker.destination, drive, free_from, unplaced, slack)
    return Itinerary(worker, tuple(steps))


def _step(day: Day, stop: Stop, number: int) -> Step:
    if isinstance(stop, CareStop):
        care = day.care[stop.care]
        end = stop.start + care.duration
        return Step("care", stop.start, end, care.patient, care.id, stop.position, number)
    pause = day.pause[stop.pause]
    return Step("pause", stop.start, stop.start + pause.duration, pause.place, pause.id)


def _leg(
    origin: str, goal: str, drive: float, free_from: float, pauses: list[Step], slack: float
) -> list[Step]:
    """A drive and the unplaced pauses around it. The drive takes the first gap that holds it."""
    before: list[Step] = []
    for pause in pauses:
        if free_from + drive <= pause.start + slack:
            break
        before.append(Step("pause", pause.start, pause.end, origin, pause.id))
        free_from = pause.end
    after = [Step("pause", p.start, p.end, goal, p.id) for p in pauses[len(before) :]]
    return [*before, Step("drive", free_from, free_from + drive, goal), *after]
