"""The shortlist of slots for a task, and what both kinds of estimate need to fill it."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.leg_times import arrival
from hhc_core.solving.search.kernels.random_numbers import uniform
from hhc_core.solving.search.kernels.state import NONE, SHORTLIST, ProblemData, SearchState

_BLINK = 0.02  # The share of good slots that are overlooked, so that steps differ.

# From a task's links: its earliest and its latest start, then the same for harming no other route.
Limits = tuple[int, int, int, int]


@inlined
def offer(
    search: SearchState, slots: Array, after: int, cut: int, start: int, estimate: int
) -> None:
    rank = SHORTLIST - 1
    if estimate >= slots[rank].estimate or start == NONE:
        return
    if uniform(search.tally[0]) < _BLINK:
        return
    while rank > 0 and slots[rank - 1].estimate > estimate:
        slots[rank] = slots[rank - 1]
        rank -= 1
    slot = slots[rank]
    slot.after, slot.cut, slot.start, slot.estimate = after, cut, start, estimate
    slot.turn = 2 * start


@inlined
def arrival_with(
    data: ProblemData, stops: Array, stop: Array, free: int, cut: int, pause: int
) -> int:
    """The arrival after `stop`, if `pause` were in its chain behind `cut`."""
    rest = stops[cut].pause
    stops[cut].pause, stops[pause].pause = pause, rest
    ready = arrival(data, stops, free, stop.leg, stop.pause, NONE)
    stops[cut].pause = rest
    return ready
