"""Gives changed routes their best times, and then the routes that those displace.

One such wave tries not to displace a route a second time, and gives up before a third.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.committed.best_times import FINE, SQUEEZE, find_best_times
from hhc_core.solving.search.kernels.committed.breaks import add_break
from hhc_core.solving.search.kernels.committed.idleness import idle_nudge
from hhc_core.solving.search.kernels.committed.layout import insert_break, lay_out, set_limits
from hhc_core.solving.search.kernels.committed.measuring import measure
from hhc_core.solving.search.kernels.leg_times import lag_to, window_at
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import editable, editable_route
from hhc_core.solving.search.kernels.week.continuity import charge_spreads
from hhc_core.solving.search.kernels.week.rooms import note_hours, room_of

_MOST_RETIMINGS = 2
_MOST_ATTEMPTS = 6


@inlined
def start_wave(search: SearchState) -> None:
    search.tally[0].wave += 1
    search.tally[0].queued = 0


@inlined
def note_change(search: SearchState, worker: int) -> None:
    """For a route whose order has changed. `run_wave` must follow."""
    search.tally[0].versions += 1
    editable_route(search, worker).version = search.tally[0].versions
    _enqueue(search, worker)


@inlined
def _enqueue(search: SearchState, worker: int) -> None:
    tally, turn = search.tally[0], search.turns[worker]
    if turn.wave != tally.wave:
        turn.wave, turn.retimings, turn.is_queued = tally.wave, 0, 0
    if not turn.is_queued:
        turn.is_queued, search.queue[tally.queued] = 1, worker
        tally.queued += 1


@kernel
def run_wave(data: ProblemData, search: SearchState) -> bool:
    """False where no timing was found, and the caller must roll back."""
    head = 0
    while head < search.tally[0].queued:
        worker = search.queue[head]
        turn = search.turns[worker]
        if turn.retimings == _MOST_RETIMINGS or not _time_route(data, search, worker):
            return False
        turn.retimings, turn.is_queued, head = turn.retimings + 1, 0, head + 1
        _commit(data, search, worker)
        _charge(data, search, worker)
    return True


@inlined
def _time_route(data: ProblemData, search: SearchState, worker: int) -> bool:
    """A day that is too long gets its break first, and is then squeezed at any cost."""
    lay_out(data, search, worker)
    room = room_of(data, search, worker)
    if search.day[0].visits > max(0, room.max_visits):
        return False
    if not set_limits(data, search, worker):
        return False
    span_slope = FINE * room.wait_rate
    for _ in range(_MOST_ATTEMPTS):
        if not find_best_times(data, search, worker, span_slope):
            return False
        if data.rules[0].has_lags and _part_own_partners(data, search, worker):
            continue
        if measure(data, search, worker):
            return True
        if not add_break(data, search, worker):
            if span_slope == SQUEEZE:
                return False
            span_slope = SQUEEZE
    return False


@inlined
def _part_own_partners(data: ProblemData, search: SearchState, worker: int) -> bool:
    """Turns a broken lag within the route into a limit on each end. Returns whether it did."""
    for index in range(search.day[0].items - 1):
        first, facts = search.items[index], data.nodes[search.items[index].node]
        for place in range(facts.first_link, facts.end_link):
            link = data.links[place]
            if search.stops[link.other].worker == worker:
                second = _item_of(search, link.other)
                if second.start < first.start + link.ahead:
                    second.lower = min(first.start + link.ahead, second.ceiling + second.offset)
                    first.upper = second.lower - link.ahead
                    return True
    return False


@inlined
def _item_of(search: SearchState, node: int) -> Array:
    index = 0
    while search.items[index].node != node:
        index += 1
    return search.items[index]


@inlined
def _commit(data: ProblemData, search: SearchState, worker: int) -> None:
    day, stops, rest = search.day[0], search.stops, data.duties[worker].break_task
    if rest != NONE and (stops[rest].worker != NONE) != (day.has_break != 0):
        editable(search, rest).worker = worker if day.has_break else NONE
    for index in range(day.items - 1):
        item = search.items[index]
        if stops[item.node].start != item.start:
            editable(search, item.node).start = item.start
        if not item.calm_from <= item.start <= item.calm_until:
            _enqueue_displaced(data, search, item, worker)


@kernel
def _enqueue_displaced(data: ProblemData, search: SearchState, item: Array, worker: int) -> None:
    for index in range(data.nodes[item.node].first_link, data.nodes[item.node].end_link):
        link = data.links[index]
        other = search.stops[link.other]
        if other.worker != NONE and other.worker != worker:
            ahead, behind = lag_to(data, search, item.node, link)
            if not other.start + behind <= item.start <= other.start - ahead:
                _enqueue(search, other.worker)


@kernel
def _charge(data: ProblemData, search: SearchState, worker: int) -> None:
    tally, day, route = search.tally[0], search.day[0], editable_route(search, worker)
    tally.cost += (
        day.cost - route.cost + idle_nudge(tally, day.idle) - idle_nudge(tally, route.idle)
    )
    route.cost, route.waiting_cost, route.idle = day.cost, day.waiting_cost, day.idle
    if data.rules[0].is_week:
        note_hours(data, search, worker, route)
        charge_spreads(data, search)
    if day.lateness != route.lateness:
        route.lateness, worst = day.lateness, 0
        for other in range(len(search.routes)):
            worst = max(worst, search.routes[other].lateness)
        tally.cost += data.rules[0].worst_late_rate * (worst - tally.worst)
        tally.worst = worst


@kernel
def charge_as_it_stands(data: ProblemData, search: SearchState, worker: int) -> bool:
    """Prices a route at the starts that its stops have. Returns whether its day is lawful."""
    items, rest = search.items, data.duties[worker].break_task
    lay_out(data, search, worker)
    if rest != NONE and search.stops[rest].worker != NONE:
        place = 0
        while place + 1 < search.day[0].items and items[place].start < search.stops[rest].start:
            place += 1
        insert_break(data, search, worker, place).start = search.stops[rest].start
    for index in range(search.day[0].items):
        items[index].due = window_at(data, data.nodes[items[index].node], items[index].start)[2]
    has_room = search.day[0].visits <= max(0, room_of(data, search, worker).max_visits)
    is_lawful = measure(data, search, worker) and has_room
    editable_route(search, worker).is_lawful = is_lawful
    _charge(data, search, worker)
    return is_lawful
