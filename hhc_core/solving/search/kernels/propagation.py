"""Keeps every start at the earliest that routes and links allow, and the cost in step with it."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.leg_times import (
    arrival,
    first_start,
    lag_to,
    last_departure,
    pause_time,
    time_cost,
)
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import editable, new_marks


@inlined
def set_start(data: ProblemData, search: SearchState, node: int, start: int) -> None:
    stop, facts, tally = editable(search, node), data.nodes[node], search.tally[0]
    if max(start, stop.start) > facts.free_until:
        tally.cost += time_cost(facts, start) - time_cost(facts, stop.start)
    if start - facts.worst_from > tally.worst:
        tally.cost += data.rules[0].worst_late_rate * (start - facts.worst_from - tally.worst)
        tally.worst = start - facts.worst_from
    stop.start = start


@inlined
def enqueue(search: SearchState, node: int) -> None:
    tally = search.tally[0]
    search.queue[tally.queued] = node
    tally.queued += 1


@kernel
def push_delays(data: ProblemData, search: SearchState, newcomer: int, budget: int) -> bool:
    """Delays whatever the queued nodes hold up. False if a rule breaks or `budget` is reached.

    Any new cycle of lags runs through the `newcomer`, so a delay that comes back to it reveals one.
    """
    tally, stops = search.tally[0], search.stops
    head = repushes = 0
    while head < tally.queued:
        node = search.queue[head]
        head += 1
        while stops[node].next != NONE:
            facts, stop = data.nodes[node], stops[node]
            for index in range(facts.first_link, facts.end_link):
                other = data.links[index].other
                if stops[other].worker == NONE:
                    continue
                ready = stop.start + lag_to(data, search, node, data.links[index])[0]
                if ready > stops[other].start:
                    repushes += other == newcomer
                    if ready > stops[other].latest or tally.queued == len(search.queue):
                        return False
                    set_start(data, search, other, first_start(data, data.nodes[other], ready))
                    enqueue(search, other)
            ready = arrival(data, stops, stop.start + facts.duration, stop.leg, stop.pause, NONE)
            node = stop.next
            if ready <= stops[node].start:
                break
            if ready > stops[node].latest:
                return False
            repushes += node == newcomer
            set_start(data, search, node, first_start(data, data.nodes[node], ready))
        if tally.cost >= budget or repushes > data.rules[0].most_repushes:
            return False
    return True


@kernel
def refresh_limits(data: ProblemData, search: SearchState, node: int) -> None:
    """Recomputes `latest` and `on_time` from `node` back, for as long as they change."""
    stops, is_first = search.stops, True
    while node != NONE:
        facts, stop = data.nodes[node], stops[node]
        following = stops[stop.next]
        latest = last_departure(data, stops, stop, following.latest) - facts.duration
        latest, on_time = min(facts.closes, latest), following.on_time - stop.leg - facts.duration
        on_time -= pause_time(data, stops, stop.pause, NONE)
        on_time = min(facts.free_until, on_time) if data.rules[0].is_soft else NEVER
        if latest == stop.latest and on_time == stop.on_time and not is_first:
            return
        editable(search, node)
        stop.latest, stop.on_time = latest, on_time
        node, is_first = stop.previous, False


@inlined
def loosen(search: SearchState, node: int) -> None:
    tally = search.tally[0]
    if search.marks[node] != tally.stamp:
        search.marks[node] = tally.stamp
        search.loose[tally.loose] = node
        tally.loose += 1


@inlined
def start_loosening(search: SearchState) -> None:
    new_marks(search)
    search.tally[0].loose = search.tally[0].queued = 0


@kernel
def reconsider_route(data: ProblemData, search: SearchState, worker: int) -> None:
    """For a route that has been put together anew. `pull_forward` must follow."""
    node = data.duties[worker].departure + len(data.duties)
    loosen(search, node)
    while search.stops[node].previous != NONE:
        node = search.stops[node].previous
        refresh_limits(data, search, node)


@inlined
def loosen_partners(data: ProblemData, search: SearchState, node: int) -> None:
    """Loosens the services that `node` may be holding up through a link."""
    start = search.stops[node].start
    for index in range(data.nodes[node].first_link, data.nodes[node].end_link):
        link = data.links[index]
        other, facts = search.stops[link.other], data.nodes[link.other]
        if other.worker != NONE and other.start > facts.opens:
            ready = start + lag_to(data, search, node, link)[0]
            if first_start(data, facts, ready) >= other.start:
                loosen(search, link.other)


@kernel
def pull_forward(data: ProblemData, search: SearchState, budget: int) -> bool:
    """Gives the loose nodes, and all that waited for them, their earliest starts again.

    Synchronised services hold each other up, so none can move first: all are reset, then delayed.
    """
    tally, stops = search.tally[0], search.stops
    done = 0
    while done < tally.loose:
        node = search.loose[done]
        done += 1
        following = stops[node].next
        if stops[node].worker != NONE and following != NONE:
            loosen_partners(data, search, node)
            if stops[following].start > data.nodes[following].opens:
                loosen(search, following)
    for index in range(tally.loose):
        node = search.loose[index]
        if stops[node].worker != NONE:
            set_start(data, search, node, data.nodes[node].opens)
            _enqueue_causes(data, search, node)
    for index in range(tally.loose):
        node = search.loose[index]
        if stops[node].worker != NONE:
            enqueue(search, node)
    _refresh_worst(data, search)
    return push_delays(data, search, NONE, budget)


@inlined
def _enqueue_causes(data: ProblemData, search: SearchState, node: int) -> None:
    stamp, previous = search.tally[0].stamp, search.stops[node].previous
    if search.marks[previous] != stamp:
        enqueue(search, previous)
    for index in range(data.nodes[node].first_link, data.nodes[node].end_link):
        other = data.links[index].other
        if search.stops[other].worker != NONE and search.marks[other] != stamp:
            enqueue(search, other)


@inlined
def _refresh_worst(data: ProblemData, search: SearchState) -> None:
    tally, rules = search.tally[0], data.rules[0]
    if tally.worst == 0:
        return
    worst = 0
    for service in range(rules.services):
        if search.stops[service].worker != NONE:
            worst = max(worst, search.stops[service].start - data.nodes[service].worst_from)
    tally.cost += rules.worst_late_rate * (worst - tally.worst)
    tally.worst = worst
