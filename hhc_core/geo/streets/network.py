"""Quickest ways through a street map, by RoutingKit's customizable contraction hierarchies.

All transports share one hierarchy, and each has its own weights. Segment `s` gives arc `2s` along
it and arc `2s + 1` against it.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import routingkit_cch as routingkit
from cachetools import LRUCache
from numpy.typing import NDArray

from hhc_core.geo.router import (
    FAR_FROM_ROAD,
    WALKING_METRES_A_SECOND,
    GrowingTable,
    Matrix,
    Points,
    RememberingRouter,
    walk_doubt,
)
from hhc_core.geo.streets.prepared import Prepared
from hhc_core.geo.streets.snapping import Snapper, Spot
from hhc_core.geo.streets.street_map import CREDIT, StreetMap
from hhc_core.model.tables import TRANSPORTS
from hhc_core.model.travel import Position, straight_kilometres

_TICKS_A_SECOND = 100
_CLOSED = 2**31 - 1  # RoutingKit's infinity.


class _Weights(NamedTuple):
    a_tick: int
    a_metre: int


_TIME = _Weights(1, 0)
# A second outweighs a kilometre, so the lightest way is the quickest. 59 hours reach `_CLOSED`.
_TIME_THEN_LENGTH = _Weights(100, 10)


def contraction_order(roads: Prepared) -> NDArray[np.int32]:
    """The slow part of building a hierarchy, which is therefore kept with the map."""
    tails, heads = roads.ends.T.tolist()
    order = routingkit.compute_order_inertial(
        len(roads.points), tails, heads, *roads.points.T.tolist()
    )
    return np.array(order, dtype=np.int32)


class Network(RememberingRouter):
    def __init__(self, roads: Prepared, about: StreetMap, basis: str) -> None:
        super().__init__()
        self.source, self.basis = f"the street map “{about.name}” ({CREDIT})", basis
        self._roads, self._about = roads, about
        self._metres = 1000 * straight_kilometres(*(roads.points[end] for end in roads.ends.T))
        self._snapper = Snapper(roads, self._metres)
        tails, heads = roads.ends.ravel().tolist(), roads.ends[:, ::-1].ravel().tolist()
        self._hierarchy = routingkit.CCH(roads.order.tolist(), tails, heads, False)
        self._metrics: dict[tuple[str, _Weights], routingkit.CCHMetric] = {}
        self._kilometres: defaultdict[str, GrowingTable] = defaultdict(GrowingTable)
        self._spots: LRUCache[tuple[str, Position], Spot | None] = LRUCache(30_000)
        self._lines: LRUCache[tuple[str, Position, Position], Matrix] = LRUCache(20_000)

    def seconds(self, transport: str, origins: list[Position], goals: list[Position]) -> Matrix:
        def walks(points: list[Position]) -> Matrix:
            spots = (self._spot(transport, point) for point in points)
            return np.array([spot.off_road if spot else np.nan for spot in spots], dtype=float)

        walk = (walks(origins)[:, None] + walks(goals)) / WALKING_METRES_A_SECOND
        return self._lightest(transport, origins, goals, _TIME) / _TICKS_A_SECOND + walk

    def kilometre_table(
        self, transport: str, origins: Points, goals: Points | None = None
    ) -> Matrix:
        """Unpacking each way would be slow. Its length is what it adds to the time's weight."""

        def measure(origins: list[Position], goals: list[Position]) -> Matrix:
            ticks = self._lightest(transport, origins, goals, _TIME)
            both = self._lightest(transport, origins, goals, _TIME_THEN_LENGTH)
            length: Matrix = (both - _TIME_THEN_LENGTH.a_tick * ticks).clip(min=0)
            return length / _TIME_THEN_LENGTH.a_metre / 1000

        with self._lock:
            return self._kilometres[transport].between(origins, goals, measure)

    def kilometres(self, transport: str, origin: Position, goal: Position) -> float:
        line = self._line(transport, origin, goal)
        return float(straight_kilometres(line[:-1], line[1:]).sum())

    def path(self, transport: str, points: Sequence[Position]) -> list[Position]:
        drawn = list(points[:1])
        for origin, goal in pairwise(points):
            if origin != goal:
                drawn += [*map(tuple, self._line(transport, origin, goal).round(5).tolist()), goal]
        return drawn

    def objection(self, transport: str, point: Position) -> str:
        if self._spot(transport, point):
            return super().objection(transport, point)
        if self._about.covers(point):
            return FAR_FROM_ROAD
        swapped = ", and latitude and longitude look swapped" * self._about.covers(point[::-1])
        return f"is outside the street map{swapped}"

    def doubt(self, transport: str, point: Position) -> str:
        if (spot := self._spot(transport, point)) and spot.is_second_best:
            return (
                f"is on a road that is cut off, and is reached from one {spot.off_road:.0f} m away"
            )
        return walk_doubt(spot.off_road) if spot else ""

    def is_on_network(self, transport: str, point: Position) -> bool:
        spot = self._spot(transport, point)
        return spot is not None and spot.is_linked

    def _spot(self, transport: str, point: Position) -> Spot | None:
        with self._lock:
            if (transport, point) not in self._spots:
                self._spots[transport, point] = self._snapper.spot(
                    TRANSPORTS.index(transport), point
                )
            return self._spots[transport, point]

    def _lightest(
        self, transport: str, origins: list[Position], goals: list[Position], weights: _Weights
    ) -> Matrix:
        """The weight of the lightest way between the points' spots, and NaN where there is none."""
        table = np.full((len(origins), len(goals)), np.nan)
        placed = {n: spot for n, goal in enumerate(goals) if (spot := self._spot(transport, goal))}
        if not placed:
            return table
        columns, spots = list(placed), list(placed.values())
        segments = np.array([spot.segment for spot in spots])
        arrivals = np.array([self._ticks(transport, spot, is_leaving=False) for spot in spots])
        arrivals *= weights.a_tick
        arrivals += weights.a_metre * np.array([self._metres_to_ends(spot) for spot in spots])
        nodes, back = np.unique(self._roads.ends[segments].ravel(), return_inverse=True)
        query = routingkit.CCHOneToMany(self._metric(transport, weights), nodes.tolist())
        for row, origin in enumerate(origins):
            if start := self._spot(transport, origin):
                doors = self._doors(transport, start, weights, is_leaving=True)
                reached = np.array(query.distances_from_multi(doors), dtype=float)
                ways = np.nan_to_num(reached, nan=np.inf)[back].reshape(-1, 2) + arrivals
                lightest = ways.min(axis=1)
                for same in np.flatnonzero(segments == start.segment):
                    metres = abs(spots[same].share - start.share) * self._metres[start.segment]
                    direct = weights.a_tick * self._direct(transport, start, spots[same])
                    lightest[same] = min(lightest[same], direct + weights.a_metre * metres)
                table[row, columns] = np.where(lightest < _CLOSED, lightest, np.nan)
        return table

    def _metric(self, transport: str, weights: _Weights) -> routingkit.CCHMetric:
        if (transport, weights) not in self._metrics:
            arcs = weights.a_tick * self._arc_ticks(transport, slice(None)).round()
            arcs += (weights.a_metre * self._metres[:, None]).round()
            self._metrics[transport, weights] = routingkit.CCHMetric(
                self._hierarchy, arcs.clip(max=_CLOSED).astype(int).ravel().tolist()
            )
        return self._metrics[transport, weights]

    def _arc_ticks(self, transport: str, segments: int | slice) -> Matrix:
        """Along and against, and infinite where closed."""
        speeds = self._roads.speeds[segments, TRANSPORTS.index(transport)] / 3.6
        with np.errstate(divide="ignore"):
            ticks: Matrix = (_TICKS_A_SECOND * self._metres[segments, None] + 1e-3) / speeds
        return ticks

    def _direct(self, transport: str, start: Spot, goal: Spot) -> float:
        """Between two spots of one segment."""
        along, against = self._arc_ticks(transport, start.segment).tolist()
        share = goal.share - start.share
        return float(abs(share) * (along if share > 0 else against)) if share else 0

    def _ticks(self, transport: str, spot: Spot, *, is_leaving: bool) -> list[float]:
        """Between a spot and each end of its segment."""
        ends = (Spot(spot.segment, share, 0) for share in (0, 1))
        return [
            self._direct(transport, *((spot, end) if is_leaving else (end, spot))) for end in ends
        ]

    def _metres_to_ends(self, spot: Spot) -> list[float]:
        return [float(share * self._metres[spot.segment]) for share in (spot.share, 1 - spot.share)]

    def _doors(
        self, transport: str, spot: Spot, weights: _Weights, *, is_leaving: bool
    ) -> list[tuple[int, int]]:
        ends = zip(
            self._roads.ends[spot.segment].tolist(),
            self._ticks(transport, spot, is_leaving=is_leaving),
            self._metres_to_ends(spot),
            strict=True,
        )
        return [
            (node, weights.a_tick * round(ticks) + round(weights.a_metre * metres))
            for node, ticks, metres in ends
            if math.isfinite(ticks)
        ]

    def _line(self, transport: str, origin: Position, goal: Position) -> Matrix:
        with self._lock:
            if (key := (transport, origin, goal)) not in self._lines:
                self._lines[key] = self._find_line(transport, origin, goal)
            return self._lines[key]

    def _find_line(self, transport: str, origin: Position, goal: Position) -> Matrix:
        start, end = self._spot(transport, origin), self._spot(transport, goal)
        if not (start and end):
            return np.array([origin, goal])
        # A query belongs to the thread that made it, so none is kept.
        found = routingkit.CCHQuery(self._metric(transport, _TIME)).run_multi(
            self._doors(transport, start, _TIME, is_leaving=True),
            self._doors(transport, end, _TIME, is_leaving=False),
        )
        ticks, nodes = found.distance, found.node_path
        direct = self._direct(transport, start, end) if start.segment == end.segment else math.inf
        between = self._roads.points[nodes if ticks is not None and ticks < direct else []]
        return np.vstack([self._position(start), between, self._position(end)])

    def _position(self, spot: Spot) -> Matrix:
        first, second = self._roads.points[self._roads.ends[spot.segment]]
        position: Matrix = first + spot.share * (second - first)
        return position
