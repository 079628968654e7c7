"""Undo. A stop is saved once between two checkpoints, just before it first changes."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.state import SearchState

Checkpoint = tuple[int, int, int, int]  # The trails' lengths, the cost and the worst lateness.


@inlined
def checkpoint(search: SearchState) -> Checkpoint:
    tally = search.tally[0]
    tally.epoch += 1
    return tally.trail, tally.route_trail, tally.cost, tally.worst


@inlined
def has_room(search: SearchState) -> bool:
    """Whether every stop and route could be saved once more."""
    tally = search.tally[0]
    has_stops = tally.trail + len(search.stops) <= len(search.trail)
    return bool(has_stops and tally.route_trail + len(search.routes) <= len(search.route_trail))


@inlined
def forget(search: SearchState) -> None:
    """Keeps the changes for good."""
    search.tally[0].trail = search.tally[0].route_trail = 0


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
    tally.trail, tally.route_trail, tally.cost, tally.worst = point
    tally.epoch += 1


@inlined
def new_marks(search: SearchState) -> int:
    """Unmarks every node and every worker."""
    search.tally[0].stamp += 1
    return int(search.tally[0].stamp)
