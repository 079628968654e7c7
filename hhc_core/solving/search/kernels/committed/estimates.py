"""What a task would cost in each slot of a route, waiting included, in constant time a slot."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.committed.idleness import idle_nudge
from hhc_core.solving.search.kernels.committed.ranges import outline_of
from hhc_core.solving.search.kernels.leg_times import (
    arrival,
    free_travel,
    pause_time,
    start_cost,
    window_at,
)
from hhc_core.solving.search.kernels.offers import Limits, arrival_with, offer
from hhc_core.solving.search.kernels.random_numbers import below
from hhc_core.solving.search.kernels.state import NEVER, NONE, SHORTLIST, ProblemData, SearchState
from hhc_core.solving.search.kernels.week.rooms import room_of

Span = tuple[int, int]
_STOPS_PUSHED = 1  # How many stops tend to move, if one neighbour must.


@kernel
def offer_slots(
    data: ProblemData,
    search: SearchState,
    task: int,
    worker: int,
    fee: int,
    limits: Limits,
    slots: Array,
) -> None:
    stops, facts, duty, rules = search.stops, data.nodes[task], data.duties[worker], data.rules[0]
    outline, room = outline_of(data, search, worker), room_of(data, search, worker)
    tally, idle = search.tally[0], search.routes[worker].idle
    if facts.work and outline.visits >= room.max_visits:
        return
    earliest, latest = limits[0], limits[1]
    if facts.work:
        earliest = max(earliest, room.begins_from)
        latest = min(latest, room.ends_by - facts.duration)
    fee += room.pay_rate * facts.work + (0 if outline.visits else duty.day_cost)
    fee -= room.wait_rate * _paid_waiting(rules, duty, outline, outline.busy, outline.waiting)
    fee -= idle_nudge(tally, idle)
    following = duty.departure
    while stops[following].next != NONE:
        after = following
        before, following = stops[after], stops[after].next
        first, second = search.ranges[after], search.ranges[following]
        if second.latest < earliest + facts.duration:
            continue
        free, cutoff = first.earliest + before.duration, slots[SHORTLIST - 1].estimate
        if free > latest or fee + facts.late_rate * max(0, free - facts.due) >= cutoff:
            return
        there = int(data.drives_to[duty.table, facts.site, before.site])
        onward = int(data.drives[duty.table, facts.site, stops[following].site])
        added = there + onward - before.leg
        busy = outline.busy + added + facts.work
        detour = fee + (duty.travel_rate + room.pay_rate) * added
        detour += idle_nudge(tally, idle - added - facts.duration)
        if duty.distance_rate or not duty.commutes:
            detour += _other_travel(data, duty, after, task, following)
        cut = after
        while cut != NONE and detour < slots[SHORTLIST - 1].estimate and busy <= room.max_work:
            rest = stops[cut].pause
            way_in = before.duration + there + pause_time(data, stops, before.pause, rest)
            way_on = facts.duration + onward + pause_time(data, stops, rest, NONE)
            start = max(earliest, arrival(data, stops, free, there, before.pause, rest))
            last = min(latest, second.latest - way_on)
            if rest != NONE:
                last = min(last, data.nodes[rest].closes - facts.duration)
                if arrival(data, stops, start + facts.duration, onward, rest, NONE) > second.latest:
                    last = -NEVER
            if start <= last:
                waits = first.no_wait_until + way_in, second.no_wait_from - way_on
                calm = (
                    min(first.unhurried, before.start) + way_in,
                    max(second.on_time, second.earliest) - way_on,
                )
                waited = first.waited_before + second.waited_after
                start, cost = _best_start(
                    data, search, task, worker, (start, last), waits, calm, limits, (busy, waited)
                )
                if rules.regularity_rate:
                    gap = before.start + way_in, stops[following].start - way_on
                    cost += _irregularity(data, search, (after, following), gap, start)
                offer(search, slots, after, cut, start, detour + cost)
            cut = rest


@inlined
def _best_start(
    data: ProblemData,
    search: SearchState,
    task: int,
    worker: int,
    possible: Span,
    waits: Span,
    calm: Span,
    limits: Limits,
    used: Span,
) -> Span:
    """The start, and what it costs.

    A start after the first of `waits` adds waiting before the task, and one before the second adds
    waiting after it. Outside `calm` the route's other starts get dearer. `used` is the route's busy
    time with the task, and its waiting elsewhere.
    """
    facts, duty, rules = data.nodes[task], data.duties[worker], data.rules[0]
    room, tally = search.rooms[worker], search.tally[0]
    best, least, time = NONE, NEVER, possible[0]
    while time <= possible[1]:
        opens, closes, due = window_at(data, facts, time)
        first, last, time = max(opens, possible[0]), min(closes, possible[1]), closes + 1
        if first > last:
            break
        start = _within(max(first, facts.free_from), tally.usual_from, tally.usual_until)
        start = _within(start, limits[2], limits[3])
        start = _within(start, min(waits[0], waits[1]), max(waits[0], waits[1]))
        if limits[2] <= limits[3] and duty.wait_rate <= rules.shift_rate:
            start = _within(start, limits[2], limits[3])
        if rules.push_rate >= duty.wait_rate or facts.late_rate >= duty.wait_rate:
            start = min(_within(start, calm[0], calm[1]), due, facts.free_until)
        start = _within(start, first, last)
        waiting = used[1] + max(0, start - waits[0]) + max(0, waits[1] - start)
        paid_waiting = _paid_waiting(rules, duty, search.outlines[worker], used[0], waiting)
        cost = room.wait_rate * paid_waiting
        cost += rules.shift_rate * _outside(start, limits[2], limits[3])
        if rules.is_soft:
            worst = start - facts.worst_from + facts.due - due - tally.worst
            cost += start_cost(facts, start, due) + rules.worst_late_rate * max(0, worst)
            cost += rules.push_rate * _outside(start, calm[0], calm[1])
        is_short = used[0] + waiting <= duty.max_span and used[0] + paid_waiting <= room.max_work
        if is_short and cost < least:
            best, least = start, cost
    return best, least


@inlined
def _irregularity(
    data: ProblemData, search: SearchState, between: Span, gap: Span, start: int
) -> int:
    """For a start outside the usual ones, and for moving its neighbours off theirs."""
    tally, rules = search.tally[0], data.rules[0]
    pushed = max(0, gap[0] - start) * (between[0] < rules.tasks)
    pushed += max(0, start - gap[1]) * (between[1] < rules.tasks)
    return int(
        rules.regularity_rate
        * (_outside(start, tally.usual_from, tally.usual_until) + _STOPS_PUSHED * pushed)
    )


@inlined
def _within(time: int, first: int, last: int) -> int:
    return max(first, min(time, last))


@inlined
def _outside(time: int, first: int, last: int) -> int:
    return max(0, first - time) + max(0, time - last)


@inlined
def _paid_waiting(rules: Array, duty: Array, outline: Array, busy: int, waiting: int) -> int:
    """A break that is due takes the place of some waiting."""
    needs_none = duty.break_task == NONE or outline.longest_pause >= rules.break_length
    if needs_none or busy + waiting <= rules.break_after:
        return waiting
    return int(max(0, rules.break_after - busy, waiting - rules.break_length))


@inlined
def _other_travel(data: ProblemData, duty: Array, after: int, task: int, following: int) -> int:
    """The change in what mileage and free commutes cost."""
    cost = _leg_extras(data, duty, after, task) + _leg_extras(data, duty, task, following)
    is_at_home = min(after, following) >= data.rules[0].tasks and not duty.is_out
    return cost if is_at_home else cost - _leg_extras(data, duty, after, following)


@inlined
def _leg_extras(data: ProblemData, duty: Array, node: int, following: int) -> int:
    if not duty.commutes and max(node, following) >= data.rules[0].tasks:
        return int(duty.travel_rate * free_travel(data, duty, node, following))
    if not duty.distance_rate:
        return 0
    origin, goal = data.nodes[node].true_site, data.nodes[following].true_site
    return int(duty.distance_rate * data.distances[duty.table, origin, goal])


@kernel
def offer_pause_slots(data: ProblemData, search: SearchState, pause: int, slots: Array) -> None:
    stops, facts, tally = search.stops, data.nodes[pause], search.tally[0]
    duty, outline = data.duties[facts.owner], outline_of(data, search, facts.owner)
    after = duty.departure
    while stops[after].next != NONE:
        before, first, second = stops[after], search.ranges[after], search.ranges[stops[after].next]
        free, cut = first.earliest + before.duration, after
        while cut != NONE and free <= facts.closes:
            ready = arrival_with(data, stops, before, free, cut, pause)
            if ready <= second.latest:
                arrives = first.no_wait_until + before.duration + before.leg
                rests = second.no_wait_from - facts.duration
                waiting = max(0, rests - arrives)
                if max(after, before.next) < data.rules[0].tasks:
                    waiting = max(waiting, facts.opens - arrives, rests - before.leg - facts.closes)
                waiting += first.waited_before + second.waited_after - outline.waiting
                delay = max(0, ready - max(second.earliest, second.on_time))
                estimate = duty.wait_rate * waiting + data.rules[0].push_rate * delay
                offer(search, slots, after, cut, 0, estimate - facts.refund - below(tally, 4))
            cut = stops[cut].pause
        after = before.next
