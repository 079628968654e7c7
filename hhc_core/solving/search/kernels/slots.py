"""Where a task might go: a shortlist of slots, from constant-time estimates."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.search.kernels.committed.estimates import offer_pause_slots, offer_slots
from hhc_core.solving.search.kernels.committed.ranges import free_range, outline_of
from hhc_core.solving.search.kernels.duties import duty_for, fee_of, may_do
from hhc_core.solving.search.kernels.leg_times import arrival, first_start, time_cost
from hhc_core.solving.search.kernels.offers import Limits, arrival_with, offer
from hhc_core.solving.search.kernels.random_numbers import below
from hhc_core.solving.search.kernels.routes import balance_change
from hhc_core.solving.search.kernels.state import NEVER, NONE, SHORTLIST, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import new_marks
from hhc_core.solving.search.kernels.week.continuity import face_fee, usual_starts

_NEARBY_ROUTES = 10


@kernel
def shortlist(data: ProblemData, search: SearchState, task: int, slots: Array, budget: int) -> int:
    """Fills `slots`, best first, with slots estimated below `budget`. Returns how many."""
    for rank in range(SHORTLIST):
        slots[rank].estimate, slots[rank].after = budget, NONE
    if data.nodes[task].site != NOWHERE:
        _scan_routes(data, search, task, slots)
    elif data.rules[0].commits:
        offer_pause_slots(data, search, task, slots)
    else:
        _scan_for_pause(data, search, task, slots)
    count = 0
    while count < SHORTLIST and slots[count].after != NONE:
        count += 1
    return count


@inlined
def _scan_routes(data: ProblemData, search: SearchState, task: int, slots: Array) -> None:
    stamp, marks = new_marks(search), search.worker_marks
    limits, only = _read_links(data, search, task)
    if limits[0] > limits[1]:
        return
    tally = search.tally[0]
    tally.usual_from, tally.usual_until = usual_starts(data, search, task)
    if only == NONE and tally.closed != NONE:
        marks[tally.closed] = stamp
    elif only == NONE and tally.opened != NONE and marks[tally.opened] != stamp:
        is_today = data.duties[tally.opened].date == data.nodes[task].date
        only = tally.opened if is_today and may_do(data, task, tally.opened) else NONE
        tally.opened = NONE if only != NONE else tally.opened
    if only != NONE:
        if marks[only] != stamp and may_do(data, task, only):
            _scan_route(data, search, task, only, limits, slots)
        return
    persons, scanned = len(data.persons), 0
    if persons > _NEARBY_ROUTES:
        _scan_usual_routes(data, search, task, limits, slots)
        for index in range(data.rules[0].neighbours):
            neighbour = data.near[task, index]
            worker = search.stops[neighbour].worker
            if worker != NONE and marks[worker] != stamp and may_do(data, task, worker):
                marks[worker] = stamp
                _scan_route(data, search, task, worker, limits, slots)
                scanned += 1
                if scanned == _NEARBY_ROUTES:
                    break
        is_desperate = slots[0].after == NONE and slots[0].estimate > NEVER // 2
        if not is_desperate and 2 * scanned >= _NEARBY_ROUTES:
            return
    person = below(search.tally[0], persons)  # So that ties do not always go the same way.
    for _ in range(persons):
        person = person + 1 if person + 1 < persons else 0
        worker = duty_for(data, task, person)
        if may_do(data, task, worker) and marks[worker] != stamp:
            _scan_route(data, search, task, worker, limits, slots)


@inlined
def _scan_usual_routes(
    data: ProblemData, search: SearchState, task: int, limits: Limits, slots: Array
) -> None:
    """Those of the persons who do the same service on other dates."""
    series, stamp = data.nodes[task].series, search.tally[0].stamp
    for date in range(data.rules[0].dates if series != NONE else 0):
        other = data.task_on[series, date]
        if other != NONE and search.stops[other].worker != NONE:
            worker = duty_for(data, task, data.duties[search.stops[other].worker].person)
            if may_do(data, task, worker) and search.worker_marks[worker] != stamp:
                search.worker_marks[worker] = stamp
                _scan_route(data, search, task, worker, limits, slots)


@inlined
def _read_links(data: ProblemData, search: SearchState, task: int) -> tuple[Limits, int]:
    """Also marks the workers that are ruled out, and returns the only one allowed, if any."""
    facts = data.nodes[task]
    earliest, latest, only = facts.opens, facts.closes, facts.owner
    harmless_from, harmless = -NEVER, NEVER
    for index in range(facts.first_link, facts.end_link):
        link = data.links[index]
        other = search.stops[link.other]
        if other.worker == NONE:
            continue
        if data.rules[0].commits:
            outline_of(data, search, other.worker)
            first, last = search.ranges[link.other].earliest, search.ranges[link.other].latest
            free_from, free_until = free_range(search, link.other)
        else:
            first, last = other.start, other.latest
            free_from, free_until = first, max(other.start, other.on_time)
        earliest, latest = max(earliest, first + link.behind), min(latest, last - link.ahead)
        harmless_from = max(harmless_from, free_from + link.behind)
        harmless = min(harmless, free_until - link.ahead)
        if link.is_different or link.is_same:
            worker = duty_for(data, task, data.duties[other.worker].person)
            if worker == NONE:
                latest = -NEVER if link.is_same else latest
            elif link.is_different or only not in (NONE, worker):
                search.worker_marks[worker] = search.tally[0].stamp
            only = worker if link.is_same else only
    return (earliest, latest, harmless_from, harmless), only


@inlined
def _scan_route(
    data: ProblemData, search: SearchState, task: int, worker: int, limits: Limits, slots: Array
) -> None:
    stops, facts, duty, rules = search.stops, data.nodes[task], data.duties[worker], data.rules[0]
    earliest, latest, _, harmless = limits
    fee = fee_of(data, task, worker)
    if rules.balance_rate:
        fee += balance_change(data, search, worker, facts.work)
    if rules.commits:
        fee += face_fee(data, search, task, worker)
        offer_slots(data, search, task, worker, fee, limits, slots)
        return
    following = duty.departure
    while stops[following].next != NONE:
        after = following
        before = stops[after]
        following = before.next
        behind = stops[following]
        if behind.latest < earliest + facts.duration:
            continue
        free = before.start + before.duration
        if free > latest:
            return
        if rules.is_soft:
            cutoff = slots[SHORTLIST - 1].estimate - fee
            if time_cost(facts, free) + rules.push_rate * max(0, free - harmless) >= cutoff:
                return
            if (
                rules.push_rate
                * max(0, earliest + facts.duration - max(behind.start, behind.on_time))
                >= cutoff
            ):
                continue
        there = int(data.drives_to[duty.table, facts.site, before.site])
        onward = int(data.drives[duty.table, facts.site, behind.site])
        detour = fee + duty.travel_rate * (there + onward - before.leg)
        cut = after
        while cut != NONE and detour < slots[SHORTLIST - 1].estimate:
            rest = stops[cut].pause
            start = max(earliest, arrival(data, stops, free, there, before.pause, rest))
            start = first_start(data, facts, start)
            ready = arrival(data, stops, start + facts.duration, onward, rest, NONE)
            if start <= latest and ready <= behind.latest:
                delay = max(0, ready - max(behind.start, behind.on_time)) + max(0, start - harmless)
                worst = max(0, start - facts.worst_from - search.tally[0].worst)
                estimate = detour + time_cost(facts, start)
                estimate += rules.push_rate * delay + rules.worst_late_rate * worst
                offer(search, slots, after, cut, start, estimate)
            cut = rest


@inlined
def _scan_for_pause(data: ProblemData, search: SearchState, pause: int, slots: Array) -> None:
    stops, facts, tally = search.stops, data.nodes[pause], search.tally[0]
    after = data.duties[facts.owner].departure
    while stops[after].next != NONE:
        before, behind = stops[after], stops[stops[after].next]
        free, cut = before.start + before.duration, after
        while cut != NONE and free <= facts.closes:
            ready = arrival_with(data, stops, before, free, cut, pause)
            if ready <= behind.latest:
                delay = max(0, ready - max(behind.start, behind.on_time))
                # Most slots cost nothing, and chance picks among them.
                offer(
                    search, slots, after, cut, 0, data.rules[0].push_rate * delay - below(tally, 4)
                )
            cut = stops[cut].pause
        after = before.next
