"""Plans an edited day so that what differs from the base plan comes from the edit."""

import threading
from dataclasses import replace

from hhc_core.advise.repair.steady import SteadySearch
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.methods import auto
from hhc_core.solving.options import Options
from hhc_core.solving.problem import Problem
from hhc_core.solving.replanning.change_prices import ChangePrices, minute_rate
from hhc_core.solving.replanning.salvage import salvage
from hhc_core.solving.schedule import ClashError, Schedule
from hhc_core.solving.schedule.timing import timed_schedule
from hhc_core.solving.solve import OnProgress, open_board

# What a change of worker costs, in mean costs of a stop. It must be more than chance gains by
# one. Making room for displaced cares stirs a plan far more than taking up new freedom does.
_AFTER_EASING, _AFTER_UPSET = 0.3, 2


def what_if(
    day: Day,
    plan: Plan,
    edited: Day,
    options: Options | None = None,
    *,
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
) -> Plan:
    """A plan for `edited`, starting from `plan`, which was made for `day`.

    It is never worse than what holds of `plan`, so a relaxed day never looks worse than its base.
    """
    options = replace(options or Options(time_limit=5), method="auto")
    compiled = CompiledDay(edited, plan)
    problem = compiled.problem
    if (
        plan.status == "optimal" and not compiled.is_bound
    ):  # There is nothing left for chance to gain.
        board = open_board(problem, compiled.first, options, on_progress, stop)
        if problem.has_choices:
            auto(board, options)
        return compiled.proven_plan(board, keep_times=True)
    minute = minute_rate(problem) * problem.ticks_per_minute
    stops = max(1, len(compiled.first.starts))
    mean_minutes = _routing_cost(problem, compiled.first) / stops / minute
    base = CompiledDay(day, plan)
    price = _AFTER_UPSET if compiled.first.missing > base.first.missing else _AFTER_EASING
    search = SteadySearch(compiled, ChangePrices(price * mean_minutes, 0))
    found = search.run(options, on_progress, stop)
    found = timed_schedule(problem, found.routes, found.starts)
    return compiled.plan(_without_luck(base, compiled, found))


def _routing_cost(problem: Problem, schedule: Schedule) -> int:
    """Without the pay for the cares themselves, and the prices of those that are left out."""
    pay = sum(
        duty.pay_rate * problem.tasks[task].duration
        for duty, route in zip(problem.duties, schedule.routes, strict=True)
        for task in route
        if task in problem.services
    )
    skipped = (unit for unit in problem.units if unit.services[0] not in schedule.starts)
    return schedule.cost - pay - sum(unit.skip_cost for unit in skipped)


def _without_luck(base: CompiledDay, compiled: CompiledDay, found: Schedule) -> Schedule:
    """Undoes each group of changed routes that would have served the unedited day just as well."""
    first = compiled.first
    for group in (set(range(len(first.routes))), *_groups(first, found)):
        alone = _mixed(compiled, found, first, group)
        undone = _mixed(compiled, first, found, group)
        if alone is None or undone is None or undone.score > first.score:
            continue
        here = first.missing - alone.missing, first.cost - alone.cost
        there = salvage(base.problem, compiled.draft(alone))
        if (base.first.missing - there.missing, base.first.cost - there.cost) >= here:
            found = undone
    return found


def _groups(before: Schedule, after: Schedule) -> list[set[int]]:
    """Changed routes, joined where a task went from one to another."""
    worker_before = {task: w for w, route in enumerate(before.routes) for task in route}
    groups: list[set[int]] = []
    for worker, route in enumerate(after.routes):
        if route != before.routes[worker]:
            group = {worker, *(worker_before.get(task, worker) for task in route)}
            touching = [other for other in groups if other & group]
            groups = [other for other in groups if other not in touching] + [group.union(*touching)]
    return groups


def _mixed(
    compiled: CompiledDay, inside: Schedule, outside: Schedule, group: set[int]
) -> Schedule | None:
    sources = [inside if worker in group else outside for worker in range(len(inside.routes))]
    hints = {task: s.starts[task] for w, s in enumerate(sources) for task in s.routes[w]}
    try:
        return timed_schedule(compiled.problem, [s.routes[w] for w, s in enumerate(sources)], hints)
    except ClashError:
        return None
