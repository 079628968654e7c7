"""One pass over an OpenStreetMap extract: roads, water, names and addresses."""

from array import array
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import osmium
from numpy.typing import NDArray

from hhc_core.geo.router import Matrix
from hhc_core.geo.streets import profiles
from hhc_core.geo.streets.prepared import LINE_KINDS, Address, Label, Prepared
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import TRANSPORTS

_KEYS = ("highway", "waterway", "natural", "addr:housenumber", "place", "barrier")
_DEGREE = 10_000_000  # In osmium's whole units.
_NOWHERE = 2**31 - 1  # A node that the extract has cut off.
_STUB_SHARE = 0.01
_REPORT_EVERY = 50_000
_PLACE_ZOOMS = {
    "city": 6,
    "town": 9,
    "village": 11,
    "suburb": 13,
    "hamlet": 14,
    "neighbourhood": 15,
}
_STREET_ZOOM, _NUMBER_ZOOM = 16, 18
_KIND_OF_ROAD = {
    **dict.fromkeys(("motorway", "trunk", "primary"), "main"),
    **dict.fromkeys(("secondary", "tertiary"), "through"),
    **dict.fromkeys(("unclassified", "residential", "living_street", "road"), "street"),
    "service": "service",
}


def read_extract(path: Path, name: str, on_progress: Callable[[str], None]) -> Prepared:
    reader = _Reader()
    try:
        source = osmium.io.File(str(path), "osm" if name.endswith(".osm") else "pbf")
        lakes = osmium.filter.TagFilter(("natural", "water"))
        items = osmium.FileProcessor(source).with_locations().with_areas(lakes)
        for count, item in enumerate(items.with_filter(osmium.filter.KeyFilter(*_KEYS)), 1):
            reader.take(item)
            if count % _REPORT_EVERY == 0:
                on_progress(f"Reading the map: {count:,} roads, houses and places so far")
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        message = f"“{name}” is cut off, damaged, or not an .osm.pbf file. Download it again."
        raise InputError(Fault(message)) from error
    prepared = reader.prepared()
    if not prepared.speeds.any():
        raise InputError(Fault(f"“{name}” holds no roads. It may be cut off."))
    return prepared


class _Reader:
    def __init__(self) -> None:
        self._nodes = array("q")  # Id, north and east of each node of each line, in turn.
        self._lines = array("q")  # Node count, kind, row of speeds, and whether it has doors.
        self._speeds: dict[frozenset[tuple[str, str]], int] = {frozenset(): 0}
        self._blocked: dict[str, list[int]] = {transport: [] for transport in TRANSPORTS}
        self._lakes: list[list[list[tuple[float, float]]]] = []
        self._labels: list[Label] = []
        self._addresses: list[Address] = []

    def take(self, item: Any) -> None:
        tags = dict(item.tags)
        if item.is_node() and item.location.valid():
            self._node(item, tags)
        elif item.is_way():
            self._way(item, tags)
        elif item.is_area() and tags.get("natural") == "water":
            for outer in item.outer_rings():
                rings = (outer, *item.inner_rings(outer))
                self._lakes.append([[(node.lat, node.lon) for node in ring] for ring in rings])

    def _node(self, node: Any, tags: dict[str, str]) -> None:
        if "barrier" in tags:
            for transport, blocked in self._blocked.items():
                blocked += [node.id] * profiles.is_blocked(transport, tags)
        if tags.get("place") in _PLACE_ZOOMS and "name" in tags:
            zoom = _PLACE_ZOOMS[tags["place"]]
            self._labels.append(Label(tags["name"], node.lat, node.lon, zoom, "place"))
        self._house(tags, node.lat, node.lon)

    def _way(self, way: Any, tags: dict[str, str]) -> None:
        if "highway" in tags:
            relevant = frozenset(tag for tag in tags.items() if tag[0] in profiles.WAY_TAGS)
            row = self._speeds.setdefault(relevant, len(self._speeds))
            kind = _KIND_OF_ROAD.get(tags["highway"].removesuffix("_link"), "path")
            self._line(way, kind, row, has_doors=not profiles.has_no_doors(tags))
            if "name" in tags:
                self._street(way, tags["name"])
        elif tags.get("waterway") in ("river", "canal") or tags.get("natural") == "coastline":
            self._line(way, "river")
        elif tags.get("waterway") == "stream":
            self._line(way, "stream")
        elif "addr:housenumber" in tags:
            corners = {(node.lat, node.lon) for node in way.nodes if node.location.valid()}
            if corners:
                self._house(
                    tags, *(sum(axis) / len(corners) for axis in zip(*corners, strict=True))
                )

    def _line(self, way: Any, kind: str, speeds: int = 0, *, has_doors: bool = False) -> None:
        for node in way.nodes:
            location = node.location
            self._nodes.extend((node.ref, location.y, location.x))
        self._lines.extend((len(way.nodes), LINE_KINDS.index(kind), speeds, has_doors))

    def _street(self, way: Any, name: str) -> None:
        if len(way.nodes) < 2:
            return
        first, second = way.nodes[len(way.nodes) // 2 - 1], way.nodes[len(way.nodes) // 2]
        if first.location.valid() and second.location.valid():
            lat, lon = (first.lat + second.lat) / 2, (first.lon + second.lon) / 2
            across = (second.lon - first.lon) * np.cos(np.radians(lat))
            angle = (np.degrees(np.arctan2(first.lat - second.lat, across)) + 90) % 180 - 90
            self._labels.append(Label(name, lat, lon, _STREET_ZOOM, "street", round(angle)))
            self._addresses.append(Address(name, "", "", "", lat, lon))

    def _house(self, tags: dict[str, str], lat: float, lon: float) -> None:
        street, number = (
            tags.get("addr:street") or tags.get("addr:place"),
            tags.get("addr:housenumber"),
        )
        if number:
            self._labels.append(Label(number, lat, lon, _NUMBER_ZOOM, "number"))
        if street and number:
            postcode, town = tags.get("addr:postcode", ""), tags.get("addr:city", "")
            self._addresses.append(Address(street, number, postcode, town, lat, lon))

    def prepared(self) -> Prepared:
        nodes = np.array(self._nodes, dtype=np.int64).reshape(-1, 3)
        counts, kinds, rows, has_doors = np.array(self._lines, dtype=np.int64).reshape(-1, 4).T
        line, is_placed = np.repeat(np.arange(len(counts)), counts), nodes[:, 1] != _NOWHERE
        is_joined = (line[:-1] == line[1:]) & (nodes[:-1, 0] != nodes[1:, 0])
        firsts = np.flatnonzero(is_joined & is_placed[:-1] & is_placed[1:])
        used = nodes[np.stack([firsts, firsts + 1], axis=1).ravel()]
        ids, samples, numbers = np.unique(used[:, 0], return_index=True, return_inverse=True)
        ends = numbers.reshape(-1, 2).astype(np.int32)
        table = [profiles.speeds(dict(tags)) if tags else [(0, 0)] * 3 for tags in self._speeds]
        speeds = np.array(table, dtype=np.float32)[rows[line[firsts]]]
        blocked = np.stack([np.isin(ids, nodes) for nodes in self._blocked.values()], axis=1)
        points, ends, pieces = _with_stubs(used[samples, 1:] / _DEGREE, ends, blocked.max(axis=1))
        speeds, lines = speeds[pieces], line[firsts][pieces]
        speeds[np.pad(blocked, ((0, len(points) - len(ids)), (0, 0)))[ends].any(axis=1)] = 0
        return Prepared(
            points=points,
            ends=ends,
            speeds=speeds,
            kinds=kinds[lines].astype(np.uint8),
            has_doors=has_doors[lines].astype(bool),
            lakes=self._lakes,
            labels=self._labels,
            addresses=self._addresses,
        )


def _with_stubs(
    points: Matrix, ends: NDArray[np.int32], is_barrier: NDArray[np.bool_]
) -> tuple[Matrix, NDArray[np.int32], NDArray[np.intp]]:
    """Cuts each segment just short of a barrier, so that closing it leaves the street open.

    Also returns the segment that each piece comes from.
    """
    pieces, ends = np.arange(len(ends)), ends.copy()
    for side in (0, 1):
        cut = np.flatnonzero(np.pad(is_barrier, (0, len(points) - len(is_barrier)))[ends[:, side]])
        stubs, new = ends[cut], len(points) + np.arange(len(cut))
        near, far = points[stubs[:, side]], points[stubs[:, 1 - side]]
        ends[cut, side] = stubs[:, 1 - side] = new
        points = np.concatenate([points, near + _STUB_SHARE * (far - near)])
        ends, pieces = np.concatenate([ends, stubs]), np.concatenate([pieces, pieces[cut]])
    return points, ends, pieces
