"""Reports each click on a map at once, and nothing else.

streamlit-folium's own reports are not used. They come a quarter of a second late, so that a button
which is pressed meanwhile acts without the click. And a map that counts clicks also reports as it
loads, which draws the page again under the user's hands.
"""

from typing import Any, NamedTuple

import folium
from folium.template import Template

from hhc_core.model.travel import Position


class MapClick(NamedTuple):
    position: Position
    tooltip: str  # Of the pin or line that was hit, as the layer has it. Empty for the background.

    @classmethod
    def from_report(cls, report: dict[str, Any]) -> "MapClick":
        return cls((report["north"], report["east"]), report["tooltip"])


class ClickReporter(folium.MacroElement):
    """Add it to a map. Each report has its time, since Streamlit ignores an unchanged value."""

    _template = Template(
        """{% macro script(this, kwargs) %}
        const reportClick = (event) => {
            L.DomEvent.stopPropagation(event);
            window.Streamlit.setComponentValue({
                north: event.latlng.lat,
                east: event.latlng.lng,
                tooltip: event.target.getTooltip?.()?.getContent() ?? "",
                time: Date.now(),
            });
        };
        {{ this._parent.get_name() }}
            .on("click", reportClick)
            .on("layeradd", ({layer}) => layer.getTooltip() && layer.on("click", reportClick));
        {% endmacro %}"""
    )
