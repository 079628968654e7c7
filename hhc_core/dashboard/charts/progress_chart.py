"""The best plan and the proven bound, over the time of a solve."""

from collections.abc import Sequence

import plotly.graph_objects as go

from hhc_core.model.text.figures import proven_gap
from hhc_core.solving.options import Progress


def progress_chart(history: Sequence[Progress]) -> go.Figure:
    """Each avoidable cost is a percentage of the last plan's, since a cost has no unit.

    Costs compare only between plans that leave out as many, so earlier ones are not drawn.
    """
    last = history[-1]
    shown = [now for now in history if now.left_out == last.left_out]
    best, unavoidable = last.cost or 0, last.figures.unavoidable if last.figures else 0

    def percentage(cost: float | None) -> float | None:
        if cost is None or best <= unavoidable:
            return None
        return round(100 * (cost - unavoidable) / (best - unavoidable), 1)

    bounds = (
        None if proven_gap(best, now.bound, unavoidable) is None else now.bound for now in shown
    )
    seconds, figure = [now.seconds for now in shown], go.Figure()
    for name, values, look in (
        ("Best plan", [percentage(now.cost) for now in shown], {"color": "#0f766e"}),
        ("No plan is better", list(map(percentage, bounds)), {"color": "#d1560f", "dash": "dash"}),
    ):
        figure.add_scatter(x=seconds, y=values, name=name, line={"shape": "hv", **look})
    return figure.update_layout(
        height=190,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis_title="Seconds",
        yaxis={"title": "Avoidable cost", "ticksuffix": "%"},
    )
