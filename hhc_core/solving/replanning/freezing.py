"""A smaller Problem, in which the rest of a plan stands still and binds through its links."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from hhc_core.solving.problem import FORBIDDEN, NOBODY, Duty, Pair, Problem, Task
from hhc_core.solving.problem.narrowing import clipped
from hhc_core.solving.replanning.pinning import outweighing


def freeze(
    problem: Problem,
    tasks: Iterable[int],
    duties: Mapping[int, Duty],
    frozen: Mapping[int, Pair],
    not_before: int = 0,
) -> Problem:
    """Keeps some tasks and duties. `frozen` gives the worker and the start of other services."""
    kept = {old: problem.tasks[old] for old in sorted(tasks)}
    for old, task in kept.items():
        kept[old] = task if task.is_pause else clipped(task, not_before, task.closes)
    fees = problem.fees.copy()
    for (first, second), least in problem.lags.items():
        if first in frozen and second in kept:
            kept[second] = clipped(
                kept[second], frozen[first][1] + least, problem.tasks[second].closes
            )
        elif first in kept and second in frozen:
            kept[first] = clipped(kept[first], 0, frozen[second][1] - least)

    def across(pairs: frozenset[Pair]) -> list[Pair]:
        both_ways = (ordered for pair in pairs for ordered in (pair, pair[::-1]))
        return [(free, fixed) for free, fixed in both_ways if free in kept and fixed in frozen]

    for free, fixed in across(problem.exclusive):
        kept[free] = _clear_of(kept[free], frozen[fixed][1], problem.tasks[fixed].duration)
    for free, fixed in across(problem.different_worker):
        fees[free, frozen[fixed][0]] = FORBIDDEN
    for free, fixed in across(problem.same_worker):
        fees[free, : frozen[fixed][0]] = fees[free, frozen[fixed][0] + 1 :] = FORBIDDEN
    for old, task in kept.items():
        if not task.windows:
            kept[old], fees[old] = problem.tasks[old], FORBIDDEN
    # What is left of a partly frozen unit must stay planned.
    units = outweighing(
        problem, (s for s in frozen if s in problem.services and _is_split(problem, s, kept))
    )
    return _renumbered(replace(problem, fees=fees, units=units), kept, duties)


def _is_split(problem: Problem, service: int, kept: Mapping[int, Task]) -> bool:
    return any(mate in kept for mate in problem.unit_of[service].services)


def _clear_of(task: Task, start: int, duration: int) -> Task:
    before = clipped(task, 0, start - task.duration).windows
    after = clipped(task, start + duration, task.closes).windows if task.windows else ()
    return replace(task, windows=before + after)


def _renumbered(problem: Problem, tasks: dict[int, Task], duties: Mapping[int, Duty]) -> Problem:
    new = {old: number for number, old in enumerate(tasks)}
    owner = {old: number for number, old in enumerate(duties)} | {NOBODY: NOBODY}

    def pairs(old: frozenset[Pair]) -> frozenset[Pair]:
        return frozenset(
            (new[one], new[other]) for one, other in old if one in new and other in new
        )

    units = (
        replace(u, services=tuple(new[s] for s in u.services if s in new)) for u in problem.units
    )
    return replace(
        problem,
        tasks=tuple(replace(t, owner=owner[t.owner]) if t.is_pause else t for t in tasks.values()),
        duties=tuple(
            replace(
                duty,
                pauses=tuple(new[pause] for pause in duty.pauses if pause in new),
                optional_pauses=tuple(new[p] for p in duty.optional_pauses if p in new),
                break_task=None if duty.break_task is None else new.get(duty.break_task),
            )
            for duty in duties.values()
        ),
        units=tuple(unit for unit in units if unit.services),
        fees=problem.fees[list(tasks)][:, list(duties)],
        lags={
            (new[a], new[b]): lag for (a, b), lag in problem.lags.items() if a in new and b in new
        },
        exclusive=pairs(problem.exclusive),
        same_worker=pairs(problem.same_worker),
        different_worker=pairs(problem.different_worker),
    )
