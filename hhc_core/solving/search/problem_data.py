"""Lays a Problem out as the kernels' arrays."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from hhc_core.solving.numba_tools.records import Array, table
from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Problem
from hhc_core.solving.search.kernels.state import (
    DUTY,
    GAP,
    LINK,
    NEVER,
    NODE,
    NONE,
    RULES,
    UNIT,
    ProblemData,
)
from hhc_core.solving.search.neighbours import nearest_nodes

_NO_LAG = -(NEVER // 4)
_REPUSHES_WITH_JUMPS = 3


def problem_data(problem: Problem) -> ProblemData:
    links, gaps, near = _links(problem), _gaps(problem), nearest_nodes(problem)
    nodes = table(NODE, [*_task_nodes(problem), *_depot_nodes(problem)])
    nodes.first_link, nodes.end_link = _ranges(links, len(nodes))
    nodes.first_gap, nodes.end_gap = _ranges(gaps, len(nodes))
    nodes.free_until = np.minimum.reduce(
        [
            np.where(nodes.late_rate > 0, nodes.due, NEVER),
            np.where(nodes.delay_rate > 0, nodes.promised, NEVER),
            nodes.worst_from,
        ]
    )
    return ProblemData(
        rules=_rules(problem, nodes, near.shape[1], has_gaps=any(gaps)),
        nodes=nodes,
        links=table(LINK, [link for own in links for link in own]),
        gaps=table(GAP, [gap for own in gaps for gap in own]),
        duties=_duties(problem),
        units=_units(problem),
        members=np.array([s for unit in problem.units for s in unit.services], dtype=np.int64),
        drives=np.ascontiguousarray(problem.drives),
        drives_to=np.ascontiguousarray(problem.drives.transpose(0, 2, 1)),
        fees=np.ascontiguousarray(problem.fees),
        seeds=np.array(problem.services, np.int64),
        near=near,
    )


def _ranges(lists: list[list[dict[str, int]]], nodes: int) -> tuple[Array, Array]:
    sizes = np.array([len(own) for own in lists] + [0] * (nodes - len(lists)), dtype=np.int64)
    return np.cumsum(sizes) - sizes, np.cumsum(sizes)


def _task_nodes(problem: Problem) -> list[dict[str, int]]:
    unit_number = {s: number for number, unit in enumerate(problem.units) for s in unit.services}
    return [
        {
            "site": task.site,
            "duration": task.duration,
            "opens": task.opens,
            "closes": task.closes,
            "due": task.due,
            "late_rate": task.late_rate,
            "worst_from": task.due if task.counts_as_late and problem.worst_late_rate else NEVER,
            "promised": task.promised,
            "delay_rate": task.delay_rate,
            "work": 0 if task.is_pause else task.duration,
            "unit": unit_number.get(number, NONE),
            "owner": task.owner,
        }
        for number, task in enumerate(problem.tasks)
    ]


def _depot_nodes(problem: Problem) -> list[dict[str, int]]:
    common = {"worst_from": NEVER, "unit": NONE, "owner": NONE}
    departures = [
        common | {"site": duty.origin, "opens": duty.starts, "closes": duty.starts}
        for duty in problem.duties
    ]
    returns = [
        common
        | {"site": duty.destination, "opens": duty.starts, "closes": duty.deadline}
        | {"due": duty.ends, "late_rate": problem.overtime_rate * (duty.deadline > duty.ends)}
        for duty in problem.duties
    ]
    return departures + returns


def _links(problem: Problem) -> list[list[dict[str, int]]]:
    found: list[dict[int, dict[str, int]]] = [
        defaultdict(lambda: {"ahead": _NO_LAG, "behind": _NO_LAG}) for _ in problem.tasks
    ]
    for (first, second), least in problem.lags.items():
        found[first][second]["ahead"] = found[second][first]["behind"] = least
    for flag, pairs in (
        ("is_exclusive", problem.exclusive),
        ("is_same", problem.same_worker),
        ("is_different", problem.different_worker),
    ):
        for one, other in pairs:
            found[one][other][flag] = found[other][one][flag] = 1
    return [[own[other] | {"other": other} for other in sorted(own)] for own in found]


def _gaps(problem: Problem) -> list[list[dict[str, int]]]:
    return [
        [{"closes": one[1], "reopens": other[0]} for one, other in pairwise(task.windows)]
        for task in problem.tasks
    ]


def _duties(problem: Problem) -> Array:
    rows = [
        {
            "departure": len(problem.tasks) + worker,
            "table": duty.table,
            "travel_rate": duty.travel_rate,
            "fair_share": duty.fair_share,
            "idle_drive": problem.drive(worker, duty.origin, duty.destination) * duty.is_out,
        }
        for worker, duty in enumerate(problem.duties)
    ]
    return table(DUTY, rows)


def _units(problem: Problem) -> Array:
    """A unit is difficult if it is long, its windows are narrow, and few may do it."""
    choices = (problem.fees != FORBIDDEN).sum(axis=1)
    rows, first = [], 0
    for unit in problem.units:
        tasks = [(problem.tasks[service], int(choices[service])) for service in unit.services]
        difficulty = sum(
            task.duration / (task.duration + max(0, task.due - task.opens)) / max(1, workers) ** 0.5
            for task, workers in tasks
        )
        end = first + len(tasks)
        rows.append(
            {"first_member": first, "end_member": end, "is_hopeless": problem.is_hopeless(unit)}
            | {"weight": unit.weight, "difficulty": round(1e6 * difficulty)}
        )
        first = end
    return table(UNIT, rows)


def _rules(problem: Problem, nodes: Array, neighbours: int, *, has_gaps: bool) -> Array:
    soft = nodes[nodes.free_until < nodes.closes]
    rates = np.concatenate([soft.late_rate, soft.delay_rate])
    # A delay can jump over a gap or a pause, and then rightly come back to where it began.
    has_jumps = has_gaps or any(task.site == NOWHERE for task in problem.tasks)
    rules = {
        "tasks": len(problem.tasks),
        "services": len(problem.services),
        "neighbours": neighbours,
        "worst_late_rate": problem.worst_late_rate,
        "balance_rate": problem.balance_rate,
        "push_rate": min(rates[rates > 0], default=0),
        "most_repushes": _REPUSHES_WITH_JUMPS * has_jumps,
        "is_soft": len(soft) > 0,
    }
    return table(RULES, [rules])
