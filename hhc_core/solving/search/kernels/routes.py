"""Putting a task into a route, and taking it out."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.search.kernels.committed.retiming import note_change, run_wave, start_wave
from hhc_core.solving.search.kernels.duties import fee_of
from hhc_core.solving.search.kernels.leg_times import time_cost
from hhc_core.solving.search.kernels.propagation import (
    enqueue,
    loosen,
    loosen_partners,
    push_delays,
    refresh_limits,
    set_start,
)
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import editable, has_room
from hhc_core.solving.search.kernels.week.continuity import charge_spread, count_face, usual_starts


@kernel
def place(data: ProblemData, search: SearchState, task: int, slot: Array, budget: int) -> bool:
    """After a fresh checkpoint, which the caller rolls back to where this returns False."""
    if not has_room(search):
        return False
    if data.rules[0].commits:
        start_wave(search)
        attach(data, search, task, slot.after, slot.cut)
        search.stops[task].start, search.stops[task].turn = slot.start, slot.turn
        return run_wave(data, search) and bool(search.tally[0].cost < budget)
    attach(data, search, task, slot.after, slot.cut)
    search.tally[0].queued = 0
    if data.nodes[task].site == NOWHERE:
        enqueue(search, slot.after)
    else:
        set_start(data, search, task, slot.start)
        search.stops[task].turn = slot.turn
        search.stops[task].latest = data.nodes[task].closes
        enqueue(search, task)
    if not push_delays(data, search, task, budget):
        return False
    if data.nodes[task].site != NOWHERE:
        refresh_limits(data, search, task)
    refresh_limits(data, search, slot.after)
    return True


@kernel
def attach(data: ProblemData, search: SearchState, task: int, after: int, cut: int) -> None:
    """Links `task` into the leg that follows `after`, behind `cut`: that node, or a pause on it."""
    stop, before, chain = editable(search, task), editable(search, after), editable(search, cut)
    stop.worker, stop.pause = before.worker, chain.pause
    if data.rules[0].commits:
        note_change(search, stop.worker)
    if data.nodes[task].site == NOWHERE:
        chain.pause = task
        return
    chain.pause = NONE
    stop.leg = 0
    following = before.next
    _join(data, search, after, task)
    _join(data, search, task, following)
    _charge(data, search, task, 1)


@kernel
def detach(data: ProblemData, search: SearchState, task: int) -> None:
    """Unlinks `task`, and notes what it held up. `pull_forward` or `run_wave` must follow."""
    stop, commits = editable(search, task), data.rules[0].commits
    if data.nodes[task].site == NOWHERE:
        anchor = _unchain(data, search, task)
    else:
        if not commits:
            loosen_partners(data, search, task)
            set_start(data, search, task, data.nodes[task].opens)
        _charge(data, search, task, -1)
        search.tally[0].cost -= data.duties[stop.worker].travel_rate * stop.leg
        if stop.pause != NONE:
            editable(search, end_of_chain(search.stops, stop.previous)).pause = stop.pause
        _join(data, search, stop.previous, stop.next)
        anchor = stop.previous
    if commits:
        note_change(search, stop.worker)
        first, last = usual_starts(data, search, task)
        charge_spread(data, search, task, first, last)
    else:
        refresh_limits(data, search, anchor)
        loosen(search, search.stops[anchor].next)
    stop.worker = NONE


@inlined
def end_of_chain(stops: Array, node: int) -> int:
    while stops[node].pause != NONE:
        node = stops[node].pause
    return node


@inlined
def _unchain(data: ProblemData, search: SearchState, pause: int) -> int:
    """Returns the node that the pause followed."""
    stops = search.stops
    anchor = holder = data.duties[stops[pause].worker].departure
    while stops[holder].pause != pause:
        holder = stops[holder].pause
        if holder == NONE:
            anchor = holder = stops[anchor].next
    editable(search, holder).pause = stops[pause].pause
    return int(anchor)


@inlined
def _join(data: ProblemData, search: SearchState, node: int, following: int) -> None:
    stop = editable(search, node)
    duty = data.duties[stop.worker]
    if min(node, following) >= data.rules[0].tasks:
        leg = duty.idle_drive
    else:
        leg = data.drives[duty.table, data.nodes[node].site, data.nodes[following].site]
    search.tally[0].cost += duty.travel_rate * (leg - stop.leg)
    stop.next, stop.leg = following, leg
    editable(search, following).previous = node


@inlined
def _charge(data: ProblemData, search: SearchState, task: int, sign: int) -> None:
    """Adds or takes back what a task costs at the opening of its window, travel apart."""
    worker, facts, tally = search.stops[task].worker, data.nodes[task], search.tally[0]
    at_opening = 0 if data.rules[0].commits else time_cost(facts, facts.opens)
    tally.cost += sign * (fee_of(data, task, worker) + at_opening)
    count_face(data, search, task, worker, sign)
    if data.rules[0].balance_rate:
        tally.cost += balance_change(data, search, worker, sign * facts.work)
        editable(search, data.duties[worker].departure).load += sign * facts.work


@inlined
def balance_change(data: ProblemData, search: SearchState, worker: int, work: int) -> int:
    excess = search.stops[data.duties[worker].departure].load - data.duties[worker].fair_share
    return int(data.rules[0].balance_rate * (max(0, excess + work) - max(0, excess)))
