"""The cost of the emptiest shift.

A maximum shows no gain until every shift that ties for it has been filled. So steps are judged by a
soft maximum, and within a step each route is nudged by a price on its idle time above some level.
"""

import math

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.random_numbers import uniform
from hhc_core.solving.search.kernels.state import ProblemData, SearchState

_SOFTNESS = 3  # The soft maximum's width, in ticks that cost one temperature.
_DEPTH = 2.0  # How many widths below the maximum the level may lie.


@inlined
def idle_nudge(tally: Array, idle: int) -> int:
    return int(tally.idle_price * max(0, idle - tally.idle_level))


@kernel
def worst_idle(data: ProblemData, search: SearchState) -> int:
    worst = 0
    for worker in range(len(search.routes)):
        if data.duties[worker].is_in_play:
            worst = max(worst, search.routes[worker].idle)
    return worst


@kernel
def soft_idle_cost(data: ProblemData, search: SearchState, temperature: float) -> int:
    width, worst, total = _width(data, temperature), worst_idle(data, search), 1e-9
    for worker in range(len(search.routes)):
        if data.duties[worker].is_in_play:
            total += math.exp((max(0, search.routes[worker].idle) - worst) / width)
    return int(data.rules[0].worst_idle_rate * (worst + width * math.log(total)))


@inlined
def _width(data: ProblemData, temperature: float) -> float:
    return float(max(0.5, _SOFTNESS * temperature / data.rules[0].worst_idle_rate))


@kernel
def start_nudging(data: ProblemData, search: SearchState, temperature: float) -> None:
    """The price is drawn anew for each step: at the full rate, any detour would seem a gain."""
    tally = search.tally[0]
    depth = uniform(tally) * (1 + _DEPTH * _width(data, temperature))
    tally.idle_level = worst_idle(data, search) - int(depth)
    tally.idle_price = int(data.rules[0].worst_idle_rate * uniform(tally) ** 3 + 0.5)
    tally.cost += _all_nudges(search)


@kernel
def stop_nudging(search: SearchState) -> None:
    search.tally[0].cost -= _all_nudges(search)
    search.tally[0].idle_price = 0


@inlined
def _all_nudges(search: SearchState) -> int:
    total = 0
    for worker in range(len(search.routes)):
        total += idle_nudge(search.tally[0], search.routes[worker].idle)
    return total
