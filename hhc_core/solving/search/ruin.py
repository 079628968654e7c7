"""Takes strings of neighbouring stops out of the plan, after Christiaens and Vanden Berghe."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.chance import below, uniform
from hhc_core.solving.search.propagation import pull_forward, start_loosening
from hhc_core.solving.search.routes import detach
from hhc_core.solving.search.state import NONE, Network, Search

_MEAN_REMOVED = 10
_LONGEST_STRING = 10
_SPLIT_SHARE = 0.3  # Of strings, those that spare some stops in their middle.
_PAUSE_SHARE = 0.5  # Of the pauses in a ruined route, those that are placed anew.
_COMPANION_SHARE = 0.7  # Of removed services, those that take their same-worker companions along.


@kernel
def ruin(net: Network, search: Search, seed: int) -> bool:
    """Makes tasks near `seed` pending. False where a shortcut's removal broke the rest."""
    tally, stops = search.tally[0], search.stops
    start_loosening(search)
    longest = min(_LONGEST_STRING, max(2.0, net.rules[0].services / len(net.shifts)))
    strings = 1 + int(uniform(tally) * (4 * _MEAN_REMOVED / (1 + longest) - 1))
    for index in range(net.rules[0].neighbours):
        neighbour = net.near[seed, index]
        worker = stops[neighbour].worker
        if neighbour >= net.rules[0].tasks or worker == NONE:
            continue
        if search.worker_marks[worker] != tally.stamp:
            search.worker_marks[worker] = tally.stamp
            _remove_string(net, search, neighbour, longest)
            _remove_pauses(net, search, net.shifts[worker].departure)
            strings -= 1
            if strings == 0:
                break
    return pull_forward(net, search)


@inlined
def _remove_string(net: Network, search: Search, member: int, longest: float) -> None:
    tally, stops, tasks = search.tally[0], search.stops, net.rules[0].tasks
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
    first_spared = 1 + below(tally, length - 1)
    for step in range(span):
        if node >= tasks:  # Companions that went along have shortened the route.
            return
        if stops[node].worker != NONE and not first_spared <= step < first_spared + spared:
            remove(net, search, node)
        node = stops[node].next


@inlined
def _remove_pauses(net: Network, search: Search, departure: int) -> None:
    stops, node = search.stops, departure
    while node != NONE:
        pause = stops[node].pause
        while pause != NONE:
            if uniform(search.tally[0]) < _PAUSE_SHARE:
                remove(net, search, pause)
            pause = stops[pause].pause
        node = stops[node].next


@kernel
def remove(net: Network, search: Search, task: int) -> None:
    facts = net.nodes[task]
    _remove_whole(net, search, task)
    if facts.first_link < facts.end_link and uniform(search.tally[0]) < _COMPANION_SHARE:
        for index in range(facts.first_link, facts.end_link):
            link = net.links[index]
            if link.is_same and search.stops[link.other].worker != NONE:
                _remove_whole(net, search, link.other)


@kernel
def _remove_whole(net: Network, search: Search, task: int) -> None:
    tally = search.tally[0]
    search.pending[tally.pending] = task
    tally.pending += 1
    if net.nodes[task].unit == NONE:
        detach(net, search, task)
        return
    unit = net.units[net.nodes[task].unit]
    for index in range(unit.first_member, unit.end_member):
        member = net.members[index]
        detach(net, search, member)
