"""A route spelt out minute by minute: every drive, care and pause, and where it happens."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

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
    is_free: bool = False  # A commute that is not work, and so takes no time from the shift.

    @property
    def minutes(self) -> float:
        return self.end - self.start


@dataclass(frozen=True)
class Itinerary:
    """The steps of a route that breaks a rule may overlap. The checker reports those."""

    worker: Worker
    steps: tuple[Step, ...]
    working: range  # Which steps are inside the working day. None are, on a route with no care.
    finishes: float  # What counts against the shift's end: `returns`, but for a free commute.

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
        return max(0, self.finishes - self.worker.shift_end)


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


def _step(day: Day, worker: Worker, stop: Stop, number: int) -> Step:
    if isinstance(stop, BreakStop):
        return Step("break", stop.start, stop.start + day.settings.break_minutes, "", worker.id)
    if isinstance(stop, CareStop):
        care = day.care[stop.care]
        end = stop.start + care.duration
        return Step("care", stop.start, end, care.patient, care.id, stop.position, number)
    pause = day.pause[stop.pause]
    return Step("pause", stop.start, stop.start + pause.duration, pause.place, pause.id)


class _ItineraryBuilder:
    """Puts the drives between a route's stops.

    The working day is built around its *anchors*: cares, optional pauses, and pauses at a place
    other than home. The *drive in* leads to the first of them, and the *drive out* from the last.
    """

    def __init__(self, day: Day, worker: Worker, travel: TravelTimes, plan: Plan) -> None:
        self._day, self._worker, self._travel = day, worker, travel
        self._slack, repair = plan.rounding + EPSILON, plan.repair
        # Traffic that has slowed since a repair did not slow the drives before it.
        has_slowed = repair is not None and day.settings.traffic_factor > repair.traffic_factor
        self._slowed_from = repair.now if repair and has_slowed else 0
        self._steps: list[Step] = []
        self._unplaced: list[Step] = []
        self._here, self._free_from = worker.origin, worker.shift_start
        self._repaired_at = -math.inf  # Holds back even a drive that the shift does not.
        self._has_left = self._is_at_waypoint = False
        self._first_anchor = self._last_anchor = math.inf  # Among the stops and waypoints.
        self._drive_in: int | None = None  # Among the steps.
        self._after_drive_out: int | None = None
        self._ready_for_last_drive = worker.shift_start

    def spell_out(self, stops: Sequence[Stop], waypoints: list[Waypoint]) -> Itinerary:
        items = self._in_order(stops, waypoints)
        if any(isinstance(stop, CareStop) for stop in stops):
            self._first_anchor = self._anchors(items, self._worker.origin)[0]
            self._last_anchor = self._anchors(items, self._worker.destination)[-1]
        for index, item in enumerate(items):
            if isinstance(item, Waypoint):
                self._pass(item, index)
            else:
                self._stop_for(item, index)
        if self._has_left:
            self._go(self._worker.destination, len(items), math.inf)
        return self._finished()

    def _in_order(self, stops: Sequence[Stop], waypoints: list[Waypoint]) -> list[Step | Waypoint]:
        items: list[Step | Waypoint] = []
        cares = 0
        for stop in stops:
            while waypoints and waypoints[0].free_from <= stop.start + self._slack:
                items.append(waypoints.pop(0))
            cares += isinstance(stop, CareStop)
            items.append(_step(self._day, self._worker, stop, cares))
        return [*items, *waypoints]

    def _anchors(self, items: Sequence[Step | Waypoint], base: str) -> list[int]:
        """A waypoint that was driven to is one too: that drive was made for a care."""
        home, here, found = (self._worker.id, base), self._worker.origin, []
        for index, item in enumerate(items):
            site = item.site if item.site in self._travel.index else here
            if isinstance(item, Waypoint):
                is_anchor = site not in (here, *home)
            elif item.kind == "pause":
                pause = self._day.pause[item.id]
                is_anchor = pause.is_optional or pause.place not in ("", *home)
            else:
                is_anchor = item.kind == "care"
            found += [index] * is_anchor
            here = site
        return found

    def _stop_for(self, step: Step, index: int) -> None:
        if step.site:
            self._go(step.site, index, step.start)
            self._steps.append(step)
            self._free_from, self._is_at_waypoint = step.end, False
        else:
            self._unplaced.append(step)

    def _pass(self, waypoint: Waypoint, index: int) -> None:
        self._is_at_waypoint = True
        site = waypoint.site if waypoint.site in self._travel.index else self._here
        self._go(site, index, waypoint.free_from, is_passing=True)
        ends = (step.end for step in self._steps[-1:])
        self._repaired_at = waypoint.free_from
        self._free_from = max(self._free_from, waypoint.free_from, *ends)

    def _go(self, goal: str, index: int, needed_at: float, *, is_passing: bool = False) -> None:
        """Adds the drive to item `index`, and the pauses without a place on either side of it."""
        pauses, stays = self._unplaced, self._is_at_waypoint and goal == self._here
        is_driven = not (stays and (self._has_left or is_passing))
        is_first = is_driven and not self._has_left
        is_in = self._drive_in is None and index >= self._first_anchor
        is_out = self._after_drive_out is None and index > self._last_anchor
        is_out &= not (stays and is_passing) or goal == self._worker.destination
        is_free = is_first and not self._worker.commute_is_work

        opens = [self._repaired_at if is_free else self._free_from, *(p.end for p in pauses)]
        closes = [*(pause.start for pause in pauses), needed_at]
        gaps = [
            _Gap(number, opens[number], closes[number])
            for number, next_item in enumerate(range(index - len(pauses), index + 1))
            if not (is_in and next_item > self._first_anchor)
            and not (is_out and next_item <= self._last_anchor)
        ]
        minutes = 0 if stays else self._travel.minutes(self._worker, self._here, goal)
        if self._slowed_from and (needed_at < self._slowed_from or is_passing):
            minutes = min(minutes, max(0, *(gap.closes - gap.opens for gap in gaps)))
        # Where no gap holds the drive, it runs into the next stop. Only a free one may overlap.
        holding = [gap for gap in gaps if gap.opens + minutes <= gap.closes + self._slack]
        holding = holding or [gaps[-1]._replace(opens=opens[0]) if is_free else gaps[-1]]
        if is_first or is_in:  # Nobody leaves just to wait.
            gap = holding[-1]
            leaves = max(gap.opens, gap.closes - minutes)
        else:
            gap = holding[0]
            leaves = gap.opens

        self._steps += [replace(pause, site=self._here) for pause in pauses[: gap.pauses_before]]
        if is_in:
            self._drive_in = len(self._steps)
        if is_driven:
            self._steps.append(Step("drive", leaves, leaves + minutes, goal, is_free=is_free))
            self._has_left, self._ready_for_last_drive = True, gaps[0].opens
        if is_out:
            self._after_drive_out = len(self._steps)
        self._steps += [replace(pause, site=goal) for pause in pauses[gap.pauses_before :]]
        self._here, self._unplaced = goal, []

    def _finished(self) -> Itinerary:
        worker, steps = self._worker, self._steps
        drives = [index for index, step in enumerate(steps) if step.kind == "drive"]
        working = range(self._drive_in or 0, self._after_drive_out or 0)
        if not drives:
            return Itinerary(worker, tuple(steps), working, worker.shift_start)
        if worker.commute_is_work:
            return Itinerary(worker, tuple(steps), working, steps[drives[-1]].end)
        steps[drives[-1]] = replace(steps[drives[-1]], is_free=True)
        if working:
            first, last = (self._anchors(steps, end) for end in (worker.origin, worker.destination))
            working = range(first[0], last[-1] + 1)
        return Itinerary(worker, tuple(steps), working, self._ready_for_last_drive)


class _Gap(NamedTuple):
    """Time between two stops, in which a drive might be made."""

    pauses_before: int
    opens: float
    closes: float
