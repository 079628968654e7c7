"""A Folium map that needs no internet, and layers whose text stays text."""

import base64
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import folium
from folium.template import Template

from hhc_core.geo.streets import library
from hhc_core.geo.streets.street_map import CREDIT
from hhc_core.model.day import Day
from hhc_core.model.travel import Position

Feature = tuple[str, object, dict[str, Any], str]  # Leaflet's factory, where, options and tooltip.

_STYLE = b"""
.leaflet-container { background: #f2f5f3 !important; font: 12px system-ui, sans-serif; }
.pin { box-sizing: border-box; width: 100%; height: 100%; display: grid; place-items: center;
  border: 1.5px solid white; border-radius: 50%; color: white;
  font: 700 11px/1 system-ui, sans-serif; }
.pin.home { border: 0; border-radius: 0;
  clip-path: polygon(50% 0, 100% 45%, 88% 45%, 88% 100%, 12% 100%, 12% 45%, 0 45%); }
.pin.square { border-radius: 3px; }
.pin.chosen { outline: 3px solid #1b2a2f; }
.leaflet-control-scale-line, .leaflet-control-attribution { font-size: 10px !important; }
.leaflet-tooltip { white-space: normal; width: max-content; max-width: 240px; font-size: 12px; }
"""
_WITHOUT_POSITIONS = {False: [(42.0, -5.0), (58.0, 20.0)], True: [(0.0, 0.0), (100.0, 100.0)]}


def base_map(day: Day, own_tiles: str, *, online_tiles: bool) -> folium.Map:
    """`own_tiles` is where the server has the backgrounds of street maps."""
    street_map = library.about(key) if library.has(key := day.settings.street_map) else None
    canvas = folium.Map(
        tiles="OpenStreetMap" if online_tiles and not (day.is_planar or street_map) else None,
        crs="Simple" if day.is_planar else "EPSG3857",
        control_scale=not day.is_planar,
        zoom_snap=0.25,
    )
    canvas.options |= {"minZoom": -10 if day.is_planar else 1, "maxZoom": 18}
    canvas.default_js, canvas.default_css = _scripts(), _styles()
    positions = [site.position for site in day.site.values() if site.position]
    if street_map:
        url = f"{own_tiles}/{street_map.key}/{{z}}/{{x}}/{{y}}.svg"
        folium.TileLayer(url, attr=CREDIT, max_zoom=18).add_to(canvas)
        positions = [*filter(street_map.covers, positions)] or [*street_map.corners]
    north, east = zip(*positions or _WITHOUT_POSITIONS[day.is_planar], strict=True)
    corners = [(min(north), min(east)), (max(north), max(east))]
    canvas.fit_bounds(corners, padding=(18, 18), max_zoom=5 if day.is_planar else 15)
    return canvas


class _Features(folium.MacroElement):
    """One list of plain data draws many times faster than a Folium object for each marker."""

    _template = Template(
        """{% macro script(this, kwargs) %}
        for (const [kind, where, options, tip] of {{ this.features | tojson }}) {
            const icon = kind === "marker" ? {icon: L.divIcon(options.icon)} : {};
            L[kind](where, {...options, ...icon})
                .bindTooltip(tip, {sticky: kind !== "marker"})
                .addTo({{ this._parent.get_name() }});
        }
        {% endmacro %}"""
    )

    def __init__(self, features: Iterable[Feature]) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self.features = list(features)


def layer(features: Iterable[Feature]) -> folium.FeatureGroup:
    group = folium.FeatureGroup()
    group.add_child(_Features(features))
    return group


def pin(
    position: Position,
    colour: str,
    tip: str,
    *,
    text: str = "",
    shape: str = "",
    size: int = 20,
    shift: Position = (0, 0),
    opacity: float = 1,
    z: int = 0,
) -> Feature:
    """`shape` holds the classes home, square or chosen. `shift` is in pixels."""
    icon = {
        "html": f"<div class='pin {shape}' style='background:{colour}'>{plain(text)}</div>",
        "className": "",
        "iconSize": [size, size],
        "iconAnchor": [size / 2 - shift[0], size / 2 - shift[1]],
    }
    return "marker", position, {"icon": icon, "opacity": opacity, "zIndexOffset": z}, plain(tip)


def line(positions: Sequence[Position], tip: str, **style: Any) -> Feature:
    return "polyline", positions, style, plain(tip)


def plain(words: str) -> str:
    """Folium passes text through HTML, JavaScript and Jinja. Numeric entities survive all three."""
    return "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in words)


@cache
def _scripts() -> list[tuple[str, str]]:
    names = {"leaflet": "leaflet.js", "jquery": "jquery.min.js"}
    return [
        (name, _data_uri("text/javascript", _packaged(name, file))) for name, file in names.items()
    ]


@cache
def _styles() -> list[tuple[str, str]]:
    return [("leaflet_css", _data_uri("text/css", _packaged("leaflet", "leaflet.css") + _STYLE))]


def _packaged(library: str, file: str) -> bytes:
    return (files(f"xstatic.pkg.{library}") / "data" / file).read_bytes()


def _data_uri(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
