"""A route's sketch and its QR codes, as SVG. Neither holds any of the users' text."""

import io
import math
from itertools import groupby
from urllib.parse import urlencode

import segno

from hhc_core.export.sheets import RouteSheet, SheetLine
from hhc_core.model.travel import Position

_WIDTH, _HEIGHT, _MARGIN = 240, 190, 12
# Google Maps in a phone's browser takes three waypoints and a destination, and drops any more.
_STOPS_A_LINK = 4
_MODES = {"car": "driving", "bike": "bicycling", "walk": "walking"}


def sketch(sheet: RouteSheet, *, is_planar: bool) -> str:
    if len(set(sheet.path)) < 2:
        return ""
    norths, easts = zip(*sheet.path, strict=True)
    squeeze = 1 if is_planar else math.cos(math.radians(norths[0]))
    width, height = (max(easts) - min(easts)) * squeeze, max(norths) - min(norths)
    scale = 1 / max(width / (_WIDTH - 2 * _MARGIN), height / (_HEIGHT - 2 * _MARGIN))

    def spot(position: Position) -> tuple[float, float]:
        x = (position[1] - (max(easts) + min(easts)) / 2) * squeeze * scale
        y = ((max(norths) + min(norths)) / 2 - position[0]) * scale
        return round(_WIDTH / 2 + x, 1), round(_HEIGHT / 2 + y, 1)

    points = " ".join(f"{x},{y}" for (x, y), _ in groupby(map(spot, sheet.path)))
    parts = [f'<polyline points="{points}" fill="none" stroke="#555" stroke-linejoin="round"/>']
    x, y = spot(sheet.path[0])
    parts.append(f'<path d="M{x - 4} {y + 4}v-5l4-4 4 4v5z"/>')
    numbers: dict[Position, list[str]] = {}
    for line in sheet.lines:
        if line.number and line.position:
            numbers.setdefault(line.position, []).append(line.number)
    for position, own in numbers.items():
        (x, y), half = spot(position), 3 + 2 * len(text := ",".join(own))
        parts.append(
            f'<rect x="{x - half}" y="{y - 5}" width="{2 * half}" height="10" rx="5" fill="white" '
            f'stroke="black" stroke-width="0.7"/><text x="{x}" y="{y + 2.6}" font-size="7.5" '
            'text-anchor="middle" font-family="Liberation Sans, Arial, Libertinus '
            f'Serif">{text}</text>'
        )
    size = f'viewBox="0 0 {_WIDTH} {_HEIGHT}"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{"".join(parts)}</svg>'


def navigation_links(sheet: RouteSheet) -> list[tuple[str, str]]:
    """Each with its caption. They hold positions alone, and start from wherever the phone is."""
    stops = [line for line in sheet.lines if line.number and line.position]
    groups = (stops[first : first + _STOPS_A_LINK] for first in range(0, len(stops), _STOPS_A_LINK))
    return [(_caption(group), _link(group, sheet.transport)) for group in groups]


def qr_code(link: str) -> str:
    buffer = io.BytesIO()
    segno.make(link, error="l").save(buffer, kind="svg", border=2, xmldecl=False)
    return buffer.getvalue().decode()


def _caption(stops: list[SheetLine]) -> str:
    first, last = stops[0].number, stops[-1].number
    return f"Stop {first}" if first == last else f"Stops {first}–{last}"


def _link(stops: list[SheetLine], transport: str) -> str:
    *waypoints, goal = ("{:.5f},{:.5f}".format(*stop.position or ()) for stop in stops)
    query = {"api": 1, "travelmode": _MODES[transport], "destination": goal}
    query |= {"waypoints": "|".join(waypoints)} if waypoints else {}
    return f"https://www.google.com/maps/dir/?{urlencode(query, safe=',')}"
