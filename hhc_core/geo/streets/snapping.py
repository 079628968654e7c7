"""Finds the piece of road that a position lies on."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from hhc_core.geo.router import FARTHEST_FROM_ROAD
from hhc_core.geo.streets.prepared import Prepared
from hhc_core.model.travel import EARTH_RADIUS_KM, Position

_METRES_A_DEGREE = 1000 * np.radians(EARTH_RADIUS_KM)
_SAMPLE_METRES = 150
_CORNER_METRES = 3  # This near to a junction, any of its roads may be taken.
_FRAGMENT_METRES = 60  # A loose end, such as a car park, gives way to a road this much further.
_UNNOTICED_METRES = 15
_LARGE_NETWORK = 1000  # Points.


@dataclass(frozen=True)
class Spot:
    segment: int
    share: float  # From the segment's first end to its second.
    off_road: float  # Metres.
    is_linked: bool = True  # To a large network.
    is_second_best: bool = False  # A nearer road is cut off.


class Snapper:
    def __init__(self, roads: Prepared, metres: NDArray[np.float64]) -> None:
        self._roads, self._metres = roads, metres
        segments = np.flatnonzero(roads.has_doors)
        counts = 1 + (metres[segments] // _SAMPLE_METRES).astype(int)
        self._sampled = np.repeat(segments, counts)
        steps = np.arange(counts.sum()) - np.repeat(counts.cumsum() - counts, counts)
        shares = ((steps + 0.5) / np.repeat(counts, counts))[:, None]
        first, second = (roads.points[end] for end in roads.ends[self._sampled].T)
        self._tree = KDTree(on_globe(first + shares * (second - first)), balanced_tree=False)
        self._is_linked: dict[int, NDArray[np.bool_]] = {}

    def spot(self, transport: int, position: Position) -> Spot | None:
        roads, reach = self._roads, FARTHEST_FROM_ROAD + _SAMPLE_METRES
        near = np.unique(
            self._sampled[self._tree.query_ball_point(on_globe(np.array(position)), reach)]
        )
        near = near[roads.speeds[near, transport].any(axis=1)]
        if not near.size:
            return None
        scale = _METRES_A_DEGREE * np.array([1, np.cos(np.radians(position[0]))])
        first, second = ((roads.points[end] - position) * scale for end in roads.ends[near].T)
        along = second - first
        shares = (-(first * along).sum(axis=1) / (along**2).sum(axis=1).clip(min=1e-9)).clip(0, 1)
        apart = np.linalg.norm(first + shares[:, None] * along, axis=1)
        is_linked = self._linked(transport)[near]
        best = (apart + _FRAGMENT_METRES * ~is_linked).argmin()
        if apart[best] > FARTHEST_FROM_ROAD:
            return None
        share = float(shares[best])
        if min(share, 1 - share) * self._metres[near[best]] < _CORNER_METRES:
            share = round(share)
        is_second_best = bool(apart[best] > apart.min() + _UNNOTICED_METRES)
        return Spot(
            int(near[best]), share, float(apart[best]), bool(is_linked[best]), is_second_best
        )

    def _linked(self, transport: int) -> NDArray[np.bool_]:
        """For each segment, whether one can drive both onto it and off it, from a large network."""
        if transport not in self._is_linked:
            ends, is_open = self._roads.ends, self._roads.speeds[:, transport] > 0
            arcs = np.concatenate([ends[is_open[:, 0]], ends[is_open[:, 1], ::-1]])
            size = len(self._roads.points)
            graph = coo_array((np.ones(len(arcs)), tuple(arcs.T)), shape=(size, size))
            _, part = connected_components(graph, connection="strong")
            sizes = np.bincount(part)
            is_large = sizes[part] >= min(_LARGE_NETWORK, sizes.max())
            self._is_linked[transport] = is_large[ends].all(axis=1)
        return self._is_linked[transport]


def on_globe(positions: NDArray[np.float64]) -> NDArray[np.float64]:
    """Metres in three dimensions, in which short distances are true at every latitude."""
    lat, lon = np.radians(positions[..., 0]), np.radians(positions[..., 1])
    axes = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    metres: NDArray[np.float64] = 1000 * EARTH_RADIUS_KM * np.stack(axes, axis=-1)
    return metres
