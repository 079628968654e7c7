"""Steps of ruin and recreate under simulated annealing. These kernels are called from Python."""

import math

from hhc_core.solving.numba_tools.bare import bare
from hhc_core.solving.numba_tools.compiler import entry, inlined, kernel
from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.search.kernels.committed.idleness import (
    soft_idle_cost,
    start_nudging,
    stop_nudging,
    worst_idle,
)
from hhc_core.solving.search.kernels.committed.retiming import (
    charge_as_it_stands,
    note_change,
    start_wave,
)
from hhc_core.solving.search.kernels.leg_times import time_cost
from hhc_core.solving.search.kernels.propagation import (
    loosen,
    pull_forward,
    reconsider_route,
    start_loosening,
)
from hhc_core.solving.search.kernels.random_numbers import below, uniform
from hhc_core.solving.search.kernels.recreate import insert_visit, recreate
from hhc_core.solving.search.kernels.removal import is_pending, make_pending
from hhc_core.solving.search.kernels.routes import attach, end_of_chain
from hhc_core.solving.search.kernels.ruin import ruin
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData, SearchState
from hhc_core.solving.search.kernels.trail import checkpoint, forget, roll_back
from hhc_core.solving.search.kernels.week.movable import is_spare

ADOPT, FILL, ANNEAL = range(3)
_ABSENT_TRIED = 4  # How many left-out units one step tries at most.
_OPTIONAL_NEIGHBOURS = 8  # It also tries the optional ones among so many nearest to its seed.


@entry
def work(
    data: ProblemData,
    search: SearchState,
    job: int,
    rows: Array,
    steps: int,
    temperature: float,
    chasing: bool,
) -> bool:
    """Does one of the three jobs. They share most of their code, so one entry compiles it once."""
    data, search = bare(data), bare(search)
    if job == ADOPT:
        return _adopt(data, search, rows)
    if job == FILL:
        _fill(data, search, rows)
    else:
        _anneal(data, search, steps, temperature, chasing)
    return True


@kernel
def _adopt(data: ProblemData, search: SearchState, visits: Array) -> bool:
    """Makes the routes from rows of (task, worker, start), each route in its order."""
    stops, commits = search.stops, data.rules[0].commits
    _clear(data, search)
    checkpoint(search)
    start_loosening(search)
    start_wave(search)
    for row in range(len(visits)):
        task, worker, start = visits[row, 0], visits[row, 1], visits[row, 2]
        if task == data.duties[worker].break_task:
            stops[task].worker = worker
        else:
            last = stops[data.duties[worker].departure + len(data.duties)].previous
            attach(data, search, task, last, end_of_chain(stops, last))
        stops[task].turn = 2 * start
        if commits:
            stops[task].start = start
        elif data.nodes[task].site != NOWHERE:
            loosen(search, task)
    holds = True
    for worker in range(len(data.duties)):
        if commits:
            note_change(search, worker)
            holds &= charge_as_it_stands(data, search, worker)
        else:
            reconsider_route(data, search, worker)
    if not commits:
        holds = pull_forward(data, search, NEVER)
    forget(search)
    _list_absent(data, search)
    return holds


@inlined
def _clear(data: ProblemData, search: SearchState) -> None:
    tally = search.tally[0]
    tally.cost, tally.pressure, tally.worst, tally.opened, tally.closed = 0, 0, 0, NONE, NONE
    forget(search)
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
        tally.cost += duty.travel_rate * duty.idle_drive
        if not data.rules[0].commits:
            tally.cost += time_cost(data.nodes[home], back.start)
        route = search.routes[worker]
        route.worker, route.cost, route.idle, route.lateness = worker, 0, 0, 0
        route.visits, route.paid, search.rooms[worker].version = 0, 0, NONE
    for counter in range(len(data.counters)):
        search.counters[counter] = data.counters[counter]
    tally.cost += data.rules[0].idle_cost


@entry
def list_visits(data: ProblemData, stops: Array, visits: Array) -> int:
    """The reverse of `_adopt`. Returns how many rows it wrote."""
    count = 0
    for worker in range(len(data.duties)):
        node, rest = data.duties[worker].departure, data.duties[worker].break_task
        rest = rest if rest != NONE and stops[rest].worker != NONE else NONE
        while node != NONE:
            task = node if node < data.rules[0].tasks else stops[node].pause
            while task != NONE:
                if rest != NONE and stops[rest].start < stops[task].start:
                    count, rest = _write_visit(stops, visits, count, rest), NONE
                count, task = _write_visit(stops, visits, count, task), stops[task].pause
            node = stops[node].next
        if rest != NONE:
            count = _write_visit(stops, visits, count, rest)
    return count


@inlined
def _write_visit(stops: Array, visits: Array, row: int, task: int) -> int:
    visits[row, 0], visits[row, 1], visits[row, 2] = task, stops[task].worker, stops[task].start
    return row + 1


@kernel
def _fill(data: ProblemData, search: SearchState, units: Array) -> None:
    """Inserts each unit in the one column of `units` that is left out and has a place."""
    for row in range(len(units)):
        unit = units[row, 0]
        lead = data.members[data.units[unit].first_member]
        is_placed = True
        while is_placed and _is_left_out(data, search, unit):  # It may go to another date.
            is_placed = insert_visit(data, search, lead, NEVER, False) != NONE
            forget(search)
    _list_absent(data, search)
    _keep_if_best(data, search)


@kernel
def _anneal(
    data: ProblemData, search: SearchState, steps: int, temperature: float, chasing: bool
) -> None:
    """While `chasing`, a unit may be left out in place of one that has been left out for longer."""
    tally = search.tally[0]
    for _ in range(steps):
        point = checkpoint(search)
        if _step(data, search, temperature, chasing):
            forget(search)
            _keep_if_best(data, search)
        else:
            roll_back(search, point)
        tally.opened, tally.closed, tally.idle_price = NONE, NONE, 0
        if chasing:
            for index in range(tally.absent):
                unit = search.absent[index]
                search.absences[unit] += 1


@inlined
def _step(data: ProblemData, search: SearchState, temperature: float, chasing: bool) -> bool:
    tally, has_idle_cost = search.tally[0], data.rules[0].worst_idle_rate != 0
    budget = tally.cost + 1 + int(-temperature * math.log(uniform(tally)))
    seed = _pick_seed_and_absent(data, search, chasing)
    tried, hoped, owed = tally.pending, 0, _owed(data, search)
    for index in range(tried):
        unit = data.units[data.nodes[search.pending[index]].unit]
        hoped, budget = hoped + unit.weight, budget + unit.skip_cost
    if has_idle_cost:
        budget += soft_idle_cost(data, search, temperature)
        start_nudging(data, search, temperature)
    if not ruin(data, search, seed, NEVER if tried else budget):
        return False
    may_miss = 3 * hoped if chasing else hoped
    missed = recreate(data, search, may_miss, NEVER if has_idle_cost else budget)
    if missed == NEVER:
        return False
    if has_idle_cost:
        stop_nudging(search)
        budget -= soft_idle_cost(data, search, temperature)
    still_owed = _owed(data, search) if chasing else owed
    is_cheap = missed == hoped and still_owed == owed and tally.cost + tally.forgone < budget
    if not (missed < hoped or still_owed < owed or is_cheap):
        return False
    if tried or data.rules[0].has_optional_units:
        _list_absent(data, search)
    return True


@inlined
def _pick_seed_and_absent(data: ProblemData, search: SearchState, chasing: bool) -> int:
    """Makes some of the units that are left out pending. Returns the service to ruin around."""
    tally = search.tally[0]
    tally.pending, seed = 0, data.seeds[below(tally, len(data.seeds))]
    if tally.absent and (chasing or uniform(tally) < 0.2):
        for count in range(min(tally.absent, 1 + below(tally, _ABSENT_TRIED))):
            drawn = count + below(tally, tally.absent - count)
            unit = search.absent[drawn]
            search.absent[drawn], search.absent[count] = search.absent[count], unit
            make_pending(search, data.members[data.units[unit].first_member])
        if uniform(tally) < 0.8:
            seed = search.pending[0]
    if tally.absent and data.rules[0].has_optional_units:
        for index in range(min(_OPTIONAL_NEIGHBOURS, data.rules[0].neighbours)):
            node = data.near[seed, index]
            if search.stops[node].worker == NONE and data.nodes[node].unit != NONE:
                near = data.units[data.nodes[node].unit]
                lead = data.members[near.first_member]
                is_wanted = near.series == NONE and not (near.weight or near.is_hopeless)
                if is_wanted and not is_pending(search, lead):
                    make_pending(search, lead)
    return int(seed)


@inlined
def _owed(data: ProblemData, search: SearchState) -> int:
    owed = 0
    for index in range(search.tally[0].pending):
        task = search.pending[index]
        unit = data.nodes[task].unit
        if search.stops[task].worker == NONE and unit != NONE:
            owed += data.units[unit].weight * search.absences[unit]
    return owed


@inlined
def _is_left_out(data: ProblemData, search: SearchState, unit: int) -> bool:
    lead = data.members[data.units[unit].first_member]
    return search.stops[lead].worker == NONE and not is_spare(data, search, unit)


@inlined
def _list_absent(data: ProblemData, search: SearchState) -> None:
    tally = search.tally[0]
    tally.absent = tally.missing = tally.skipped = 0
    for unit in range(len(data.units)):
        if _is_left_out(data, search, unit):
            tally.missing += data.units[unit].weight
            tally.skipped += data.units[unit].skip_cost
            if not data.units[unit].is_hopeless:
                search.absent[tally.absent] = unit
                tally.absent += 1


@inlined
def _keep_if_best(data: ProblemData, search: SearchState) -> None:
    tally = search.tally[0]
    tally.total = tally.cost - tally.pressure + tally.skipped
    if data.rules[0].worst_idle_rate:
        tally.total += data.rules[0].worst_idle_rate * worst_idle(data, search)
    if (tally.missing, tally.total) < (tally.best_missing, tally.best_cost):
        tally.best_missing, tally.best_cost = tally.missing, tally.total
        for node in range(len(search.stops)):
            search.best[node] = search.stops[node]
