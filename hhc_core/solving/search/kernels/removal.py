"""Takes a task out of the plan, with all that must go with it, and makes it pending."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.random_numbers import uniform
from hhc_core.solving.search.kernels.routes import detach
from hhc_core.solving.search.kernels.state import NONE, ProblemData, SearchState

_COMPANION_SHARE = 0.7  # Of removed services, those that take their same-worker companions along.


@kernel
def remove(data: ProblemData, search: SearchState, task: int) -> None:
    facts = data.nodes[task]
    _remove_whole(data, search, task)
    if facts.first_link < facts.end_link and uniform(search.tally[0]) < _COMPANION_SHARE:
        for index in range(facts.first_link, facts.end_link):
            link = data.links[index]
            if link.is_same and search.stops[link.other].worker != NONE:
                _remove_whole(data, search, link.other)


@kernel
def _remove_whole(data: ProblemData, search: SearchState, task: int) -> None:
    make_pending(search, task)
    if data.nodes[task].unit == NONE:
        detach(data, search, task)
        return
    unit = data.units[data.nodes[task].unit]
    for index in range(unit.first_member, unit.end_member):
        member = data.members[index]
        detach(data, search, member)


@inlined
def make_pending(search: SearchState, task: int) -> None:
    search.pending[search.tally[0].pending] = task
    search.tally[0].pending += 1


@inlined
def is_pending(search: SearchState, task: int) -> bool:
    index = 0
    while index < search.tally[0].pending and search.pending[index] != task:
        index += 1
    return bool(index < search.tally[0].pending)
