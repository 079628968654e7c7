"""What each constraint costs: how much a short search gains near it once it is dropped."""

import math
import time
from collections.abc import Collection
from dataclasses import dataclass, replace

from hhc_core.model.day import Day
from hhc_core.model.plan import Pins, Plan
from hhc_core.model.tables import Constraint
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.problem import FORBIDDEN, Problem
from hhc_core.solving.replanning.freezing import freeze
from hhc_core.solving.replanning.salvage import repaired, salvage
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.search.trials import polish

_WORKERS_NEAR = 6
_STEPS = 600


@dataclass(frozen=True)
class RuleCost:
    """What was gained without the rule. A longer search might gain more."""

    rule: Constraint
    visits: int  # Optional ones are not counted here, but in the cost.
    cost: float
    travel: float
    money: float
    work: float  # Minutes.


@dataclass(frozen=True)
class RuleCosts:
    costly: tuple[RuleCost, ...]  # The dearest first. Rules that cost nothing are not listed.
    examined: int
    total: int


def rule_costs(day: Day, plan: Plan, seconds: float = 15) -> RuleCosts:
    deadline, plan = time.monotonic() + seconds, replace(plan, pins=Pins())
    compiled, planned = CompiledDay(day, plan), plan.visits()
    rules = [rule for rule in day.constraints if rule.active]
    rules.sort(key=lambda rule: all(care in planned for care in rule.cares))
    found: list[RuleCost] = []
    for rule in rules:
        if time.monotonic() > deadline:
            break
        others = tuple(other for other in day.constraints if other is not rule)
        freed = CompiledDay(replace(day, constraints=others, travel=()), plan, compiled.travel)
        found.append(_gain(compiled, freed, rule))
    costly = [cost for cost in found if (cost.visits, cost.cost) > (0, 0)]
    costly.sort(key=lambda cost: (cost.visits, cost.cost), reverse=True)
    return RuleCosts(tuple(costly), len(found), len(rules))


def _gain(compiled: CompiledDay, freed: CompiledDay, rule: Constraint) -> RuleCost:
    """The same search runs with the rule too, so that what it gains anyway does not count."""
    problem, first = compiled.problem, compiled.first
    workers = _workers_near(problem, first, rule.cares)
    tasks = {task for worker in workers for task in first.routes[worker]}
    frozen = {
        t: (w, first.starts[t]) for w, r in enumerate(first.routes) for t in r if t not in tasks
    }
    named = (service for service in problem.services if problem.tasks[service].id in rule.cares)
    tasks |= {mate for service in named for mate in problem.unit_of[service].services} - set(frozen)
    duties = {worker: problem.duties[worker] for worker in workers}
    tasks |= {pause for duty in duties.values() for pause in duty.all_pauses}
    kept, dropped = (freeze(f.problem, tasks, duties, frozen) for f in (compiled, freed))
    before = polish(kept, salvage(kept, compiled.base), _STEPS)
    after = polish(
        dropped, repaired(dropped, [list(r) for r in before.routes], before.starts), _STEPS
    )
    again = polish(kept, repaired(kept, [list(r) for r in after.routes], after.starts), _STEPS)
    before = min(before, again, key=lambda schedule: schedule.score)
    old, new = compiled.figures(kept, before), freed.figures(dropped, after)
    return RuleCost(
        rule,
        visits=sum(old.left_out) - sum(new.left_out),
        cost=(before.cost - after.cost) / kept.units_per_cost,
        travel=round(old.travel - new.travel, 6),
        money=round(old.money - new.money, 6),
        work=round(old.work - new.work, 6),
    )


def _workers_near(problem: Problem, schedule: Schedule, cares: Collection[str]) -> list[int]:
    named = [service for service in problem.services if problem.tasks[service].id in cares]

    def distance(worker: int) -> float:
        if any(service in schedule.routes[worker] for service in named):
            return -1
        duty, stops = (
            problem.duties[worker],
            [s for s in schedule.routes[worker] if s in problem.services],
        )
        moments = [(problem.tasks[s].site, schedule.starts[s]) for s in stops] or [
            (duty.origin, duty.starts)
        ]
        return min(
            (
                problem.drive(worker, site, problem.tasks[s].site)
                + abs(start - problem.tasks[s].opens) / 5
                for s in named
                if problem.fees[s, worker] != FORBIDDEN
                for site, start in moments
            ),
            default=math.inf,
        )

    return sorted(sorted(range(len(problem.duties)), key=distance)[:_WORKERS_NEAR])
