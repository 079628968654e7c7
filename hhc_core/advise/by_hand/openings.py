"""Where a care could go: the best slots for a new one, and other workers for a planned one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any

from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.itinerary import itineraries
from hhc_core.model.plan import Plan, Route
from hhc_core.model.tables import Care, Worker
from hhc_core.model.text.clock import clock
from hhc_core.model.text.limits import break_text, limit_text, limits_of
from hhc_core.model.text.sentences import constraint_sentence, listed, start_text
from hhc_core.model.working_day import working_day
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.problem import UNLIMITED, Problem, Unit
from hhc_core.solving.replanning.salvage import repaired
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.schedule.cost import total_travel
from hhc_core.solving.schedule.insertions import Placing, inserted, placings
from hhc_core.solving.schedule.timing import with_routes_retimed

_MOST_TRIALS = 120
_MOST_TRIALS_A_WORKER = 6
_PRICED_A_TEAM = 2  # Where waiting costs, the order of the placings is only a guess.


@dataclass(frozen=True)
class Opening:
    """Other visits keep their workers, and may shift within their windows."""

    workers: tuple[str, ...]
    added_travel: float
    added_cost: float
    _care: str = field(repr=False)
    _compiled: CompiledDay = field(repr=False)
    _schedule: Schedule = field(repr=False)

    @cached_property
    def plan(self) -> Plan:
        """The checked plan that uses this opening."""
        return self._compiled.plan_at(self._timed.routes, self._timed.starts)

    @property
    def start(self) -> float:
        problem = self._compiled.problem
        return self._timed.starts[problem.service_index[self._care, 1]] / problem.ticks_per_minute

    @cached_property
    def added_money(self) -> float:
        """Pay, day costs and mileage."""
        compiled = self._compiled
        if not any(w.hourly_pay or w.day_cost or w.cost_per_km for w in compiled.day.on_duty):
            return 0
        before, after = set(compiled.base.routes), set(compiled.draft(self._timed).routes)
        return round(_money(compiled, after - before) - _money(compiled, before - after), 6)

    @cached_property
    def _timed(self) -> Schedule:
        """Where times have a price, they were chosen when the opening was priced."""
        compiled, schedule = self._compiled, self._schedule
        if not compiled.problem.early_is_best:
            return schedule
        return replace(schedule, starts=compiled.settled(schedule, keep_times=True))


@dataclass(frozen=True)
class Alternative:
    """Either an opening, or why there is none."""

    worker: str
    opening: Opening | None
    reason: str = ""


def openings(day: Day, plan: Plan, care: str, count: int = 3) -> list[Opening]:
    """The cheapest slots, each with other people, for a care of `day` that `plan` does not hold."""
    compiled = CompiledDay(day, plan)
    unit = _unit(compiled, care)
    rest = _without(compiled, {unit})
    teams: dict[frozenset[int], list[Placing]] = {}
    for placing in placings(compiled.problem, rest, unit, {})[:_MOST_TRIALS]:
        team = frozenset(g.worker for g in placing if compiled.problem.tasks[g.service].id == care)
        teams.setdefault(team, []).append(placing)
    found = filter(None, (_cheapest(compiled, rest, options) for options in teams.values()))
    best = sorted(islice(found, 2 * count), key=lambda schedule: schedule.cost)[:count]
    return [_opening(compiled, care, schedule) for schedule in best]


def alternatives(day: Day, plan: Plan, care: str, position: int = 1) -> list[Alternative]:
    """What each other worker would cost in one position of a planned care, the cheapest first."""
    compiled = CompiledDay(
        day, replace(plan, pins=replace(plan.pins, worker_of=plan.pins.worker_of - {care}))
    )
    problem, unit = compiled.problem, _unit(compiled, care)
    if not 1 <= position <= len(plan.teams().get(care, ())):
        raise InputError(Fault(f"“{care}” is not planned, or has no position {position}."))
    if compiled.draft(compiled.first).visits().keys() != plan.visits().keys():
        raise InputError(
            Fault("This plan breaks a rule, so nothing can be priced. Mend that first.")
        )
    rest, service = _without(compiled, {unit}), problem.service_index[care, position]
    number = {duty.id: worker for worker, duty in enumerate(problem.duties)}
    staying = {
        s: w for w, route in enumerate(compiled.first.routes) for s in route if s in unit.services
    }
    # A route may be quicker by way of the care than without it.
    lost = compiled.first.starts.keys() - rest.starts.keys() - set(unit.services)
    is_relied_on = any(task in problem.services for task in lost)
    found = []
    for worker in day.workers:
        if worker.id in plan.teams().get(care, ()):
            continue
        if reason := _forbidden(compiled, compiled.day_in_force.care[care], position, worker):
            found.append(Alternative(worker.id, None, reason))
            continue
        if is_relied_on:
            found.append(
                Alternative(worker.id, None, "Its present route does not hold without it.")
            )
            continue
        only = staying | {service: number[worker.id]}
        options = placings(problem, rest, unit, only)[:_MOST_TRIALS_A_WORKER]
        if schedule := _cheapest(compiled, rest, options):
            found.append(Alternative(worker.id, _opening(compiled, care, schedule)))
        else:
            reason = _limits_in_the_way(compiled, rest, service, only)
            found.append(Alternative(worker.id, None, reason or _no_room(day.care[care], worker)))
    return sorted(
        found, key=lambda a: (a.opening is None, a.opening.added_cost if a.opening else 0)
    )


def _unit(compiled: CompiledDay, care: str) -> Unit:
    if (service := compiled.problem.service_index.get((care, 1))) is None:
        raise InputError(Fault(f"“{care}” is not an active care, or has already begun."))
    return compiled.problem.unit_of[service]


def _without(compiled: CompiledDay, units: set[Unit]) -> Schedule:
    gone = {service for unit in units for service in unit.services}
    routes = [[task for task in route if task not in gone] for route in compiled.first.routes]
    return repaired(compiled.problem, routes, compiled.first.starts)


def _cheapest(compiled: CompiledDay, rest: Schedule, options: Sequence[Placing]) -> Schedule | None:
    problem, first, found = compiled.problem, compiled.first, []
    if problem.early_is_best:
        return next(_fitting(problem, rest, options), None)
    for schedule in islice(_fitting(problem, rest, options), _PRICED_A_TEAM):
        changed = [w for w, route in enumerate(schedule.routes) if route != first.routes[w]]
        hints = schedule.starts | first.starts
        found.append(with_routes_retimed(problem, schedule, changed, hints))
    return min(found, key=lambda schedule: schedule.cost, default=None)


def _fitting(problem: Problem, rest: Schedule, options: Sequence[Placing]) -> Iterator[Schedule]:
    return filter(None, (inserted(problem, rest, placing) for placing in options))


def _money(compiled: CompiledDay, routes: set[Route]) -> float:
    day, travel = compiled.day_in_force, compiled.travel
    spelt = itineraries(day, replace(compiled.base, routes=tuple(routes)), travel)
    return sum(worked.money for route in spelt if (worked := working_day(day, route, travel)))


def _opening(compiled: CompiledDay, care: str, schedule: Schedule) -> Opening:
    problem, first = compiled.problem, compiled.first
    team = sorted(
        (problem.tasks[task].position, duty.id)
        for duty, route in zip(problem.duties, schedule.routes, strict=True)
        for task in route
        if task in problem.services and problem.tasks[task].id == care
    )
    driven = total_travel(problem, schedule) - total_travel(problem, first)
    return Opening(
        workers=tuple(worker for _, worker in team),
        added_travel=driven / problem.ticks_per_minute,
        added_cost=(schedule.cost - first.cost) / problem.units_per_cost,
        _care=care,
        _compiled=compiled,
        _schedule=schedule,
    )


def _forbidden(compiled: CompiledDay, care: Care, position: int, worker: Worker) -> str:
    day, plan, skills = compiled.day_in_force, compiled.base, care.skills[position - 1]
    if not worker.active or (plan.repair and worker.id in plan.repair.absent):
        return "Absent." if worker.active else "Off duty."
    if not day.is_qualified(worker, skills):
        return f"Not qualified as {' & '.join(skills)}."
    if worker.id in day.visited[care.patient].banned_workers:
        return f"Banned from {day.visited[care.patient].label}."
    if assigned := care.assigned_to(position):
        return f"The care is pre-assigned to {day.worker[assigned].label}."
    if plan.pins.route_of & {worker.id, *plan.teams().get(care.id, ())[position - 1 : position]}:
        return "A pinned route would change."
    teams = plan.teams()
    for rule in (rule for rule in day.binding_constraints if care.id in rule.cares):
        others = [teams[other] for other in rule.cares if other != care.id and other in teams]
        splits = rule.kind == "same_worker" and position == 1 and bool(others)
        if splits or (
            rule.kind == "different_worker" and any(worker.id in team for team in others)
        ):
            return constraint_sentence(day, rule)
    return ""


def _limits_in_the_way(
    compiled: CompiledDay, rest: Schedule, service: int, only: dict[int, int]
) -> str:
    """Names a limit only if the care fits without it. The break is named if none of them helps."""
    day, problem, number = compiled.day, compiled.problem, only[service]
    worker = day.worker[problem.duties[number].id]

    def fits(limits: list[str], break_after: int = problem.break_after) -> bool:
        duties = list(problem.duties)
        lifted: dict[str, Any] = dict.fromkeys(limits, UNLIMITED)
        duties[number] = replace(duties[number], **lifted)
        freed = replace(problem, duties=tuple(duties), break_after=break_after)
        options = placings(freed, rest, problem.unit_of[service], only)
        return any(_fitting(freed, rest, options[:_MOST_TRIALS_A_WORKER]))

    limits, has_break = limits_of(worker), day.settings.break_after is not None
    if not ((limits or has_break) and fits(limits, UNLIMITED)):
        return ""
    if has_break and not (limits and fits(limits)):
        return f"It would leave no room for their break. {break_text(day.settings)}"
    for limit in list(limits):
        if len(limits) > 1 and fits(others := [other for other in limits if other != limit]):
            limits = others
    return f"They {listed(limit_text(worker, limit) for limit in limits)}."


def _no_room(care: Care, worker: Worker) -> str:
    if care.due + care.max_late < worker.shift_start:
        return f"Their shift begins only at {clock(worker.shift_start)}."
    if care.windows[0][0] + care.duration > worker.shift_end + worker.max_overtime:
        return f"Their shift ends at {clock(worker.shift_end)}."
    return f"No room was found in their route for a start {start_text(care)}."
