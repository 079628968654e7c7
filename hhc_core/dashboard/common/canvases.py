"""Puts a map or a Gantt chart on the page, and hears what is clicked in it."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import folium
import streamlit as st
from streamlit.delta_generator import DeltaGenerator
from streamlit_folium import st_folium

from hhc_core.dashboard import session
from hhc_core.dashboard.charts import gantt
from hhc_core.dashboard.charts.base_map import base_map
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.dashboard.common.map_clicks import ClickReporter, MapClick
from hhc_core.dashboard.runtime import server, sign_in
from hhc_core.geo.streets import library
from hhc_core.model.day import Day
from hhc_core.model.travel import Position

Listener = Callable[[dict[str, Any]], None]

_HOURS_PIXELS = 26
_HATCHING = f"repeating-linear-gradient(135deg, {gantt.PAUSE} 0 3px, #fff 3px 4px)"
_CROSS_HATCHING = ", ".join(
    f"repeating-linear-gradient({angle}deg, {gantt.BREAK} 0 1px, transparent 1px 4px)"
    for angle in (45, 135)
)
_LEGEND = {
    "Care": "height: 12px; background: #1f6fb2",
    "Travel": f"height: 5px; background: {gantt.TRAVEL}",
    "Commute": f"height: 2px; background: {gantt.COMMUTE}",
    "Waiting": f"height: 5px; background: {gantt.WAITING}",
    "Pause": f"height: 12px; background: {_HATCHING}",
    "Break": f"height: 12px; background: {_CROSS_HATCHING}",
    "Working day": f"height: 14px; background: {gantt.WORKING}",
    "Shift": f"height: 14px; background: {gantt.SHIFT}; border: 1px solid {gantt.PAUSE}",
    "May start": f"border-top: 1px solid {gantt.WINDOW}",
    "Preferred": f"width: 6px; height: 6px; rotate: 45deg; background: {gantt.INK}",
    "Synchronised": f"border-top: 2px dotted {gantt.INK}",
}


def show_map(
    day: Day,
    layer: folium.FeatureGroup,
    key: str,
    height: int,
    on_click: Callable[[MapClick], None] | None = None,
) -> None:
    online_tiles = session.store().preference("online_tiles", False)
    key = f"{key}-{online_tiles}-{day.settings.street_map}"
    canvas = base_map(day, _own_url(sign_in.TILES_PATH), online_tiles=online_tiles)
    if on_click:
        canvas.add_child(ClickReporter())  # type: ignore[no-untyped-call]

    def hear() -> None:
        if on_click and (report := st.session_state[key]):
            on_click(MapClick.from_report(report))

    with _room_for(height):
        st_folium(
            canvas,
            key=key,
            height=height,
            use_container_width=True,
            feature_group_to_add=layer,
            returned_objects=[],
            on_change=hear,
        )


def is_blank(day: Day) -> bool:
    """Whether the map shows nothing by which to find a spot."""
    has_tiles = library.has(day.settings.street_map) or session.store().preference("online_tiles")
    return not (has_tiles or any(site.position for site in day.site.values()))


def clicked_position(day: Day, click: MapClick) -> Position | None:
    if is_blank(day):
        return None
    north, east = click.position
    if day.is_planar:
        return round(north, 1), round(east, 1)
    return round(north, 6), round((east + 180) % 360 - 180, 6)


def tiles_toggle(day: Day) -> None:
    if not (day.is_planar or library.has(day.settings.street_map)):
        st.toggle(
            "Street background",
            session.store().preference("online_tiles", False),
            key="online_tiles",
            on_change=lambda: session.store().prefer(
                "online_tiles", st.session_state["online_tiles"]
            ),
            help="Loads map pictures from openstreetmap.org, which then learns the area in view. "
            "No name or address is sent.",
        )


def show_gantt(
    view: PlanView,
    workers: Sequence[str],
    focus: Focus,
    key: str,
    height: int,
    on_action: Listener | None = None,
    *,
    can_drag: bool = False,
) -> None:
    visits = [
        {"care": s.id, "position": s.position, "row": row, "start": s.start, "end": s.end}
        | {"isMovable": can_drag and not view.has_begun(s.id)}
        for row, worker in enumerate(workers)
        if worker in view.routes
        for s in view.routes[worker].of_kind("care")
    ]
    data = {
        "script": _own_url(server.PLOTLY_PATH),
        "figure": gantt.gantt(view, workers, focus, height - _HOURS_PIXELS).to_json(validate=False),
        "workers": list(workers),
        "visits": visits,
        "height": height,
        "chosenRow": next(
            (row for row, worker in enumerate(workers) if worker in focus.workers), None
        ),
    }

    def hear() -> None:
        if on_action and (action := st.session_state[key].get("action")):
            on_action(action)

    with _room_for(height):
        _component()(key=key, data=data, on_action_change=hear)


def legend(hint: str = "") -> None:
    keys = "".join(f'<span><i style="{style}"></i>{name}</span>' for name, style in _LEGEND.items())
    st.html(f'<div class="hhc-legend">{keys}<span>{hint}</span></div>')


def _room_for(height: int) -> DeltaGenerator:
    """A map or chart has no height until it has loaded, and would then push down all below it."""
    return st.container(height=height, border=False)


def _own_url(path: str) -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/") + path


@cache
def _component() -> Any:
    script = (Path(server.SHELL).with_name("assets") / "gantt.js").read_text(encoding="utf-8")
    return st.components.v2.component("gantt", js=script, isolate_styles=False)
