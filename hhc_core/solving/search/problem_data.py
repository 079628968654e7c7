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
from hhc_core.solving.search.week_data import tie_dates

_NO_LAG = -(NEVER // 4)
_REPUSHES_WITH_JUMPS = 3
_SITES_AT_ONCE = 64
_REFUNDED_DETOUR = 10  # Minutes of driving that may take the place of waiting, besides the task.
_TASK_FIELDS = (
    *("preferred", "preferred_rate", "advance_rate", "skip_cost"),
    *("is_optional", "is_home_before", "is_home_after"),
)
_DUTY_FIELDS = (
    *("table", "travel_rate", "fair_share", "commutes", "is_out", "available"),
    *("pay_rate", "wait_rate", "day_cost", "distance_rate", "max_work", "max_span", "max_visits"),
)


def problem_data(problem: Problem) -> ProblemData:
    links, gaps, near = _links(problem), _gaps(problem), nearest_nodes(problem)
    nodes = table(NODE, [*_task_nodes(problem), *_depot_nodes(problem)])
    nodes.first_link, nodes.end_link = _ranges(links, len(nodes))
    nodes.first_gap, nodes.end_gap = _ranges(gaps, len(nodes))
    nodes.free_until = np.minimum.reduce(
        [
            np.where(nodes.late_rate > 0, nodes.due, NEVER),
            np.where(nodes.delay_rate > 0, nodes.promised, NEVER),
            np.where(nodes.preferred_rate > 0, nodes.preferred, NEVER),
            nodes.worst_from,
        ]
    )
    nodes.free_from = np.maximum(
        np.where(nodes.preferred_rate > 0, nodes.preferred, 0),
        np.where(nodes.advance_rate > 0, nodes.promised, 0),
    )
    nodes.true_site = [site if site == NOWHERE else problem.true_site(site) for site in nodes.site]
    rules = _rules(problem, nodes, near.shape[1], has_gaps=any(gaps))
    distances = np.zeros((0, 0, 0), np.int32) if problem.distances is None else problem.distances
    duties = table(
        DUTY, [_duty(problem, w, rules.push_rate[0]) for w in range(len(problem.duties))]
    )
    units = _units(problem)
    return ProblemData(
        rules=rules,
        nodes=nodes,
        links=table(LINK, [link for own in links for link in own]),
        gaps=table(GAP, [gap for own in gaps for gap in own]),
        duties=duties,
        units=units,
        members=np.array([s for unit in problem.units for s in unit.services], dtype=np.int64),
        drives=np.ascontiguousarray(problem.drives),
        drives_to=_reversed(problem.drives),
        distances=np.ascontiguousarray(distances),
        fees=np.ascontiguousarray(problem.fees),
        seeds=np.array(problem.services, np.int64),
        near=near,
        **tie_dates(problem, nodes, duties, units, rules),
    )


def _reversed(drives: Array) -> Array:
    """By table, destination and origin. Most days' drives are the same both ways, and serve."""
    turned = drives.transpose(0, 2, 1)
    parts = (
        slice(first, first + _SITES_AT_ONCE) for first in range(0, drives.shape[1], _SITES_AT_ONCE)
    )
    is_same = all(np.array_equal(drives[:, :, part], turned[:, :, part]) for part in parts)
    return np.ascontiguousarray(drives if is_same else turned)


def _ranges(lists: list[list[dict[str, int]]], nodes: int) -> tuple[Array, Array]:
    sizes = np.array([len(own) for own in lists] + [0] * (nodes - len(lists)), dtype=np.int64)
    return np.cumsum(sizes) - sizes, np.cumsum(sizes)


def _task_nodes(problem: Problem) -> list[dict[str, int]]:
    refund_rate = problem.worst_idle_rate
    refund_rate += max((duty.wait_rate - duty.pay_rate for duty in problem.duties), default=0)
    refund_rate = max(0, refund_rate)
    unit_number = {s: number for number, unit in enumerate(problem.units) for s in unit.services}
    return [
        {
            "site": task.site,
            "duration": task.duration,
            "opens": task.opens,
            "closes": task.closes,
            "due": (due := task.due_at(task.closes)),  # Narrowing may have removed later windows.
            "late_rate": task.late_rate,
            "worst_from": due if task.counts_as_late and problem.worst_late_rate else NEVER,
            "promised": task.promised,
            "delay_rate": task.delay_rate,
            "work": 0 if task.is_pause else task.duration,
            "unit": unit_number.get(number, NONE),
            "owner": task.owner,
            "least_pay": problem.least_pay(number)
            if number in unit_number and problem.unit_of[number].weight
            else 0,
            "refund": task.skip_cost
            + refund_rate * (task.duration + problem.ticks(_REFUNDED_DETOUR)),
        }
        | {name: getattr(task, name) for name in _TASK_FIELDS}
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
    """Without those that the windows keep by themselves."""
    found: list[dict[int, dict[str, int]]] = [
        defaultdict(lambda: {"ahead": _NO_LAG, "behind": _NO_LAG}) for _ in problem.tasks
    ]
    tasks = problem.tasks

    def can_break(first: int, second: int, least: int) -> bool:
        return tasks[first].closes + least > tasks[second].opens

    for (first, second), least in problem.lags.items():
        if can_break(first, second, least):
            found[first][second]["ahead"] = found[second][first]["behind"] = least
    can_overlap = frozenset(
        (one, other)
        for one, other in problem.exclusive
        if can_break(one, other, tasks[one].duration)
        and can_break(other, one, tasks[other].duration)
    )
    for flag, pairs in (
        ("is_exclusive", can_overlap),
        ("is_same", problem.same_worker),
        ("is_different", problem.different_worker),
    ):
        for one, other in pairs:
            found[one][other][flag] = found[other][one][flag] = 1
    return [[own[other] | {"other": other} for other in sorted(own)] for own in found]


def _gaps(problem: Problem) -> list[list[dict[str, int]]]:
    return [
        [
            {"closes": one[1], "reopens": other[0], "due": task.due_at(one[1])}
            for one, other in pairwise(task.windows)
        ]
        for task in problem.tasks
    ]


def _duty(problem: Problem, worker: int, push_rate: int) -> dict[str, int]:
    duty = problem.duties[worker]
    optional, worked = duty.optional_pauses, duty.worked
    row = {name: getattr(duty, name) for name in _DUTY_FIELDS} | {
        "departure": len(problem.tasks) + worker,
        "idle_drive": problem.drive(worker, duty.origin, duty.destination) * duty.is_out,
        "break_task": NONE if duty.break_task is None else duty.break_task,
        "break_start": NONE if worked is None or worked.break_start is None else worked.break_start,
        "first_optional": min(optional, default=0),
        "end_optional": max(optional, default=-1) + 1,
        "skip_costs": sum(problem.tasks[pause].skip_cost for pause in optional),
        "shift_rate": max(duty.wait_rate, push_rate),
        "is_in_play": 1,
    }
    if worked:
        row |= {"has_worked": 1, "began": worked.began, "worked_until": worked.until}
        row |= {"unpaid": worked.unpaid, "stretch_began": worked.stretch_began}
    return row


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
            | {"weight": unit.weight, "skip_cost": unit.skip_cost}
            | {"difficulty": round(1e6 * difficulty)}
        )
        first = end
    return table(UNIT, rows)


def _rules(problem: Problem, nodes: Array, neighbours: int, *, has_gaps: bool) -> Array:
    soft = nodes[(nodes.free_until < nodes.closes) | (nodes.free_from > nodes.opens)]
    rates = np.concatenate([soft.late_rate, soft.delay_rate, soft.preferred_rate])
    push_rate = min(rates[rates > 0], default=0)
    # A delay can jump over a gap or a pause, and then rightly come back to where it began.
    has_jumps = has_gaps or any(task.site == NOWHERE for task in problem.tasks)
    rules = {
        "tasks": len(problem.tasks),
        "services": len(problem.services),
        "neighbours": neighbours,
        "worst_late_rate": problem.worst_late_rate,
        "balance_rate": problem.balance_rate,
        "push_rate": push_rate,
        "most_repushes": _REPUSHES_WITH_JUMPS * has_jumps,
        "is_soft": len(soft) > 0 or any(task.earlier_dues for task in problem.tasks),
        "commits": not problem.early_is_best,
        "has_lags": bool(problem.lags),
        "has_optional_units": any(not unit.weight for unit in problem.units),
        "has_route_costs": bool(problem.balance_rate) or not problem.early_is_best,
        "shift_rate": max(push_rate, min((duty.wait_rate for duty in problem.duties), default=0)),
        "worst_idle_rate": problem.worst_idle_rate,
        "break_after": problem.break_after,
        "break_length": problem.break_length,
    }
    return table(RULES, [rules])
