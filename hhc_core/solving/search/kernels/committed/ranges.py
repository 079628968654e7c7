"""What each stop's own route allows it, whatever the links and the present times.

Ranges depend on the order of a route alone. They are not undone, but worked out again on demand.
Their waiting is the least that the windows force, after Savelsbergh, and serves for estimates.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.leg_times import (
    arrival,
    first_start,
    last_departure,
    last_start,
    pause_time,
)
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState


@inlined
def outline_of(data: ProblemData, search: SearchState, worker: int) -> Array:
    """Also brings the ranges of the route's stops up to date."""
    outline = search.outlines[worker]
    if outline.version != search.routes[worker].version:
        _look_ahead(data, search, worker)
        _look_back(data, search, worker)
        outline.version = search.routes[worker].version
    return outline


@kernel
def _look_ahead(data: ProblemData, search: SearchState, worker: int) -> None:
    stops, duty, outline = search.stops, data.duties[worker], search.outlines[worker]
    node, here = duty.departure, search.ranges[duty.departure]
    here.earliest = here.unhurried = data.nodes[node].opens
    here.waited_before, here.no_wait_until = 0, duty.worked_until if duty.has_worked else NEVER
    outline.visits = outline.waiting = outline.longest_pause = 0
    outline.busy = max(0, duty.worked_until - duty.began - duty.unpaid - data.rules[0].break_length)
    while stops[node].next != NONE:
        stop = stops[node]
        facts, there, paused = data.nodes[stop.next], search.ranges[stop.next], 0
        if stop.pause != NONE:
            paused = pause_time(data, stops, stop.pause, NONE)
            outline.longest_pause = max(outline.longest_pause, paused)
        step = stop.duration + stop.leg + paused
        ready = arrival(data, stops, here.earliest + stop.duration, stop.leg, stop.pause, NONE)
        there.earliest = first_start(data, facts, min(NEVER, max(facts.opens, ready)))
        there.unhurried = max(facts.free_from, here.unhurried + step)
        reach = here.no_wait_until + step
        there.waited_before = here.waited_before + max(0, there.earliest - reach)
        there.no_wait_until = max(there.earliest, min(reach, facts.closes, facts.free_until))
        if facts.is_home_before and not (outline.visits or duty.has_worked):
            there.waited_before, there.no_wait_until = 0, NEVER
        elif facts.work:
            outline.visits, outline.waiting = outline.visits + 1, there.waited_before
            outline.busy += stop.leg + facts.work
        elif stop.next < data.rules[0].tasks:
            outline.longest_pause = max(outline.longest_pause, facts.duration)
        elif stop.node < data.rules[0].services:
            outline.busy += stop.leg
        node, here = stop.next, there


@kernel
def _look_back(data: ProblemData, search: SearchState, worker: int) -> None:
    stops, node = search.stops, data.duties[worker].departure + len(data.duties)
    there, is_after_work = search.ranges[node], True
    there.latest, there.on_time = data.nodes[node].closes, data.nodes[node].free_until
    there.waited_after, there.no_wait_from = 0, -NEVER
    while stops[node].previous != NONE:
        node = stops[node].previous
        stop, facts, here = stops[node], data.nodes[node], search.ranges[node]
        step = stop.duration + stop.leg + pause_time(data, stops, stop.pause, NONE)
        latest = max(-NEVER, last_departure(data, stops, stop, there.latest) - stop.duration)
        here.latest = last_start(data, facts, min(facts.closes, latest))
        here.on_time = min(facts.free_until, there.on_time - step)
        needed = there.no_wait_from - step
        unforced = max(here.earliest, min(facts.closes, facts.free_until))
        here.waited_after = there.waited_after + max(0, needed - unforced)
        here.no_wait_from = min(unforced, max(needed, facts.opens))
        is_after_work = is_after_work and facts.is_home_after != 0
        if is_after_work:
            here.waited_after, here.no_wait_from = 0, -NEVER
        there = here


@inlined
def free_range(search: SearchState, node: int) -> tuple[int, int]:
    """Between these times a stop can move without making its own route dearer."""
    own, start = search.ranges[node], search.stops[node].start
    first = max(min(own.no_wait_from, own.no_wait_until), own.unhurried)
    last = min(max(own.no_wait_from, own.no_wait_until), own.on_time)
    return min(first, start), max(last, start)
