"""Steps of ruin and recreate under simulated annealing. These kernels are called from Python."""

import math

from hhc_core.solving.numba_tools.bare import bare
from hhc_core.solving.numba_tools.compiler import entry, inlined
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.search.kernels.insertion import insert_unit
from hhc_core.solving.search.kernels.leg_times import time_cost
from hhc_core.solving.search.kernels.propagation import (
    loosen,
    pull_forward,
    refresh_limits,
    start_loosening,
)
from hhc_core.solving.search.kernels.random_numbers import below, uniform
from hhc_core.solving.search.kernels.recreate import recreate
from hhc_core.solving.search.kernels.routes import attach, end_of_chain
from hhc_core.solving.search.kernels.ruin import ruin
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import checkpoint, roll_back

_ABSENT_TRIED = 4  # How many left-out units one step tries at most.


@entry
def adopt(data: ProblemData, search: SearchState, visits: Array) -> bool:
    """Makes the routes from rows of (task, worker, start), each route in its order."""
    data, search = bare(data), bare(search)
    stops, tally = search.stops, search.tally[0]
    _clear(data, search)
    checkpoint(search)
    start_loosening(search)
    for row in range(len(visits)):
        task, home = visits[row, 0], data.duties[visits[row, 1]].departure + len(data.duties)
        last = stops[home].previous
        attach(data, search, task, last, end_of_chain(stops, last))
        stops[task].turn = 2 * visits[row, 2]
        if data.nodes[task].site != NOWHERE:
            loosen(search, task)
    for worker in range(len(data.duties)):
        node = data.duties[worker].departure + len(data.duties)
        loosen(search, node)
        while stops[node].previous != NONE:
            node = stops[node].previous
            refresh_limits(data, search, node)
    holds = pull_forward(data, search, NEVER)
    tally.trail = 0
    _list_absent(data, search)
    return holds


@inlined
def _clear(data: ProblemData, search: SearchState) -> None:
    tally = search.tally[0]
    tally.cost = tally.worst = tally.trail = 0
    for node in range(len(search.stops)):
        stop, facts = search.stops[node], data.nodes[node]
        stop.worker = stop.next = stop.previous = stop.pause = NONE
        stop.site, stop.duration = facts.site, facts.duration
        stop.node, stop.leg, stop.load = node, 0, 0
        stop.start, stop.latest, stop.on_time = facts.opens, facts.closes, facts.free_until
    for worker in range(len(data.duties)):
        duty = data.duties[worker]
        home = duty.departure + len(data.duties)
        leaving, back = search.stops[duty.departure], search.stops[home]
        leaving.worker = back.worker = worker
        leaving.next, back.previous, leaving.leg = home, duty.departure, duty.idle_drive
        tally.cost += duty.travel_rate * duty.idle_drive + time_cost(data.nodes[home], back.start)


@entry
def list_visits(data: ProblemData, stops: Array, visits: Array) -> int:
    """The reverse of `adopt`. Returns how many rows it wrote."""
    count = 0
    for worker in range(len(data.duties)):
        node = data.duties[worker].departure
        while node != NONE:
            task = node if node < data.rules[0].tasks else stops[node].pause
            while task != NONE:
                visits[count, 0], visits[count, 1], visits[count, 2] = (
                    task,
                    worker,
                    stops[task].start,
                )
                task, count = stops[task].pause, count + 1
            node = stops[node].next
    return count


@entry
def fill(data: ProblemData, search: SearchState, units: Array) -> None:
    """Inserts each of the units that is left out and has a place."""
    data, search = bare(data), bare(search)
    for unit in units:
        lead = data.members[data.units[unit].first_member]
        if search.stops[lead].worker == NONE:
            insert_unit(data, search, lead, NEVER)
            search.tally[0].trail = 0
    _list_absent(data, search)
    _keep_if_best(search)


@entry
def anneal(
    data: ProblemData, search: SearchState, steps: int, temperature: float, chasing: bool
) -> None:
    """While `chasing`, a unit may be left out in place of one that has been left out for longer."""
    data, search = bare(data), bare(search)
    tally = search.tally[0]
    for _ in range(steps):
        point = checkpoint(search)
        budget = tally.cost + 1 + int(-temperature * math.log(uniform(tally)))
        if _step(data, search, budget, chasing):
            tally.trail = 0
            _keep_if_best(search)
        else:
            roll_back(search, point)
        if chasing:
            for index in range(tally.absent):
                unit = search.absent[index]
                search.absences[unit] += 1


@inlined
def _step(data: ProblemData, search: SearchState, budget: int, chasing: bool) -> bool:
    tally = search.tally[0]
    tally.pending = 0
    seed, hoped, owed = data.seeds[below(tally, len(data.seeds))], 0, 0
    if tally.absent and (chasing or uniform(tally) < 0.2):
        for count in range(min(tally.absent, 1 + below(tally, _ABSENT_TRIED))):
            drawn = count + below(tally, tally.absent - count)
            unit = search.absent[drawn]
            search.absent[drawn], search.absent[count] = search.absent[count], unit
            search.pending[count] = data.members[data.units[unit].first_member]
            tally.pending += 1
            hoped += data.units[unit].weight
            owed += data.units[unit].weight * search.absences[unit]
        if uniform(tally) < 0.8:
            seed = search.pending[0]
    tried = tally.pending
    if not ruin(data, search, seed, NEVER if tried else budget):
        return False
    missed = recreate(data, search, 3 * hoped if chasing else hoped, budget)
    if missed == NEVER:
        return False
    still_owed = _owed(data, search) if chasing else owed
    is_even = missed == hoped and still_owed == owed
    if not (missed < hoped or still_owed < owed or (is_even and tally.cost < budget)):
        return False
    if tried:
        _list_absent(data, search)
    return True


@inlined
def _owed(data: ProblemData, search: SearchState) -> int:
    owed = 0
    for index in range(search.tally[0].pending):
        task = search.pending[index]
        if search.stops[task].worker == NONE:
            unit = data.nodes[task].unit
            owed += data.units[unit].weight * search.absences[unit]
    return owed


@inlined
def _list_absent(data: ProblemData, search: SearchState) -> None:
    tally = search.tally[0]
    tally.absent = tally.missing = 0
    for unit in range(len(data.units)):
        if search.stops[data.members[data.units[unit].first_member]].worker == NONE:
            tally.missing += data.units[unit].weight
            if not data.units[unit].is_hopeless:
                search.absent[tally.absent] = unit
                tally.absent += 1


@inlined
def _keep_if_best(search: SearchState) -> None:
    tally = search.tally[0]
    if (tally.missing, tally.cost) < (tally.best_missing, tally.best_cost):
        tally.best_missing, tally.best_cost = tally.missing, tally.cost
        for node in range(len(search.stops)):
            search.best[node] = search.stops[node]
