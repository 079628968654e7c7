"""The background map: square SVG pictures, numbered as every web map numbers its tiles."""

from collections.abc import Iterator
from xml.sax.saxutils import escape

import numpy as np
from numpy.typing import NDArray

from hhc_core.geo.streets.prepared import LINE_KINDS, Prepared
from hhc_core.model.schema.cells import tidy

Points = NDArray[np.float64]

_PIXELS = 256
_LABEL_MARGIN = 120  # A name that crosses an edge is drawn on both tiles.
_LAND, _WATER = "#f2f4f0", "#b5d5e6"
# The zoom from which each kind of line shows, its colour, and its width at zoom 14.
_LINES = {
    "stream": (14, _WATER, 1),
    "river": (8, _WATER, 3),
    "path": (15, "#d9d6cb", 0.6),
    "service": (14, "#d5d8d8", 0.9),
    "street": (12, "#cdd1d2", 1.7),
    "through": (9, "#d3c9ac", 2.6),
    "main": (0, "#dcbf93", 3.2),
}
_FONTS = {
    "place": 'font-size="11"',
    "street": 'font-size="10"',
    "number": 'font-size="9"',
}


class Tiles:
    def __init__(self, roads: Prepared) -> None:
        points = _mercator(roads.points)
        self._lines = {
            kind: points[roads.ends[roads.kinds == n]] for n, kind in enumerate(LINE_KINDS)
        }
        self._boxes = {
            kind: (ends.min(axis=1), ends.max(axis=1)) for kind, ends in self._lines.items()
        }
        self._lakes = [[_mercator(np.array(ring)) for ring in lake] for lake in roads.lakes]
        self._lake_boxes = tuple(
            np.array([edge(lake[0], axis=0) for lake in self._lakes]).reshape(-1, 2)
            for edge in (np.min, np.max)
        )
        self._labels = sorted(roads.labels, key=lambda label: label.zoom)
        self._label_points = _mercator(np.array([l_[1:3] for l_ in self._labels]).reshape(-1, 2))
        self._label_zooms = np.array([label.zoom for label in self._labels])

    def svg(self, zoom: int, column: int, row: int) -> bytes:
        view = _View(zoom, column, row)
        parts = (*self._water(view), *self._roads(view), *self._names(view))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_PIXELS} {_PIXELS}" '
            f'width="{_PIXELS}" height="{_PIXELS}" font-family="system-ui, sans-serif">'
            f'<rect width="100%" height="100%" fill="{_LAND}"/>{"".join(parts)}</svg>'
        ).encode()

    def _water(self, view: "_View") -> Iterator[str]:
        low, high = self._lake_boxes
        is_seen = view.touches(low, high) & ((high - low).max(axis=1, initial=0) * view.scale > 2)
        for lake in np.flatnonzero(is_seen):
            rings = (
                " ".join(map(str, view.pixels(ring).ravel().tolist())) for ring in self._lakes[lake]
            )
            yield f'<path fill="{_WATER}" fill-rule="evenodd" d="M{"zM".join(rings)}z"/>'

    def _roads(self, view: "_View") -> Iterator[str]:
        for kind, (from_zoom, colour, width) in _LINES.items():
            if view.zoom >= from_zoom:
                ends = view.pixels(self._lines[kind][view.touches(*self._boxes[kind], margin=20)])
                ends = ends[(ends[:, 0] != ends[:, 1]).any(axis=1)].reshape(-1, 4)
                steps = "".join("M{} {}L{} {}".format(*piece) for piece in ends.tolist())
                stroke = f'stroke="{colour}" stroke-width="{width * 1.35 ** (view.zoom - 14):.1f}"'
                yield f'<path fill="none" stroke-linecap="round" {stroke} d="{steps}"/>'

    def _names(self, view: "_View") -> Iterator[str]:
        points, taken = self._label_points, set()
        is_seen = view.touches(points, points, _LABEL_MARGIN) & (self._label_zooms <= view.zoom)
        for index in np.flatnonzero(is_seen):
            label, (x, y) = self._labels[index], view.pixels(points[index])
            # One name to a cell of the whole map's grid, so that neighbouring tiles agree.
            size = (16, 16) if label.kind == "number" else (64, 32)
            if (cell := (size, x // size[0], y // size[1])) not in taken:
                taken.add(cell)
                yield (
                    f'<text transform="translate({x} {y}) rotate({label.angle})" y="3" '
                    f'text-anchor="middle" fill="#5d6d73" stroke="{_LAND}" stroke-width="2" '
                    f'paint-order="stroke" {_FONTS[label.kind]}>{escape(tidy(label.text))}</text>'
                )


class _View:
    def __init__(self, zoom: int, column: int, row: int) -> None:
        self.zoom, self.scale = zoom, _PIXELS * 2**zoom
        self._corner = np.array([column, row]) / 2**zoom

    def pixels(self, points: Points) -> Points:
        pixels: Points = np.round((points - self._corner) * self.scale * 2) / 2
        return pixels

    def touches(self, low: Points, high: Points, margin: int = 0) -> NDArray[np.bool_]:
        first, last = (self._corner + edge / self.scale for edge in (-margin, _PIXELS + margin))
        overlaps = (high >= first) & (low <= last)
        touches: NDArray[np.bool_] = overlaps[:, 0] & overlaps[:, 1]
        return touches


def _mercator(positions: Points) -> Points:
    """East and south, as shares of the whole world's map."""
    south = (1 - np.arcsinh(np.tan(np.radians(positions[:, 0]))) / np.pi) / 2
    return np.stack([positions[:, 1] / 360 + 0.5, south], axis=1)
