"""The best plan and the proven bound, over the time of a solve."""

from collections.abc import Sequence

import plotly.graph_objects as go

from hhc_core.solving.options import Progress


def progress_chart(history: Sequence[Progress]) -> go.Figure:
    """Costs compare only between plans that leave out as many, so earlier ones are not drawn."""
    shown = [now for now in history if now.left_out == history[-1].left_out]
    seconds, figure = [now.seconds for now in shown], go.Figure()
    for name, values, look in (
        ("Best plan", [now.cost for now in shown], {"color": "#0f766e"}),
        (
            "No plan costs less",
            [now.bound or None for now in shown],
            {"color": "#d1560f", "dash": "dash"},
        ),
    ):
        figure.add_scatter(x=seconds, y=values, name=name, line={"shape": "hv", **look})
    return figure.update_layout(
        height=190,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis_title="Seconds",
        yaxis_title="Cost",
    )
