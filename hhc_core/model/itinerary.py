"""A route spelt out minute by minute: every drive, care and pause, and where it happens."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.plan import BreakStop, CareStop, Plan, Route, Stop, Waypoint
from hhc_core.model.tables import Worker
from hhc_core.model.travel import TravelTimes

EPSILON = 1e-6  # Absorbs floating-point error, far below the thousandth that times are exact to.


@dataclass(frozen=True)
class Step:
    kind: Literal["drive", "care", "pause", "break"]
    start: float
    end: float
    site: str  # Where it happens, or where a drive leads.
    id: str = ""  # The care, the pause, or the worker whose break it is.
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
    def sites(self) -> list[str]:
        """The start, and then where each drive leads."""
        return [self.worker.origin, *(step.site for step in self.of_kind("drive"))]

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
    day = in_force(day, plan)
    waypoints: dict[str, list[Waypoint]] = {}
    for waypoint in plan.repair.waypoints if plan.repair else ():
        waypoints.setdefault(waypoint.worker, []).append(waypoint)
    spelt = (
        _ItineraryBuilder(day, day.worker[route.worker], travel, plan).spell_out(
            route.stops, waypoints.get(route.worker, [])
        )
        for route in plan.routes
        if route.worker in day.worker and day.worker[route.worker].active
    )
    return [itinerary for itinerary in spelt if itinerary.of_kind("drive")]


def without_idle_pauses(day: Day, plan: Plan, travel: TravelTimes) -> tuple[Route, ...]:
    """A worker with nowhere to go has no stops, but for those that have begun."""
    busy = {route.worker.id for route in itineraries(day, plan, travel)}
    return tuple(
        Route(r.worker, tuple(s for s in r.stops if r.worker in busy or plan.has_begun(s)))
        for r in plan.routes
    )


class _ItineraryBuilder:
    def __init__(self, day: Day, worker: Worker, travel: TravelTimes, plan: Plan) -> None:
        self._day, self._worker, self._travel = day, worker, travel
        self._slack, repair = plan.rounding + EPSILON, plan.repair
        # Traffic that has slowed since a repair did not slow the drives before it.
        has_slowed = repair is not None and day.settings.traffic_factor > repair.traffic_factor
        self._slowed_from = repair.now if repair and has_slowed else 0
        self._steps: list[Step] = []
        self._unplaced: list[Step] = []
        self._here, self._free_from = worker.origin, worker.shift_start
        self._has_left = self._is_at_waypoint = self._is_passing = False

    def spell_out(self, stops: Sequence[Stop], waypoints: list[Waypoint]) -> Itinerary:
        cares = 0
        for stop in stops:
            while waypoints and waypoints[0].free_from <= stop.start + self._slack:
                self._pass(waypoints.pop(0))
            cares += isinstance(stop, CareStop)
            self._stop_for(_step(self._day, self._worker, stop, cares))
        for waypoint in waypoints:
            self._pass(waypoint)
        if self._has_left:
            self._go(self._worker.destination)
        return Itinerary(self._worker, tuple(self._steps))

    def _stop_for(self, step: Step) -> None:
        if step.site:
            self._go(step.site, step.start)
            self._steps.append(step)
            self._free_from, self._is_at_waypoint = step.end, False
        else:
            self._unplaced.append(step)

    def _pass(self, waypoint: Waypoint) -> None:
        self._is_at_waypoint = self._is_passing = True
        site = waypoint.site if waypoint.site in self._travel.index else self._here
        self._go(site, waypoint.free_from, sets_off=site != self._here)
        self._is_passing, ends = False, (step.end for step in self._steps[-1:])
        self._free_from = max(self._free_from, waypoint.free_from, *ends)

    def _go(self, goal: str, needed_at: float = 0, *, sets_off: bool = True) -> None:
        stays = self._is_at_waypoint and goal == self._here
        drive = 0 if stays else self._travel.minutes(self._worker, self._here, goal)
        if needed_at and self._slowed_from and (needed_at < self._slowed_from or self._is_passing):
            ends = [self._free_from, *(pause.end for pause in self._unplaced)]
            starts = [*(pause.start for pause in self._unplaced), needed_at]
            drive = min(
                drive, max(0, *(start - end for end, start in zip(ends, starts, strict=True)))
            )
        leg = _leg(self._here, goal, drive, self._free_from, self._unplaced, self._slack)
        if stays and (self._has_left or not sets_off):
            leg = [step for step in leg if step.kind != "drive"]
        elif not self._has_left:
            leg = _leaving_late(leg, self._here, needed_at, self._slack)
        self._steps += leg
        self._here, self._unplaced, self._has_left = goal, [], self._has_left or sets_off


def _step(day: Day, worker: Worker, stop: Stop, number: int) -> Step:
    if isinstance(stop, BreakStop):
        return Step("break", stop.start, stop.start + day.settings.break_minutes, "", worker.id)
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
        before.append(replace(pause, site=origin))
        free_from = pause.end
    after = [replace(pause, site=goal) for pause in pauses[len(before) :]]
    return [*before, Step("drive", free_from, free_from + drive, goal), *after]


def _leaving_late(leg: list[Step], origin: str, needed_at: float, slack: float) -> list[Step]:
    """Nobody leaves just to wait: the first drive takes the last gap that holds it."""
    first = next(index for index, step in enumerate(leg) if step.kind == "drive")
    drive, pauses = leg[first], leg[:first] + leg[first + 1 :]
    limits = [*(pause.start for pause in pauses), needed_at]
    holding = (
        n
        for n in range(len(pauses), first, -1)
        if pauses[n - 1].end + drive.minutes <= limits[n] + slack
    )
    cut = next(holding, first)
    leaves = max(drive.start, limits[cut] - drive.minutes)
    at_home = [replace(pause, site=origin) for pause in pauses[:cut]]
    return [*at_home, Step("drive", leaves, leaves + drive.minutes, drive.site), *pauses[cut:]]
