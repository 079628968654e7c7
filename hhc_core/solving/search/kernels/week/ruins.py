"""Ruins that act on several dates at once.

A face goes only with its last visit, and a care's time is held by its other dates. So a change
that would pay on all dates often pays on none by itself.
"""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.problem import FORBIDDEN
from hhc_core.solving.search.kernels.crossing import swap_tails
from hhc_core.solving.search.kernels.random_numbers import below, uniform
from hhc_core.solving.search.kernels.removal import remove
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState

_ALL_DATES = -1  # Sets of dates are bits.
_ALL_DATES_SHARE = 0.15
_TAILS_SHARE = 0.5  # Of swaps between persons, those of only the ends of their routes.
_ON_ALL_DATES, _ON_USUAL_DATES, _ON_TWO_DATES = 0.07, 0.13, 0.45  # The other swaps are on one.
# Of partners in a swap, those who are anyone, and those who do one of the nearest services.
_ANYONE, _NEIGHBOURS, _NEAREST = 0.2, 0.5, 40


@kernel
def usual_dates(data: ProblemData, search: SearchState, service: int) -> int:
    """Most often the dates on which the same person does the service, and otherwise all."""
    person = _person_of(data, search, service)
    if uniform(search.tally[0]) < _ALL_DATES_SHARE:
        return _ALL_DATES
    dates = 0
    for date in range(data.rules[0].dates):
        task = data.task_on[data.nodes[service].series, date]
        if task != NONE and _person_of(data, search, task) == person:
            dates |= 1 << date
    return dates


@inlined
def _person_of(data: ProblemData, search: SearchState, node: int) -> int:
    worker = search.stops[node].worker
    return NONE if worker == NONE else int(data.duties[worker].person)


@kernel
def echo_removals(data: ProblemData, search: SearchState, since: int, dates: int) -> None:
    """Removes the services that are pending from the index `since` on other dates too."""
    count, first = data.rules[0].dates, below(search.tally[0], data.rules[0].dates)
    for index in range(since, search.tally[0].pending):
        series = data.nodes[search.pending[index]].series
        for step in range(count if series != NONE else 0):
            date = (first + step) % count
            task = data.task_on[series, date]
            if dates >> date & 1 and task != NONE and search.stops[task].worker != NONE:
                remove(data, search, task)


@kernel
def remove_face(data: ProblemData, search: SearchState, service: int) -> None:
    """Removes all visits to the service's patient by its person."""
    person, site = _person_of(data, search, service), data.nodes[service].site
    for date in range(data.rules[0].dates):
        worker = data.duty_on[person, date]
        if worker == NONE:
            continue
        node = search.stops[data.duties[worker].departure].next
        while node < data.rules[0].tasks:
            is_visit = node < data.rules[0].services and search.stops[node].site == site
            if is_visit and search.stops[node].worker != NONE:
                remove(data, search, node)
            node = search.stops[node].next


@kernel
def swap_persons(data: ProblemData, search: SearchState, service: int) -> None:
    """On some dates, the service's person and another swap their routes, or the ends of them."""
    tally, stop = search.tally[0], search.stops[service]
    one, other = _person_of(data, search, service), _partner(data, search, service)
    if other in (NONE, one) or data.fees[service, other] == FORBIDDEN:
        return
    cut, dates, draw = NONE, 1 << data.nodes[service].date, uniform(tally)
    if uniform(tally) < _TAILS_SHARE:
        cut = stop.start
    if draw < _ON_ALL_DATES:
        dates = _ALL_DATES
    elif draw < _ON_ALL_DATES + _ON_USUAL_DATES:
        dates = usual_dates(data, search, service)
    elif draw < _ON_ALL_DATES + _ON_USUAL_DATES + _ON_TWO_DATES:
        dates |= 1 << below(tally, data.rules[0].dates)
    for date in range(data.rules[0].dates):
        first, second = data.duty_on[one, date], data.duty_on[other, date]
        if dates >> date & 1 and NONE not in (first, second) and data.duties[second].is_in_play:
            cuts = _last_before(data, search, first, cut), _last_before(data, search, second, cut)
            swap_tails(data, search, cuts[0], cuts[1])


@inlined
def _partner(data: ProblemData, search: SearchState, service: int) -> int:
    """Someone who does this service or one near it, on any date, or else anyone."""
    tally, draw = search.tally[0], uniform(search.tally[0])
    if draw < _ANYONE:
        return below(tally, len(data.persons))
    if draw < _ANYONE + _NEIGHBOURS:
        nearest = min(_NEAREST, data.rules[0].neighbours)
        service = data.near[service, int(nearest * uniform(tally) ** 2)]
    if data.nodes[service].series != NONE:
        service = data.task_on[data.nodes[service].series, below(tally, data.rules[0].dates)]
    return NONE if service == NONE else _person_of(data, search, service)


@inlined
def _last_before(data: ProblemData, search: SearchState, worker: int, time: int) -> int:
    stops, node = search.stops, data.duties[worker].departure
    while stops[node].next < data.rules[0].tasks and stops[stops[node].next].start < time:
        node = stops[node].next
    return int(node)
