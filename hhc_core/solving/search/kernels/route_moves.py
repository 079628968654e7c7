"""Ruins that open, close or hand over a whole route.

One visit rarely pays for a worker's round trip or their day, and one visit fewer saves neither. So
moving visits one at a time never changes who works.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.crossing import swap_tails
from hhc_core.solving.search.kernels.duties import duty_for, may_do
from hhc_core.solving.search.kernels.random_numbers import below, uniform
from hhc_core.solving.search.kernels.removal import remove
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.week.rooms import room_of

_PASSED_OVER = 0.4  # Of the unused workers near a visit, the share that is not chosen.
_WHOLE_SHARE = 0.6  # Of hand-overs, those of a whole route and not just its tail.


@kernel
def unused_worker(data: ProblemData, search: SearchState, service: int) -> int:
    """One who may do the service, lives near it if possible, and has no care. Or NONE."""
    tally, first_departure = search.tally[0], data.rules[0].tasks
    for index in range(data.rules[0].neighbours):
        worker = data.near[service, index] - first_departure
        if (
            worker >= 0
            and _is_free_for(data, search, worker, service)
            and uniform(tally) > _PASSED_OVER
        ):
            return int(worker)
    offset = below(tally, len(data.persons))
    for index in range(len(data.persons)):
        worker = duty_for(data, service, (offset + index) % len(data.persons))
        if _is_free_for(data, search, worker, service):
            return worker
    return NONE


@inlined
def _is_free_for(data: ProblemData, search: SearchState, worker: int, service: int) -> bool:
    if not may_do(data, service, worker):
        return False
    node = search.stops[data.duties[worker].departure].next
    while data.rules[0].services <= node < data.rules[0].tasks:
        node = search.stops[node].next
    return bool(node >= data.rules[0].tasks and room_of(data, search, worker).max_visits)


@kernel
def close_route(data: ProblemData, search: SearchState, worker: int) -> None:
    """Its services become pending, and may not come back in this step."""
    node = search.stops[data.duties[worker].departure].next
    while node < data.rules[0].tasks:
        if node < data.rules[0].services and search.stops[node].worker != NONE:
            remove(data, search, node)
        node = search.stops[node].next
    search.tally[0].closed = worker


@kernel
def hand_over(data: ProblemData, search: SearchState, service: int) -> None:
    """Swaps the service's route with another worker's, or gives its tail to an unused worker."""
    tally, stop = search.tally[0], search.stops[service]
    other, is_whole = unused_worker(data, search, service), uniform(tally) < _WHOLE_SHARE
    if other == NONE or (is_whole and uniform(tally) < 0.5):
        other, is_whole = duty_for(data, service, below(tally, len(data.persons))), True
    if other != stop.worker and may_do(data, service, other):
        cut = data.duties[stop.worker].departure if is_whole else stop.previous
        swap_tails(data, search, cut, data.duties[other].departure)
