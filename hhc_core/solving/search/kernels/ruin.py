"""Takes strings of neighbouring stops out of the plan, after Christiaens and Vanden Berghe."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.committed.retiming import run_wave, start_wave
from hhc_core.solving.search.kernels.crossing import swap_tails
from hhc_core.solving.search.kernels.propagation import pull_forward, start_loosening
from hhc_core.solving.search.kernels.random_numbers import below, uniform
from hhc_core.solving.search.kernels.removal import is_pending, make_pending, remove
from hhc_core.solving.search.kernels.route_moves import close_route, hand_over, unused_worker
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.week.ruins import (
    echo_removals,
    remove_face,
    swap_persons,
    usual_dates,
)

# The mean number of stops removed from a date, and the longest string: on a day, on one date of a
# week, and on each of several dates.
_DAY_SIZE, _DATE_SIZE, _ECHO_SIZE = (9.0, 8.0), (6.0, 6.0), (2.5, 3.0)
_SPLIT_SHARE = 0.3  # Of strings, those that spare some stops in their middle.
_TAILS_SHARE = 0.2  # Of steps, those that also swap the tails of two ruined routes.
_WHOLE_SHARE = 0.25  # Of those, the ones that swap the whole routes.
_PAUSE_SHARE = 0.5  # Of the pauses in a ruined route, those that are placed anew.
# Of steps, those that open, close and hand over a route, each: without route costs, and with.
_RARE_ROUTE_MOVES, _ROUTE_MOVES = 0.004, 0.03
_WEEK_SHARE = 0.35  # Of a week's steps, those that act on several dates.
_SWAP_SHARE = 0.35  # Of those, the ones that swap two persons' routes.
_FACE_SHARE = 0.2  # And those that remove a face. The rest remove the same strings on each date.


@kernel
def ruin(data: ProblemData, search: SearchState, seed: int, budget: int) -> bool:
    """Makes tasks near `seed` pending. False where a shortcut's removal broke the rest."""
    start_loosening(search)
    start_wave(search)
    may_span = data.rules[0].dates > 1 and search.stops[seed].worker != NONE
    if may_span and uniform(search.tally[0]) < _WEEK_SHARE:
        _ruin_dates(data, search, seed)
    else:
        _ruin_date(data, search, seed)
    return run_wave(data, search) if data.rules[0].commits else pull_forward(data, search, budget)


@inlined
def _ruin_dates(data: ProblemData, search: SearchState, seed: int) -> None:
    draw, since = uniform(search.tally[0]), search.tally[0].pending
    if draw < _SWAP_SHARE:
        swap_persons(data, search, seed)
    elif draw < _SWAP_SHARE + _FACE_SHARE:
        remove_face(data, search, seed)
    else:
        dates = usual_dates(data, search, seed)
        _remove_strings(data, search, seed, _ECHO_SIZE, 0.0)
        echo_removals(data, search, since, dates)


@inlined
def _ruin_date(data: ProblemData, search: SearchState, seed: int) -> None:
    tally, stops = search.tally[0], search.stops
    share = _ROUTE_MOVES if data.rules[0].has_route_costs else _RARE_ROUTE_MOVES
    move = int(uniform(tally) / share) if stops[seed].worker != NONE else NONE
    if move == 0:
        tally.opened = unused_worker(data, search, seed)
    elif move == 1:
        close_route(data, search, stops[seed].worker)
    elif move == 2:
        hand_over(data, search, seed)
    if move != 2 or uniform(tally) < 0.5:
        size = _DATE_SIZE if data.rules[0].is_week else _DAY_SIZE
        _remove_strings(data, search, seed, size, _TAILS_SHARE)


@kernel
def _remove_strings(
    data: ProblemData, search: SearchState, seed: int, size: tuple[float, float], tails: float
) -> None:
    """`tails` is the chance that two of the routes also swap their tails."""
    tally, stops = search.tally[0], search.stops
    longest = min(size[1], max(2.0, data.rules[0].services / len(data.duties)))
    strings = 1 + int(uniform(tally) * (4 * size[0] / (1 + longest) - 1))
    first_hole = second_hole = NONE
    for index in range(data.rules[0].neighbours):
        neighbour = data.near[seed, index]
        worker = stops[neighbour].worker
        if neighbour >= data.rules[0].tasks or worker == NONE:
            continue
        if search.worker_marks[worker] != tally.stamp:
            search.worker_marks[worker] = tally.stamp
            hole = _remove_string(data, search, neighbour, longest)
            if first_hole == NONE:
                first_hole = hole
            elif second_hole == NONE:
                second_hole = hole
            _remove_pauses(data, search, worker)
            strings -= 1
            if strings == 0:
                break
    if second_hole != NONE and uniform(tally) < tails:
        one, other = _last_planned(stops, first_hole), _last_planned(stops, second_hole)
        if uniform(tally) < _WHOLE_SHARE:
            one, other = (
                data.duties[stops[one].worker].departure,
                data.duties[stops[other].worker].departure,
            )
        swap_tails(data, search, one, other)


@inlined
def _last_planned(stops: Array, node: int) -> int:
    """A removed node still knows the one that it followed."""
    while stops[node].worker == NONE:
        node = stops[node].previous
    return node


@inlined
def _remove_string(data: ProblemData, search: SearchState, member: int, longest: float) -> int:
    """Returns the node that the string followed."""
    tally, stops, tasks = search.tally[0], search.stops, data.rules[0].tasks
    before = behind = 0
    node = stops[member].previous
    while node < tasks:
        node, before = stops[node].previous, before + 1
    node = stops[member].next
    while node < tasks:
        node, behind = stops[node].next, behind + 1
    size = before + 1 + behind
    length = min(size, 1 + int(uniform(tally) * min(size, longest)))
    spared = 0
    if 1 < length < size and uniform(tally) < _SPLIT_SHARE:
        spared = 1 + below(tally, size - length)
    span = length + spared
    fewest = max(0, span - 1 - behind)
    node = member
    for _ in range(fewest + below(tally, min(before, span - 1) - fewest + 1)):
        node = stops[node].previous
    hole, first_spared = stops[node].previous, 1 + below(tally, length - 1)
    for step in range(span):
        if node >= tasks:  # Companions that went along have shortened the route.
            break
        if stops[node].worker != NONE and not first_spared <= step < first_spared + spared:
            remove(data, search, node)
        node = stops[node].next
    return int(hole)


@inlined
def _remove_pauses(data: ProblemData, search: SearchState, worker: int) -> None:
    """Optional pauses that are not taken get another try."""
    stops, duty = search.stops, data.duties[worker]
    for pause in range(duty.first_optional, duty.end_optional):
        if stops[pause].worker == NONE and not is_pending(search, pause):
            make_pending(search, pause)
    node = duty.departure
    while node != NONE:
        pause = stops[node].pause
        while pause != NONE:
            if uniform(search.tally[0]) < _PAUSE_SHARE:
                remove(data, search, pause)
            pause = stops[pause].pause
        node = stops[node].next
