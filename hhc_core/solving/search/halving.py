"""Splits a plan in two, so that each thread can work on its own half of the routes."""

import numpy as np

from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.search.kernels.state import NEVER, NONE, ProblemData

Half = tuple[ProblemData, Array]  # And its visits: rows of task, worker and start.
_TIME_WEIGHT = 0.2


def halves(data: ProblemData, visits: Array, random: np.random.Generator) -> list[Half]:
    """Whatever each half then does, the two fit together again.

    A link between the halves becomes a limit on each of its ends, and they share its slack.
    """
    task, worker, start = visits.T
    side_of_worker = _sides(data, visits, random)[data.duties.person]
    side, starts = np.full(len(data.nodes), NONE), np.zeros(len(data.nodes), np.int64)
    side[task], starts[task] = side_of_worker[worker], start
    nodes, links = data.nodes.copy(), data.links
    first, second = np.repeat(np.arange(len(nodes)), nodes.end_link - nodes.first_link), links.other
    goes_first = (links.is_exclusive == 1) & (starts[first] < starts[second])
    lag = np.where(goes_first, np.maximum(links.ahead, nodes.duration[first]), links.ahead)
    crosses = (side[first] + side[second] == 1) & (lag > -(NEVER // 8))
    first, second, lag = first[crosses], second[crosses], lag[crosses]
    slack = starts[second] - lag - starts[first]
    border = starts[first] + (slack * random.random(len(slack))).astype(np.int64)
    np.minimum.at(nodes.closes, first, border)
    np.maximum.at(nodes.opens, second, np.where(slack > 0, border + lag, starts[second]))
    _clear_of_gaps(data, nodes)
    members = side[data.members]
    lowest, highest = (
        f.reduceat(members, data.units.first_member) for f in (np.minimum, np.maximum)
    )
    # A unit that is split must stay planned, just as a pause must.
    nodes.unit[(nodes.unit != NONE) & (lowest != highest)[nodes.unit]] = NONE
    late = np.where(side != NONE, starts - nodes.worst_from, 0).clip(min=0)
    is_held, found = _is_held_to_its_date(data, side), []
    for own in (0, 1):
        units, own_nodes = data.units.copy(), nodes.copy()
        units.is_hopeless = 1  # What is left out waits for the whole plan's turn.
        units.series[is_held] = NONE
        own_nodes.worst_from += late[side != own].max()
        duties, rules = data.duties.copy(), data.rules.copy()
        duties.is_in_play = side_of_worker == own
        rules.worst_idle_rate = (
            rules.worst_idle_rate + 1
        ) // 2  # Each half holds it half the time.
        half = data._replace(
            rules=rules,
            duties=duties,
            nodes=own_nodes,
            units=units,
            series=_series_beside(data, side == 1 - own, starts),
            seeds=data.seeds[side[data.seeds] == own],
        )
        found.append((half, visits[side[task] == own]))
    return found


def _series_beside(data: ProblemData, is_elsewhere: Array, starts: Array) -> Array:
    """The other half's starts count as those of dates that are kept."""
    series, counts = data.series.copy(), (data.task_on != NONE) & is_elsewhere[data.task_on]
    firsts, lasts = (np.where(counts, starts[data.task_on], far) for far in (NEVER, -NEVER))
    series.kept_first = np.minimum(series.kept_first, firsts.min(axis=1))
    series.kept_last = np.maximum(series.kept_last, lasts.max(axis=1))
    return series


def _is_held_to_its_date(data: ProblemData, side: Array) -> Array:
    """By unit. A care may change its dates only if nothing in the other half bears on that."""
    sides = np.where(data.task_on == NONE, NONE, side[data.task_on])
    is_linked = (data.task_on != NONE) & (data.nodes.end_link > data.nodes.first_link)[data.task_on]
    is_held = ((sides == 0).any(axis=1) & (sides == 1).any(axis=1)) | is_linked.any(axis=1)
    return np.append(is_held, True)[data.units.series]


def _sides(data: ProblemData, visits: Array, random: np.random.Generator) -> Array:
    """0 for the persons nearest to a random visit, up to half of all visits, and otherwise 1."""
    task, worker, start = visits[data.nodes.site[visits[:, 0]] != NOWHERE].T
    person, persons = data.duties.person[worker], len(data.persons)
    if not len(task):
        return np.zeros(persons, np.int64)
    centre, homes = random.integers(len(task)), np.zeros(persons, np.int64)
    homes[data.duties.person] = data.nodes.true_site[data.duties.departure]
    drives = data.drives[0, data.nodes.site[task[centre]]]
    time_weight = _TIME_WEIGHT * random.random()
    apart = drives[data.nodes.site[task]] + time_weight * abs(start - start[centre])
    counts = np.bincount(person, minlength=persons)
    distance = np.where(
        counts, np.bincount(person, apart, persons) / counts.clip(min=1), drives[homes]
    )
    order, sides = np.argsort(distance), np.ones(persons, np.int64)
    sides[order[np.cumsum(counts[order]) <= len(task) / 2]] = 0
    return sides


def _clear_of_gaps(data: ProblemData, nodes: Array) -> None:
    """The kernels take it that a node may start as it opens, and as it closes."""
    for node in np.flatnonzero(nodes.end_gap > nodes.first_gap):
        for closes, reopens, _ in data.gaps[nodes.first_gap[node] : nodes.end_gap[node]].tolist():
            if closes < nodes.opens[node] < reopens:
                nodes.opens[node] = reopens
            if closes < nodes.closes[node] < reopens:
                nodes.closes[node] = closes
