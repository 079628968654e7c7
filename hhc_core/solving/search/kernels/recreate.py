"""Puts the pending tasks back, one at a time, in an order drawn by chance."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.search.kernels.insertion import insert_task, insert_unit
from hhc_core.solving.search.kernels.random_numbers import below, uniform
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import checkpoint, new_marks, roll_back
from hhc_core.solving.search.kernels.week.movable import best_date
from hhc_core.solving.search.kernels.week.rooms import prepaid_value

_ORDERS = 8
_PAUSES_FIRST_SHARE = 0.6
# Of steps, those that insert optional units at any price: several may be worth a drive together.
_BOLD_SHARE = 0.2
_FIRST = -1e30
_STIRRING = 7919


@kernel
def recreate(data: ProblemData, search: SearchState, may_miss: int, budget: int) -> int:
    """Returns the weight of the pending units that found no place, or NEVER on giving up.

    It gives up once that weight is over `may_miss`. With nothing to miss, only a cost below
    `budget` can be accepted, so it also gives up at that cost.
    """
    tally = search.tally[0]
    _sort_pending(data, search)
    missed, refunds, pay_to_come, tally.forgone = 0, 0, 0, 0
    for index in range(tally.pending if data.rules[0].commits else 0):
        refunds += data.nodes[search.pending[index]].refund
        pay_to_come += data.nodes[search.pending[index]].least_pay
    is_bold = bool(data.rules[0].has_optional_units and uniform(tally) < _BOLD_SHARE)
    for index in range(tally.pending):
        task = search.pending[index]
        facts = data.nodes[task]
        refunds, pay_to_come = refunds - facts.refund, pay_to_come - facts.least_pay
        limit = NEVER if may_miss or budget == NEVER else budget + refunds - tally.forgone
        if pay_to_come and limit != NEVER:
            limit -= max(0, pay_to_come - _paid_for_nothing_nearby(data, search))
        if facts.unit == NONE:
            is_placed = insert_task(
                data, search, task, tally.cost + 1 if facts.is_optional else NEVER
            )
            if not (is_placed or facts.is_optional):
                return NEVER
            continue
        unit = data.units[facts.unit]
        lead = data.members[unit.first_member + below(tally, unit.end_member - unit.first_member)]
        lead = insert_visit(data, search, lead, limit, is_bold)
        if lead == NONE:
            missed, tally.forgone = missed + unit.weight, tally.forgone + unit.skip_cost
            if missed > may_miss:
                return NEVER
        else:
            search.pending[index] = lead
    return missed


@kernel
def insert_visit(
    data: ProblemData, search: SearchState, lead: int, budget: int, is_bold: bool
) -> int:
    """Inserts a unit, if it is movable on any date. Returns the service that led, or NONE."""
    unit = data.units[data.nodes[lead].unit]
    if unit.series != NONE:
        lead = best_date(data, search, unit.series)
        if lead == NONE:
            return NONE
    if unit.weight or is_bold:
        return lead if insert_unit(data, search, lead, budget) else NONE
    return lead if _insert_if_worth_it(data, search, lead) else NONE


@inlined
def _paid_for_nothing_nearby(data: ProblemData, search: SearchState) -> int:
    """In the routes that this step has changed. A care that takes its place adds no pay."""
    total, stamp = 0, new_marks(search)
    for index in range(search.tally[0].route_trail):
        worker = search.route_trail[index].worker
        if search.worker_marks[worker] != stamp:
            search.worker_marks[worker] = stamp
            total += search.routes[worker].waiting_cost
            total += prepaid_value(data, search, worker) if data.rules[0].is_week else 0
    return total


@inlined
def _insert_if_worth_it(data: ProblemData, search: SearchState, lead: int) -> bool:
    """Inserts an optional unit if that costs no more than leaving it out."""
    tally, facts = search.tally[0], data.nodes[lead]
    unit = data.units[facts.unit]
    worth, point = tally.cost + unit.skip_cost, checkpoint(search)
    refund = facts.refund if unit.end_member - unit.first_member > 1 else 0
    if insert_unit(data, search, lead, worth + refund + 1) and tally.cost <= worth:
        return True
    roll_back(search, point)
    return False


@inlined
def _sort_pending(data: ProblemData, search: SearchState) -> None:
    tally, pending, keys = search.tally[0], search.pending, search.keys
    order, pauses_first = below(tally, _ORDERS), uniform(tally) < _PAUSES_FIRST_SHARE
    offset = uniform(tally) if data.rules[0].is_week else 0.0
    for count in range(tally.pending):
        task = pending[count]
        if data.nodes[task].unit == NONE:
            key = _FIRST if pauses_first else -_FIRST
        else:
            series = data.nodes[task].series  # Its dates stay together.
            noise = uniform(tally) if series == NONE else (_STIRRING * offset * (1 + series)) % 1
            key = _key(data, search, task, order, noise)
        while count > 0 and keys[count - 1] > key:
            pending[count], keys[count] = pending[count - 1], keys[count - 1]
            count -= 1
        pending[count], keys[count] = task, key


@inlined
def _key(data: ProblemData, search: SearchState, task: int, order: int, noise: float) -> float:
    facts = data.nodes[task]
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
