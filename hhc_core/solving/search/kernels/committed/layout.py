"""Lays a route out as a row of items, and makes the choices that leave its timing convex.

The choices are each stop's window and the place of each drive among pauses. They follow the present
times where they can. The last item is the return. `schedule/working_day.py` explains the anchors.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.committed.ranges import free_range, outline_of
from hhc_core.solving.search.kernels.leg_times import lag_to, window_at
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.week.continuity import usual_starts


@kernel
def lay_out(data: ProblemData, search: SearchState, worker: int) -> None:
    """Without the break. An optional pause counts only on a route with a care."""
    stops, day, node = search.stops, search.day[0], data.duties[worker].departure
    day.visits, day.items, day.has_break = outline_of(data, search, worker).visits, 0, 0
    while stops[node].next != NONE:
        pause = stops[node].pause
        while pause != NONE:
            if day.visits or not data.nodes[pause].is_optional:
                _append(data, search, pause, NONE)
            pause = stops[pause].pause
        _append(data, search, stops[node].next, stops[node].leg)
        node = stops[node].next
    _find_anchors(data, search, worker)


@inlined
def _append(data: ProblemData, search: SearchState, node: int, leg: int) -> None:
    item, stop = search.items[search.day[0].items], search.stops[node]
    item.node, item.leg, item.start, item.duration = node, leg, stop.start, stop.duration
    item.usual_from, item.usual_until = usual_starts(data, search, node)
    search.day[0].items += 1


@kernel
def insert_break(data: ProblemData, search: SearchState, worker: int, place: int) -> Array:
    """Before the item at `place`, and before that item's drive."""
    items, day, node = search.items, search.day[0], data.duties[worker].break_task
    for index in range(day.items, place, -1):
        items[index] = items[index - 1]
    day.items, day.has_break, item = day.items + 1, 1, items[place]
    item.node, item.leg, item.drive, item.duration = node, NONE, 0, data.nodes[node].duration
    item.usual_from, item.usual_until = -NEVER, NEVER
    _set_window(data, item, data.nodes[node].opens)
    _forget_links(item)
    _find_anchors(data, search, worker)
    return item


@inlined
def _find_anchors(data: ProblemData, search: SearchState, worker: int) -> None:
    items, day = search.items, search.day[0]
    first, last = NONE, NONE - 1
    if day.visits:
        first, last = 0, day.items - 2
        while not _is_work(data, items[first], data.nodes[items[first].node].is_home_before):
            first += 1
        while not _is_work(data, items[last], data.nodes[items[last].node].is_home_after):
            last -= 1
    day.first_anchor, day.last_anchor = NONE if data.duties[worker].has_worked else first, last


@inlined
def _is_work(data: ProblemData, item: Array, is_home: int) -> bool:
    return bool(data.nodes[item.node].is_optional or (item.leg != NONE and not is_home))


@kernel
def set_limits(data: ProblemData, search: SearchState, worker: int) -> bool:
    """Also finds the items that open and close the working day. False where a pause cannot fit."""
    items, day, duty = search.items, search.day[0], data.duties[worker]
    day.opener, day.closer = day.first_anchor, day.last_anchor
    free = wished_free = data.nodes[duty.departure].opens
    since = 0
    for end in range(day.items):
        item = items[end]
        if item.leg == NONE:
            continue
        lower, upper = _read_links(data, search, item, worker)
        wish = upper if end + 1 == day.items else max(lower, min(item.start, upper))
        item.drive = item.leg
        if since < end:
            free = _place_drive(data, search, duty, since, end, (free, wished_free), (wish, upper))
            if free == NEVER:
                return False
        ready = max(free + item.drive, lower)
        _set_window(data, item, min(max(wish, ready), upper))
        item.lower, item.upper = max(item.lower, lower), min(item.upper, upper)
        free = max(ready, item.lower) + item.duration
        wished_free, since = wish + item.duration, end + 1
    if data.rules[0].is_week and day.visits:
        _keep_rest(search, search.rooms[worker], duty)
    return True


@inlined
def _keep_rest(search: SearchState, room: Array, duty: Array) -> None:
    day = search.day[0]
    opener, closer = search.items[day.opener], search.items[day.closer]
    way_out = search.items[day.closer + 1].drive * duty.commutes
    opener.lower = max(opener.lower, room.begins_from + opener.drive * duty.commutes)
    closer.upper = min(closer.upper, room.ends_by - way_out - closer.duration)


@inlined
def _set_window(data: ProblemData, item: Array, time: int) -> None:
    item.lower, item.upper, item.due = window_at(data, data.nodes[item.node], time)


@inlined
def _forget_links(item: Array) -> None:
    item.calm_from = item.cheap_from = item.firm_from = -NEVER
    item.calm_until = item.cheap_until = item.firm_until = NEVER
    item.link_rate = 0


@inlined
def _read_links(
    data: ProblemData, search: SearchState, item: Array, worker: int
) -> tuple[int, int]:
    """Notes how far the item can move before it displaces others. Returns its hard limits."""
    facts, own = data.nodes[item.node], search.ranges[item.node]
    lower, upper = own.earliest, own.latest
    _forget_links(item)
    for index in range(facts.first_link, facts.end_link):
        link = data.links[index]
        other = search.stops[link.other]
        if other.worker == NONE or other.worker == worker:
            continue
        ahead, behind = lag_to(data, search, item.node, link)
        outline_of(data, search, other.worker)
        lower = max(lower, search.ranges[link.other].earliest + behind)
        upper = min(upper, search.ranges[link.other].latest - ahead)
        item.calm_from = max(item.calm_from, other.start + behind)
        item.calm_until = min(item.calm_until, other.start - ahead)
        turn = search.turns[other.worker]
        if turn.wave == search.tally[0].wave and turn.retimings:
            item.firm_from = max(item.firm_from, other.start + behind)
            item.firm_until = min(item.firm_until, other.start - ahead)
        else:
            first, last = free_range(search, link.other)
            item.cheap_from = max(item.cheap_from, first + behind)
            item.cheap_until = min(item.cheap_until, last - ahead)
            item.link_rate = max(item.link_rate, data.duties[other.worker].shift_rate)
    return lower, upper


@kernel
def _place_drive(
    data: ProblemData,
    search: SearchState,
    duty: Array,
    since: int,
    end: int,
    leaving: tuple[int, int],
    arriving: tuple[int, int],
) -> int:
    """Among the pauses from `since` up to the stop at `end`. Returns when those can be over.

    `leaving` is the earliest and the wished time, and `arriving` the wished and the latest.
    """
    items, day, drive = search.items, search.day[0], search.items[end].leg
    leads_in, leads_out = since <= day.first_anchor <= end, since <= day.last_anchor + 1 <= end
    first = day.last_anchor + 1 if leads_out else since
    best, least = NONE, NEVER
    for gap in range(first, (day.first_anchor if leads_in else end) + 1):
        ready, leave_by = _cross(data, search, since, end, gap, leaving[0])
        ready += drive if gap == end else 0
        strain = max(0, ready - arriving[0]) + max(0, leaving[1] - leave_by)
        if ready <= arriving[1] and (strain < least or (strain == least and leads_in)):
            best, least = gap, strain
    if best == NONE:
        return NEVER
    for index in range(since, end):
        _set_window(data, items[index], data.nodes[items[index].node].opens)
        _forget_links(items[index])
    for index in range(since, end + 1):
        items[index].drive = drive if index == best else 0
    if duty.commutes:
        day.opener = best if leads_in else day.opener
        day.closer = best - 1 if leads_out else day.closer
    return _cross(data, search, since, end, best, leaving[0])[0]


@inlined
def _cross(
    data: ProblemData, search: SearchState, since: int, end: int, gap: int, time: int
) -> tuple[int, int]:
    """When the pauses can be over with the drive in `gap`, and the last time to set about them."""
    leave_by, elapsed = NEVER, 0
    for index in range(since, end):
        pause = data.nodes[search.items[index].node]
        drive = search.items[end].leg if index == gap else 0
        time, elapsed = max(time + drive, pause.opens), elapsed + drive
        if time > pause.closes:
            return NEVER, leave_by
        leave_by = min(leave_by, pause.closes - elapsed)
        time, elapsed = time + pause.duration, elapsed + pause.duration
    return time, leave_by
