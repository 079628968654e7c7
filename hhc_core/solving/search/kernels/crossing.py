"""Swaps the tails of two routes, which reinsertion alone would take many lucky steps to do."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.duties import may_do
from hhc_core.solving.search.kernels.propagation import loosen, reconsider_route
from hhc_core.solving.search.kernels.removal import remove
from hhc_core.solving.search.kernels.routes import attach, detach, end_of_chain
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState


@kernel
def swap_tails(data: ProblemData, search: SearchState, one: int, other: int) -> None:
    """Swaps what follows two nodes. What the new worker may not do becomes pending."""
    stops = search.stops
    workers = stops[one].worker, stops[other].worker
    middle = _take_tail(data, search, one, 0)
    end = _take_tail(data, search, other, middle)
    for index in range(end):
        home = data.duties[workers[1 if index < middle else 0]].departure + len(data.duties)
        last = stops[home].previous
        attach(data, search, search.tail[index], last, end_of_chain(stops, last))
        loosen(search, search.tail[index])
    if not data.rules[0].commits:
        for worker in workers:
            reconsider_route(data, search, worker)
    for index in range(end):
        if stops[search.tail[index]].worker != NONE and not _is_allowed(
            data, search, search.tail[index]
        ):
            remove(data, search, search.tail[index])


@inlined
def _take_tail(data: ProblemData, search: SearchState, node: int, count: int) -> int:
    stops = search.stops
    while True:
        while stops[node].pause != NONE:
            remove(data, search, stops[node].pause)
        following = stops[node].next
        if following >= data.rules[0].tasks:
            return count
        detach(data, search, following)
        search.tail[count] = following
        count += 1


@inlined
def _is_allowed(data: ProblemData, search: SearchState, task: int) -> bool:
    worker = search.stops[task].worker
    for index in range(data.nodes[task].first_link, data.nodes[task].end_link):
        link = data.links[index]
        other = search.stops[link.other].worker
        if other != NONE:
            is_shared = data.duties[other].person == data.duties[worker].person
            if link.is_different if is_shared else link.is_same:
                return False
    return may_do(data, task, worker)
