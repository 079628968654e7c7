"""Time along one leg of a route, and what a start time costs."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import turn_of


@inlined
def time_cost(node: Array, start: int) -> int:
    late, delayed = max(0, start - node.due), max(0, start - node.promised)
    return int(node.late_rate * late + node.delay_rate * delayed)


@inlined
def start_cost(node: Array, start: int, due: int) -> int:
    """`time_cost` for a committed start, which may also be too early."""
    late, delayed = max(0, start - due), start - node.promised
    cost = node.late_rate * late + node.preferred_rate * abs(start - node.preferred)
    return int(cost + (node.delay_rate * delayed if delayed > 0 else -node.advance_rate * delayed))


@inlined
def window_at(data: ProblemData, node: Array, time: int) -> tuple[int, int, int]:
    """The opening, the close and the due of the first window that has not closed by `time`."""
    opens = node.opens
    for index in range(node.first_gap, node.end_gap):
        gap = data.gaps[index]
        if time <= gap.closes:
            return opens, min(gap.closes, node.closes), gap.due
        opens = max(opens, gap.reopens)
    return opens, node.closes, node.due


@inlined
def lag_to(data: ProblemData, search: SearchState, node: int, link: Array) -> tuple[int, int]:
    """A link's `ahead` and `behind`, with exclusive services in their present order."""
    if not link.is_exclusive:
        return link.ahead, link.behind
    if (turn_of(search, node), node) < (turn_of(search, link.other), link.other):
        return max(link.ahead, data.nodes[node].duration), link.behind
    return link.ahead, max(link.behind, data.nodes[link.other].duration)


@inlined
def free_travel(data: ProblemData, duty: Array, node: int, following: int) -> int:
    """The part of a drive that is charged as travel, although it takes none of the shift."""
    if duty.commutes or max(node, following) < data.rules[0].tasks:
        return 0
    origin, goal = data.nodes[node], data.nodes[following]
    whole = data.drives[duty.table, origin.true_site, goal.true_site]
    return int(whole - data.drives[duty.table, origin.site, goal.site])


@inlined
def pause_time(data: ProblemData, stops: Array, pause: int, until: int) -> int:
    """The length of the chain from `pause` up to `until`."""
    total = 0
    while pause != until:
        total, pause = total + data.nodes[pause].duration, stops[pause].pause
    return total


@inlined
def last_start(data: ProblemData, node: Array, time: int) -> int:
    """The mirror of `first_start`."""
    for gap in range(node.first_gap, node.end_gap):
        if data.gaps[gap].closes < time < data.gaps[gap].reopens:
            return int(data.gaps[gap].closes)
    return time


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
