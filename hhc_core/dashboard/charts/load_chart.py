"""Each worker's minutes of care, travel and waiting, against their fair share."""

from html import escape

import plotly.graph_objects as go

from hhc_core.advise.reports.workload import Workload
from hhc_core.dashboard.charts.gantt import INK, PAUSE, WAITING
from hhc_core.export.palette import worker_colours
from hhc_core.model.day import Day


def load_chart(day: Day, loads: list[Workload]) -> go.Figure:
    rows, colours = list(range(len(loads))), worker_colours(day)
    bars = {"y": rows, "orientation": "h", "hovertemplate": "%{x:.0f} min"}
    figure = go.Figure()
    figure.add_bar(
        name="Care",
        x=[load.care_minutes for load in loads],
        text=[f"{load.visits}" for load in loads],
        marker_color=[colours[load.worker] for load in loads],
        **bars,
    )
    figure.add_bar(
        name="Travel", x=[load.travel_minutes for load in loads], marker_color=PAUSE, **bars
    )
    figure.add_bar(
        name="Waiting", x=[load.waiting_minutes for load in loads], marker_color=WAITING, **bars
    )
    figure.add_scatter(
        name="Fair share of care",
        x=[load.fair_share for load in loads],
        y=rows,
        mode="markers",
        marker={"symbol": "line-ns", "size": 16, "line": {"color": INK, "width": 2}},
        hovertemplate="%{x:.0f} min",
    )
    names = [escape(day.worker[load.worker].label, quote=False) for load in loads]
    return figure.update_layout(
        barmode="stack",
        height=90 + 28 * len(loads),
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        xaxis={"title": "Minutes. The number in a bar counts its visits."},
        yaxis={"tickvals": rows, "ticktext": names, "range": [len(loads) - 0.5, -0.5]},
    )
