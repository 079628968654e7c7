"""A plan's routes, homes and numbered stops, as a layer of a map."""

import math
from collections import Counter
from collections.abc import Iterator

from hhc_core.dashboard.charts.base_map import Feature, layer, line, pin, plain
from hhc_core.dashboard.charts.gantt import BROKEN, INK, WINDOW
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.model.itinerary import Itinerary
from hhc_core.model.text.sentences import care_label
from hhc_core.model.travel import Position

_MOST_NUMBERED = 160  # With more stops in view, they are dots until a worker is chosen.
_FADED = 0.2


class RouteMap:
    def __init__(self, view: PlanView, focus: Focus) -> None:
        self._view, self._focus = view, focus
        self._targets: dict[str, tuple[str, str]] = {}
        self._stacked: Counter[Position] = Counter()
        shown = [route for worker, route in view.routes.items() if focus.shows(worker)]
        self._is_crowded = sum(len(route.of_kind("care")) for route in shown) > _MOST_NUMBERED
        drawn = [feature for route in view.routes.values() for feature in self._route(route)]
        self.layer = layer([*drawn, *self._places(), *self._left_out()])

    def clicked(self, tooltip: str) -> tuple[str, str] | None:
        """The worker and the care, if any, of the thing that has this tooltip in the layer."""
        return self._targets.get(tooltip)

    def _tip(self, words: str, worker: str, care: str = "") -> str:
        self._targets[plain(words)] = (worker, care)
        return words

    def _route(self, route: Itinerary) -> Iterator[Feature]:
        view, worker = self._view, route.worker
        colour, is_shown = view.colours[worker.id], self._focus.shows(worker.id)
        opacity = 1 if is_shown else _FADED
        name = worker.label if worker.label == worker.id else f"{worker.label} ({worker.id})"
        if path := view.paths[worker.id]:
            weight = 1.5 if self._is_crowded else 4 if {worker.id} == self._focus.workers else 2.5
            tip = self._tip(f"Route of {name}", worker.id)
            yield line(path, tip, color=colour, weight=weight, opacity=0.85 * opacity)
        if worker.id in route.sites and worker.position:
            tip = self._tip(f"Home of {name}", worker.id)
            size = 13 if self._is_crowded else 19
            yield pin(worker.position, colour, tip, shape="home", size=size, opacity=opacity)
        for step in route.of_kind("care"):
            if position := view.day.site[step.site].position:
                tip = self._tip(view.caption(worker.id, step), worker.id, step.id)
                if self._is_crowded or not is_shown:
                    yield pin(position, colour, tip, size=10, opacity=opacity, z=-1000)
                    continue
                is_chosen = {step.id} == self._focus.cares
                yield pin(
                    position,
                    colour,
                    tip,
                    text=str(step.number),
                    shape="chosen" * is_chosen,
                    shift=self._next_shift(position),
                    z=2000 if is_chosen else 1000,
                )

    def _places(self) -> Iterator[Feature]:
        for place in self._view.day.places:
            if place.position:
                yield pin(place.position, INK, place.label, text="+", shape="square", size=18)

    def _left_out(self) -> Iterator[Feature]:
        day = self._view.day
        for entry in self._view.plan.unassigned:
            if position := day.visited[day.care[entry.care].patient].position:
                is_optional = day.care[entry.care].is_optional
                state = "Optional, not planned" if is_optional else "Left out"
                yield pin(
                    position,
                    WINDOW if is_optional else BROKEN,
                    f"{state}: {care_label(day, entry.care)}",
                    text="–" if is_optional else "!",
                    shape="square",
                    shift=self._next_shift(position),
                    z=1500,
                )

    def _next_shift(self, position: Position) -> Position:
        """Stops at one address fan out around it."""
        count = self._stacked[position]
        self._stacked[position] += 1
        radius = 15 * math.ceil(count / 6)
        return round(radius * math.cos(count * math.pi / 3)), round(
            radius * math.sin(count * math.pi / 3)
        )
