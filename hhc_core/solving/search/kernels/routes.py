"""Putting a task into a route, and taking it out."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.search.kernels.leg_times import time_cost
from hhc_core.solving.search.kernels.propagation import (
    enqueue,
    loosen,
    loosen_partners,
    push_delays,
    refresh_limits,
    set_start,
)
from hhc_core.solving.search.kernels.state import NONE, Network, Search
from hhc_core.solving.search.kernels.trail import editable, has_room


@kernel
def place(net: Network, search: Search, task: int, slot: Array, budget: int) -> bool:
    """After a fresh checkpoint, which the caller rolls back to where this returns False."""
    if not has_room(search):
        return False
    attach(net, search, task, slot.after, slot.cut)
    search.tally[0].queued = 0
    if net.nodes[task].site == NOWHERE:
        enqueue(search, slot.after)
    else:
        set_start(net, search, task, slot.start)
        search.stops[task].turn = slot.turn
        search.stops[task].latest = net.nodes[task].closes
        enqueue(search, task)
    if not push_delays(net, search, task, budget):
        return False
    if net.nodes[task].site != NOWHERE:
        refresh_limits(net, search, task)
    refresh_limits(net, search, slot.after)
    return True


@kernel
def attach(net: Network, search: Search, task: int, after: int, cut: int) -> None:
    """Links `task` into the leg that follows `after`, behind `cut`: that node, or a pause on it."""
    stop, before, chain = editable(search, task), editable(search, after), editable(search, cut)
    stop.worker, stop.pause = before.worker, chain.pause
    if net.nodes[task].site == NOWHERE:
        chain.pause = task
        return
    chain.pause = NONE
    stop.leg = 0
    following = before.next
    _join(net, search, after, task)
    _join(net, search, task, following)
    _charge(net, search, task, 1)


@kernel
def detach(net: Network, search: Search, task: int) -> None:
    """Unlinks `task`, and loosens what it held up. `pull_forward` must follow."""
    stop = editable(search, task)
    if net.nodes[task].site == NOWHERE:
        _unchain(net, search, task)
    else:
        loosen_partners(net, search, task)
        set_start(net, search, task, net.nodes[task].opens)
        _charge(net, search, task, -1)
        search.tally[0].cost -= net.shifts[stop.worker].travel_rate * stop.leg
        if stop.pause != NONE:
            editable(search, end_of_chain(search.stops, stop.previous)).pause = stop.pause
        _join(net, search, stop.previous, stop.next)
        refresh_limits(net, search, stop.previous)
        loosen(search, stop.next)
    stop.worker = NONE


@inlined
def end_of_chain(stops: Array, node: int) -> int:
    while stops[node].pause != NONE:
        node = stops[node].pause
    return node


@inlined
def _unchain(net: Network, search: Search, pause: int) -> None:
    stops = search.stops
    anchor = holder = net.shifts[stops[pause].worker].departure
    while stops[holder].pause != pause:
        holder = stops[holder].pause
        if holder == NONE:
            anchor = holder = stops[anchor].next
    editable(search, holder).pause = stops[pause].pause
    refresh_limits(net, search, anchor)
    loosen(search, stops[anchor].next)


@inlined
def _join(net: Network, search: Search, node: int, following: int) -> None:
    stop = editable(search, node)
    shift = net.shifts[stop.worker]
    if min(node, following) >= net.rules[0].tasks:
        leg = shift.idle_drive
    else:
        leg = net.drives[shift.table, net.nodes[node].site, net.nodes[following].site]
    search.tally[0].cost += shift.travel_rate * (leg - stop.leg)
    stop.next, stop.leg = following, leg
    editable(search, following).previous = node


@inlined
def _charge(net: Network, search: Search, task: int, sign: int) -> None:
    """Adds or takes back what a task costs at the opening of its window, travel apart."""
    worker, facts, tally = search.stops[task].worker, net.nodes[task], search.tally[0]
    tally.cost += sign * (net.fees[task, worker] + time_cost(facts, facts.opens))
    if net.rules[0].balance_rate:
        tally.cost += balance_change(net, search, worker, sign * facts.work)
        editable(search, net.shifts[worker].departure).load += sign * facts.work


@inlined
def balance_change(net: Network, search: Search, worker: int, work: int) -> int:
    excess = search.stops[net.shifts[worker].departure].load - net.shifts[worker].fair_share
    return int(net.rules[0].balance_rate * (max(0, excess + work) - max(0, excess)))
