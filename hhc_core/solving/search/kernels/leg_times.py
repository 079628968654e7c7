"""Time along one leg of a route, and what a start time costs."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData


@inlined
def time_cost(node: Array, start: int) -> int:
    late, delayed = max(0, start - node.due), max(0, start - node.promised)
    return int(node.late_rate * late + node.delay_rate * delayed)


@inlined
def first_start(data: ProblemData, node: Array, time: int) -> int:
    """The first start from `time` that is in no gap between two windows."""
    for gap in range(node.first_gap, node.end_gap):
        if data.gaps[gap].closes < time < data.gaps[gap].reopens:
            return int(data.gaps[gap].reopens)
    return time


@inlined
def arrival(data: ProblemData, stops: Array, free: int, drive: int, pause: int, until: int) -> int:
    """The first time at which a drive and the chain from `pause` up to `until` can be over."""
    here, there = free, free + drive
    while pause != until:
        here = _pause_end(data.nodes[pause], here)
        there = min(_pause_end(data.nodes[pause], there), here + drive)
        pause = stops[pause].pause
    return there


@inlined
def _pause_end(pause: Array, free: int) -> int:
    return NEVER if free > pause.closes else int(max(free, pause.opens) + pause.duration)


@inlined
def last_departure(data: ProblemData, stops: Array, stop: Array, arrive_by: int) -> int:
    """The mirror of `arrival`, for the leg after `stop`."""
    here, there = arrive_by - stop.leg, arrive_by
    done = NONE
    while done != stop.pause:
        pause = stop.pause
        while stops[pause].pause != done:
            pause = stops[pause].pause
        there = _pause_start(data.nodes[pause], there)
        here = max(_pause_start(data.nodes[pause], here), there - stop.leg)
        done = pause
    return int(here)


@inlined
def _pause_start(pause: Array, end_by: int) -> int:
    start = min(pause.closes, end_by - pause.duration)
    return -NEVER if start < pause.opens else int(start)
