"""What patients notice of a week: the faces that they see, and how far a visit's time wanders."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import set_counter


@inlined
def face_fee(data: ProblemData, search: SearchState, task: int, worker: int) -> int:
    faces = data.nodes[task].faces
    if faces == NONE:
        return 0
    return _fee_after(data, search.counters[faces + data.duties[worker].person])


@inlined
def _fee_after(data: ProblemData, visits: int) -> int:
    return int(data.face_fees[min(visits, len(data.face_fees) - 1)])


@inlined
def count_face(data: ProblemData, search: SearchState, task: int, worker: int, sign: int) -> None:
    if data.nodes[task].faces != NONE:
        counter = data.nodes[task].faces + data.duties[worker].person
        visits = search.counters[counter]
        tally, others = search.tally[0], min(visits, visits + sign)
        fee = _fee_after(data, others)
        tally.cost += sign * fee
        tally.pressure += sign * (fee if others else fee - data.rules[0].face_cost)
        set_counter(search, counter, visits + sign)


@inlined
def usual_starts(data: ProblemData, search: SearchState, task: int) -> tuple[int, int]:
    """The first and the last start on the task's other dates. Without any, every start is usual."""
    facts = data.nodes[task]
    if facts.spread == NONE:
        return -NEVER, NEVER
    first, last = data.series[facts.series].kept_first, data.series[facts.series].kept_last
    for date in range(data.rules[0].dates):
        other = data.task_on[facts.series, date]
        if other not in (NONE, task) and search.stops[other].worker != NONE:
            start = search.stops[other].start
            first, last = min(first, start), max(last, start)
    return (first, last) if first <= last else (-NEVER, NEVER)


@inlined
def charge_spread(data: ProblemData, search: SearchState, task: int, first: int, last: int) -> None:
    """With the series' first and last start as they now are."""
    counter, spread = data.nodes[task].spread, 0 if last == NEVER else last - first
    if counter != NONE and spread != search.counters[counter]:
        search.tally[0].cost += data.rules[0].regularity_rate * (spread - search.counters[counter])
        set_counter(search, counter, spread)


@inlined
def charge_spreads(data: ProblemData, search: SearchState) -> None:
    """For the route that is laid out, at its items' starts."""
    for index in range(search.day[0].items - 1):
        item: Array = search.items[index]
        first, last = min(item.usual_from, item.start), max(item.usual_until, item.start)
        charge_spread(data, search, item.node, first, last)
