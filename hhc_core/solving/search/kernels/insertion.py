"""Inserting a task, or all the services of a unit, where exact trials show that it costs least."""

from hhc_core.solving.numba_tools.compiler import inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.search.kernels.leg_times import first_start
from hhc_core.solving.search.kernels.random_numbers import uniform
from hhc_core.solving.search.kernels.routes import place
from hhc_core.solving.search.kernels.slots import shortlist
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import checkpoint, roll_back

_LEAD_TRIALS = 2  # How many slots of a unit's first service are completed and compared.


@kernel
def insert_task(data: ProblemData, search: SearchState, task: int, budget: int) -> bool:
    """Inserts `task` if the plan's cost can stay below `budget`. Otherwise changes nothing."""
    tally, slots = search.tally[0], search.slots
    base, best, least = tally.cost, NONE, -NEVER if data.rules[0].commits else 0
    count = shortlist(data, search, task, slots, budget - base)
    for rank in range(count):
        if base + slots[rank].estimate >= budget:
            break
        point = checkpoint(search)
        if _try_slot(data, search, task, slots[rank], budget):
            if rank + 1 == count or tally.cost <= base + max(least, slots[rank + 1].estimate):
                return True
            best, budget = rank, tally.cost
        roll_back(search, point)
    if best == NONE:
        return False
    point = checkpoint(search)
    if place(data, search, task, slots[best], NEVER):
        return True
    roll_back(search, point)
    return False


@kernel
def insert_unit(data: ProblemData, search: SearchState, lead: int, budget: int) -> bool:
    """Inserts `lead` and the rest of its unit, or changes nothing."""
    unit = data.units[data.nodes[lead].unit]
    if unit.end_member - unit.first_member == 1:
        return insert_task(data, search, lead, budget)
    tally, slots = search.tally[0], search.lead_slots
    base, best, best_random, completed = tally.cost, NONE, 0, 0
    count = shortlist(data, search, lead, slots, budget - base)
    best_budget = budget
    for rank in range(count):
        if completed == _LEAD_TRIALS or base + slots[rank].estimate >= budget:
            break
        point, random = checkpoint(search), tally.random
        if _complete_unit(data, search, lead, slots[rank], budget):
            if rank + 1 == count or tally.cost <= base + slots[rank + 1].estimate:
                return True
            best, best_random, best_budget, budget = rank, random, budget, tally.cost
        completed += best != NONE
        roll_back(search, point)
    if best == NONE:
        return False
    # The same random numbers and the same budget replay the best trial.
    point, random, tally.random = checkpoint(search), tally.random, best_random
    is_placed = _complete_unit(data, search, lead, slots[best], best_budget)
    tally.random = random
    if not is_placed:
        roll_back(search, point)
    return is_placed


@kernel
def _complete_unit(
    data: ProblemData, search: SearchState, lead: int, slot: Array, budget: int
) -> bool:
    start, turn = slot.start, slot.turn
    is_placed = _try_slot(data, search, lead, slot, budget)
    slot.start, slot.turn = start, turn
    unit = data.units[data.nodes[lead].unit]
    for index in range(unit.first_member, unit.end_member):
        member = data.members[index]
        if is_placed and member != lead:
            is_placed = insert_task(data, search, member, budget)
    return is_placed


@kernel
def _try_slot(data: ProblemData, search: SearchState, task: int, slot: Array, budget: int) -> bool:
    """Places a task. It waits for an exclusive service that it meets, or cuts in before it."""
    start = slot.start
    rival = _rival(data, search, task, start)
    if rival == NONE:
        return place(data, search, task, slot, budget)
    waits = uniform(search.tally[0]) < 0.5
    for _ in range(2):
        if waits:
            slot.start = _first_free_start(data, search, task, start)
            slot.turn = 2 * slot.start
        else:
            slot.start, slot.turn = start, 2 * min(start, search.stops[rival].start) - 1
        point = checkpoint(search)
        if slot.start <= data.nodes[task].closes and place(data, search, task, slot, budget):
            return True
        roll_back(search, point)
        waits = not waits
    return False


@inlined
def _rival(data: ProblemData, search: SearchState, task: int, start: int) -> int:
    """The first of the exclusive services that `task` would overlap if it began at `start`."""
    facts, rival, before = data.nodes[task], NONE, start + data.nodes[task].duration
    for index in range(facts.first_link, facts.end_link):
        link = data.links[index]
        other = search.stops[link.other]
        if link.is_exclusive and other.worker != NONE:
            ends = other.start + data.nodes[link.other].duration
            if other.start < before and start < ends:
                rival, before = link.other, other.start
    return rival


@inlined
def _first_free_start(data: ProblemData, search: SearchState, task: int, start: int) -> int:
    rival = _rival(data, search, task, start)
    while rival != NONE:
        start = search.stops[rival].start + data.nodes[rival].duration
        start = first_start(data, data.nodes[task], start)
        rival = _rival(data, search, task, start)
    return start
