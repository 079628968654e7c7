"""Puts the pending tasks back, one at a time, in an order drawn by chance."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.insertion import insert_task, insert_unit
from hhc_core.solving.search.kernels.random_numbers import below, uniform
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState

_ORDERS = 8
_PAUSES_FIRST_SHARE = 0.6
_FIRST = -1e30


@kernel
def recreate(data: ProblemData, search: SearchState, may_miss: int, budget: int) -> int:
    """Returns the weight of the pending units that found no place, or NEVER on giving up.

    It gives up once that weight is over `may_miss`. With nothing to miss, only a cost below
    `budget` can be accepted, so it also gives up at that cost.
    """
    tally = search.tally[0]
    _sort_pending(data, search)
    missed, budget = 0, budget if may_miss == 0 else NEVER
    for index in range(tally.pending):
        task = search.pending[index]
        if data.nodes[task].unit == NONE:
            if not insert_task(data, search, task, NEVER):
                return NEVER
            continue
        unit = data.units[data.nodes[task].unit]
        lead = data.members[unit.first_member + below(tally, unit.end_member - unit.first_member)]
        if not insert_unit(data, search, lead, budget):
            missed += unit.weight
            if missed > may_miss:
                return NEVER
    return missed


@inlined
def _sort_pending(data: ProblemData, search: SearchState) -> None:
    tally, pending, keys = search.tally[0], search.pending, search.keys
    order, pauses_first = below(tally, _ORDERS), uniform(tally) < _PAUSES_FIRST_SHARE
    for count in range(tally.pending):
        task = pending[count]
        if data.nodes[task].unit == NONE:
            key = _FIRST if pauses_first else -_FIRST
        else:
            key = _key(data, search, task, order)
        while count > 0 and keys[count - 1] > key:
            pending[count], keys[count] = pending[count - 1], keys[count - 1]
            count -= 1
        pending[count], keys[count] = task, key


@inlined
def _key(data: ProblemData, search: SearchState, task: int, order: int) -> float:
    facts, noise = data.nodes[task], uniform(search.tally[0])
    unit = data.units[facts.unit]
    if order < 2:
        return noise
    if order == 2:
        return float(facts.opens + noise)
    if order == 3:
        return float(-facts.opens - noise)
    if order == 4:
        return float(-unit.weight * (1 + search.absences[facts.unit]) - noise)
    if order == 5:
        return float(unit.first_member - unit.end_member - noise)
    return float(-unit.difficulty * (1 + noise))
