"""What the route that is laid out costs at its items' starts, and whether its day is lawful.

It leaves out what `routes.py` has charged already: drives within the shift, fees and the balance.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.leg_times import free_travel, start_cost
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState


@kernel
def measure(data: ProblemData, search: SearchState, worker: int) -> bool:
    """Fills in `search.day`. Returns whether the working day is lawful."""
    items, day, duty = search.items, search.day[0], data.duties[worker]
    cost, lateness, filled, node = duty.skip_costs, 0, 0, duty.departure
    for index in range(day.items - 1):
        item, facts = items[index], data.nodes[items[index].node]
        cost += start_cost(facts, item.start, item.due) - facts.skip_cost
        lateness = max(lateness, item.start - facts.worst_from + facts.due - item.due)
        filled += item.duration + max(0, item.leg)
        if item.leg != NONE:
            cost += duty.travel_rate * free_travel(data, duty, node, item.node)
            node = item.node
    back = items[day.items - 1]
    home = data.nodes[back.node]
    sets_off = node != duty.departure or duty.is_out
    if sets_off:
        cost += duty.travel_rate * free_travel(data, duty, node, back.node)
    overtime = max(0, _return_time(data, search, duty) - home.due)
    day.cost, day.lateness = cost + home.late_rate * overtime, lateness
    day.idle = duty.available + overtime - (filled + back.leg if sets_off else 0)
    day.overlong_stretches = day.waiting_cost = day.work = day.paid = 0
    return _measure_working_day(data, search, duty, search.rooms[worker]) if day.visits else True


@inlined
def _free_before(data: ProblemData, search: SearchState, duty: Array, index: int) -> int:
    if index == 0:
        return int(data.nodes[duty.departure].opens)
    return int(search.items[index - 1].start + search.items[index - 1].duration)


@inlined
def _next_stop(search: SearchState, index: int) -> int:
    while search.items[index].leg == NONE:
        index += 1
    return index


@inlined
def _first_gap(data: ProblemData, search: SearchState, duty: Array, gap: int) -> int:
    """From `gap` on, the first that holds the drive to the next stop."""
    end = _next_stop(search, gap)
    drive = search.items[end].leg
    while gap < end and _free_before(data, search, duty, gap) + drive > search.items[gap].start:
        gap += 1
    return gap


@inlined
def _return_time(data: ProblemData, search: SearchState, duty: Array) -> int:
    gap = end = search.day[0].items - 1
    while gap > max(0, search.day[0].last_anchor + 1) and search.items[gap - 1].leg == NONE:
        gap -= 1
    drive = search.items[end].leg if _first_gap(data, search, duty, gap) == end else 0
    return _free_before(data, search, duty, end) + int(drive)


@inlined
def _measure_working_day(data: ProblemData, search: SearchState, duty: Array, room: Array) -> bool:
    items, day, rules = search.items, search.day[0], data.rules[0]
    first, last = day.first_anchor, day.last_anchor
    way_in, way_out = (
        _next_stop(search, first) if first >= 0 else NONE,
        _next_stop(search, last + 1),
    )
    before = after = 0
    if duty.commutes:
        last, after = _first_gap(data, search, duty, last + 1) - 1, items[way_out].leg
        if first >= 0:
            before = items[way_in].leg
            while _free_before(data, search, duty, first) + before > items[first].start:
                first -= 1
    begins = items[first].start - before if first >= 0 else duty.began
    ends = items[last].start + items[last].duration + after
    busy = before + after
    for index in range(way_in + 1, way_out):
        busy += max(0, items[index].leg)
    day.stretch_begins = duty.stretch_began if duty.has_worked else begins
    day.break_start, day.unpaid_break = duty.break_start, 0
    paused, has_cared = 0, duty.has_worked != 0
    for index in range(max(0, first), last + 1):
        item, facts = items[index], data.nodes[items[index].node]
        if facts.work:
            busy, has_cared = busy + facts.work, True
        elif item.node == duty.break_task:
            day.break_start = item.start
        else:
            end = item.start + item.duration
            if facts.is_optional and not has_cared and data.nodes[items[index + 1].node].work:
                end = items[index + 1].start
            paused += end - item.start
            if item.duration >= rules.break_length:
                _end_stretch(rules, day, item.start)
                day.stretch_begins, day.break_start = end, NONE
    _end_stretch(rules, day, ends)
    unpaid = paused + day.unpaid_break
    waiting = max(0, ends - (duty.worked_until if duty.has_worked else begins) - unpaid - busy)
    day.waiting_cost = duty.wait_rate * waiting
    day.cost += duty.day_cost + duty.pay_rate * busy + day.waiting_cost
    if duty.distance_rate:
        day.cost += duty.distance_rate * _distance(data, search, duty, way_in, way_out)
    day.begins, day.ends, day.work = begins, ends, ends - begins - duty.unpaid - unpaid
    day.paid = day.work if duty.pays_waiting else day.work - waiting
    is_short = ends - begins <= duty.max_span and day.work <= room.max_work
    is_rested = room.begins_from <= begins and ends <= room.ends_by
    return bool(is_short and is_rested and not day.overlong_stretches)


@inlined
def _end_stretch(rules: Array, day: Array, ends: int) -> None:
    longest = length = ends - day.stretch_begins
    if day.break_start != NONE:
        day.unpaid_break += min(rules.break_length, max(0, length - rules.break_after))
        before = day.break_start - day.stretch_begins
        longest = max(before, length - before - rules.break_length)
    if longest > rules.break_after:
        day.overlong_stretches += 1
        day.overlong_begins, day.overlong_ends = day.stretch_begins, ends


@inlined
def _distance(
    data: ProblemData, search: SearchState, duty: Array, way_in: int, way_out: int
) -> int:
    total, site = 0, data.nodes[duty.departure].true_site
    for index in range(way_out + 1):
        if search.items[index].leg != NONE:
            goal = data.nodes[search.items[index].node].true_site
            if way_in < index < way_out or (duty.commutes and index >= way_in):
                total += data.distances[duty.table, site, goal]
            site = goal
    return total
