"""Draws the best cost over time, for several time limits."""

from dataclasses import replace

import matplotlib.pyplot as plt

import hhc_core as hhc
from benchmarks.common import Settings, run

_SHARES = (0.1, 0.3, 1)  # Of the time limit.
_FILE = "cost-over-time.png"


def curve(settings: Settings) -> None:
    name = settings.records()[0][0]
    day = hhc.read_day(settings.folder / name).day
    figure, axes = plt.subplots(figsize=(7, 3.2), layout="constrained")
    for limit in (share * settings.seconds for share in _SHARES):
        ours = run(day, replace(settings.options(), time_limit=limit))
        complete = [now for now in ours.progress if not now.left_out]
        seconds, costs = [now.seconds for now in complete], [now.cost or 0 for now in complete]
        axes.step(seconds, costs, where="post", label=f"limit {limit:g} s: {ours.cost:g}")
    axes.set(xscale="log", xlabel="Seconds", ylabel="Cost of the best complete plan", title=name)
    axes.legend()
    figure.savefig(_FILE, dpi=110)
    print(f"Wrote {_FILE}.")
