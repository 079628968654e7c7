"""The cheapest starts of one route's items, by dynamic programming in one pass each way.

Take from each start its `offset`, the time that the route needs up to there with no waiting. What
is left may then only rise along the route. The least cost of the items so far is a convex, falling
function of the last such value, and is held as its kinks: where its slope changes, and by how much.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.state import NEVER, ProblemData, SearchState

# Slopes are rates times this, which leaves room for tie-breaks below any real rate.
FINE = 64
_CALM, _COMPACT = 1, 4
SQUEEZE = 1 << 45  # Above any real rate.
_FIRM = 1 << 50


@kernel
def find_best_times(data: ProblemData, search: SearchState, worker: int, span_slope: int) -> bool:
    """Each tick of the working day costs `span_slope`. False where the limits cannot be kept."""
    items, day = search.items, search.day[0]
    floor, offset, day.kinks = data.nodes[data.duties[worker].departure].opens, 0, 0
    opener = _paid_from(data, search)
    for index in range(day.items):
        item = items[index]
        offset += item.drive
        item.offset, floor = offset, max(floor, item.lower - offset)
        item.floor = floor
        if floor > item.upper - offset:
            return False
        if index == day.opener:
            _pull_later(search, item, NEVER, _COMPACT)
        if index == opener:
            _pull_later(search, item, NEVER, span_slope)
        _add_own_costs(data, search, item)
        if index == day.closer:
            _flatten(search, span_slope + _COMPACT)
        item.best = max(floor, search.kinks[day.kinks - 1].at) if day.kinks else floor
        offset += item.duration
    value = ceiling = NEVER
    for index in range(day.items - 1, -1, -1):
        item = items[index]
        value, ceiling = min(value, item.best), min(ceiling, item.upper - item.offset)
        item.start, item.ceiling = value + item.offset, ceiling
    return True


@inlined
def _paid_from(data: ProblemData, search: SearchState) -> int:
    """An optional pause before the first care is drawn out until that care, at no cost."""
    opener = search.day[0].opener
    if opener >= 0 and data.nodes[search.items[opener].node].is_optional:
        return int(opener + 1)
    return int(opener)


@inlined
def _add_own_costs(data: ProblemData, search: SearchState, item: Array) -> None:
    """Costs that fall with time must come first: `_flatten` forgets what lies past the minimum."""
    facts = data.nodes[item.node]
    is_linked = item.calm_from > item.lower or item.calm_until < item.upper
    if is_linked:
        _pull_later(search, item, item.calm_from, _CALM)
        _pull_later(search, item, item.cheap_from, FINE * item.link_rate)
        _pull_later(search, item, item.firm_from, _FIRM)
    if facts.free_from > item.lower:
        _pull_later(search, item, facts.preferred, FINE * facts.preferred_rate)
        _pull_later(search, item, facts.promised, FINE * facts.advance_rate)
    _pull_later(search, item, item.usual_from, FINE * data.rules[0].regularity_rate)
    for index in range(search.day[0].kinks - 1, -1, -1):
        if search.kinks[index].at <= item.upper - item.offset:
            break
        search.kinks[index].at = item.upper - item.offset
    if is_linked:
        _pull_earlier(search, item, item.calm_until, _CALM)
        _pull_earlier(search, item, item.cheap_until, FINE * item.link_rate)
        _pull_earlier(search, item, item.firm_until, _FIRM)
    _pull_earlier(search, item, item.usual_until, FINE * data.rules[0].regularity_rate)
    if min(facts.free_until, item.due) < item.upper:
        _pull_earlier(search, item, item.due, FINE * facts.late_rate)
        _pull_earlier(search, item, facts.preferred, FINE * facts.preferred_rate)
        _pull_earlier(search, item, facts.promised, FINE * facts.delay_rate)
        worst_from = facts.worst_from + item.due - facts.due + search.tally[0].worst
        _pull_earlier(search, item, worst_from, FINE * data.rules[0].worst_late_rate)


@inlined
def _pull_later(search: SearchState, item: Array, time: int, slope: int) -> None:
    """Adds a cost for each tick by which the item starts before `time`."""
    if slope and time - item.offset > item.floor:
        _add_kink(search, min(time, item.upper) - item.offset, slope)


@inlined
def _pull_earlier(search: SearchState, item: Array, time: int, slope: int) -> None:
    """Adds a cost for each tick by which the item starts after `time`."""
    kinks = search.day[0].kinks
    if slope and kinks and search.kinks[kinks - 1].at > time - item.offset:
        _add_kink(search, time - item.offset, slope)
        _flatten(search, slope)


@kernel
def _add_kink(search: SearchState, at: int, slope: int) -> None:
    kinks, place = search.kinks, search.day[0].kinks
    search.day[0].kinks += 1
    while place and kinks[place - 1].at > at:
        kinks[place] = kinks[place - 1]
        place -= 1
    kinks[place].at, kinks[place].slope = at, slope


@kernel
def _flatten(search: SearchState, slope: int) -> None:
    """Adds a rising slope everywhere, and levels the function from its new minimum on."""
    day = search.day[0]
    while day.kinks and slope >= search.kinks[day.kinks - 1].slope:
        day.kinks -= 1
        slope -= search.kinks[day.kinks].slope
    if day.kinks:
        search.kinks[day.kinks - 1].slope -= slope
