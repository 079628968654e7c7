"""Undo. A stop is saved once between two checkpoints, just before it first changes."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.state import SearchState

COUNTER_CHANGES_A_NODE = 10  # At most, between two checkpoints.

# The three trails' lengths, the cost, its pressure, and the worst lateness.
Checkpoint = tuple[int, int, int, int, int, int]


@inlined
def checkpoint(search: SearchState) -> Checkpoint:
    tally = search.tally[0]
    tally.epoch += 1
    return (
        tally.trail,
        tally.route_trail,
        tally.counter_trail,
        tally.cost,
        tally.pressure,
        tally.worst,
    )


@inlined
def has_room(search: SearchState) -> bool:
    """Whether everything could be saved once more."""
    tally, nodes = search.tally[0], len(search.stops)
    return bool(
        tally.trail + nodes <= len(search.trail)
        and tally.route_trail + len(search.routes) <= len(search.route_trail)
        and tally.counter_trail + COUNTER_CHANGES_A_NODE * nodes <= len(search.counter_trail)
    )


@inlined
def forget(search: SearchState) -> None:
    """Keeps the changes for good."""
    tally = search.tally[0]
    tally.trail = tally.route_trail = tally.counter_trail = 0


@inlined
def editable(search: SearchState, node: int) -> Array:
    tally, stop = search.tally[0], search.stops[node]
    if stop.epoch != tally.epoch:
        search.trail[tally.trail] = stop
        tally.trail += 1
        stop.epoch = tally.epoch
        stop.turn = 2 * stop.start
    return stop


@inlined
def editable_route(search: SearchState, worker: int) -> Array:
    tally, route = search.tally[0], search.routes[worker]
    if route.epoch != tally.epoch:
        search.route_trail[tally.route_trail] = route
        tally.route_trail += 1
        route.epoch = tally.epoch
    return route


@inlined
def set_counter(search: SearchState, counter: int, value: int) -> None:
    change = search.counter_trail[search.tally[0].counter_trail]
    change.counter, change.value = counter, search.counters[counter]
    search.tally[0].counter_trail += 1
    search.counters[counter] = value


@inlined
def turn_of(search: SearchState, node: int) -> int:
    """Twice the start at the last checkpoint, which leaves odd turns to cut in with."""
    stop = search.stops[node]
    return int(stop.turn if stop.epoch == search.tally[0].epoch else 2 * stop.start)


@inlined
def roll_back(search: SearchState, point: Checkpoint) -> None:
    tally = search.tally[0]
    for index in range(tally.trail - 1, point[0] - 1, -1):
        search.stops[search.trail[index].node] = search.trail[index]
    for index in range(tally.route_trail - 1, point[1] - 1, -1):
        search.routes[search.route_trail[index].worker] = search.route_trail[index]
    for index in range(tally.counter_trail - 1, point[2] - 1, -1):
        search.counters[search.counter_trail[index].counter] = search.counter_trail[index].value
    tally.trail, tally.route_trail, tally.counter_trail, tally.cost, tally.pressure, tally.worst = (
        point
    )
    tally.epoch += 1


@inlined
def new_marks(search: SearchState) -> int:
    """Unmarks every node and every worker."""
    search.tally[0].stamp += 1
    return int(search.tally[0].stamp)
