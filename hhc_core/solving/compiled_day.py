"""Between a day and the engines: the Problem as an earlier plan leaves it, and the way back."""

from dataclasses import replace
from functools import cached_property

from hhc_core.geo.legs import with_legs
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker import Figures, Violation, judge
from hhc_core.model.checker.facts import PlanFacts
from hhc_core.model.checker.figures import measure
from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import EPSILON, Itinerary, itineraries, without_idle_pauses
from hhc_core.model.plan import (
    BreakStop,
    CareStop,
    PauseStop,
    Plan,
    Release,
    Repair,
    Route,
    Stop,
    StopKey,
    Waypoint,
    stop_key,
)
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.explain.reasons import explain_left_out
from hhc_core.solving.problem import NOWHERE, Problem, Task
from hhc_core.solving.problem.compile import compile_day
from hhc_core.solving.problem.narrowing import without_hopeless
from hhc_core.solving.problem.scale import Scale, scale_of
from hhc_core.solving.replanning.hours_worked import is_break_overdue, steps_worked
from hhc_core.solving.replanning.past import known_part, past_part, past_violations
from hhc_core.solving.replanning.pinning import pinned
from hhc_core.solving.replanning.rest_of_day import rest_of_day
from hhc_core.solving.replanning.salvage import salvage
from hhc_core.solving.replanning.way_home import with_way_home
from hhc_core.solving.schedule import Routes, Schedule
from hhc_core.solving.schedule.settling import settled_starts
from hhc_core.solving.schedule.timing import due_breaks_only
from hhc_core.solving.scoreboard import Scoreboard


class CompiledDay:
    """`problem` keeps the earlier plan's past and its pins."""

    def __init__(
        self,
        day: Day,
        base: Plan | None = None,
        travel: TravelTimes | None = None,
        week_scale: Scale | None = None,
    ) -> None:
        """`week_scale` is for a date that is planned with the rest of its week."""
        self.day = day
        self._told_routes = base.routes if base else ()
        self.base = _with_newcomers(day, known_part(day, base or Plan(routes=())))
        self.travel = travel or travel_times(day)
        self._releases = self._possible_releases()
        repair = self.base.repair and replace(self.base.repair, released=tuple(self._releases))
        self.day_in_force = in_force(day, replace(self.base, repair=repair))
        moments = [stop.start for route in self.base.routes for stop in route.stops]
        moments += [repair.now, *(w.free_from for w in repair.waypoints)] if repair else []
        scale = week_scale or scale_of(self.day_in_force, self.travel, moments * self.is_bound)
        whole = compile_day(self.day_in_force, self.travel, scale)
        self.whole = replace(whole, is_in_week=week_scale is not None)
        self.unpinned = self.whole
        self._tolerated: set[Violation] = set()
        if repair:
            past = past_part(replace(self.base, repair=repair))
            self._tolerated = past_violations(day, past, self.travel)
            repair = _with_true_waypoints(repair, itineraries(day, past, self.travel))
            worked = steps_worked(self.day_in_force, replace(past, repair=repair), self.travel)
            self.unpinned, unkept = rest_of_day(self.whole, self.travel, self.base, repair, worked)
            self._releases += unkept

    @property
    def is_bound(self) -> bool:
        """Whether more binds than the day's own rules, so that proofs say nothing of the day."""
        return bool(self.base.repair or self.base.pins)

    @cached_property
    def problem(self) -> Problem:
        pins = self.base.pins
        return without_hopeless(pinned(self.unpinned, self.base, pins) if pins else self.unpinned)

    @cached_property
    def first(self) -> Schedule:
        return salvage(self.problem, self.base)

    @cached_property
    def promised(self) -> dict[int, int]:
        """The earlier plan's starts, by task. They are known even if the worker has gone."""
        problem = self.problem
        starts = {stop_key(s, r.worker): s.start for r in self._told_routes for s in r.stops}
        told = (starts.get(self._key(task)) for task in problem.tasks)
        return {task: problem.ticks(start) for task, start in enumerate(told) if start is not None}

    def _key(self, task: Task) -> StopKey:
        return stop_key(_stop(task, 0), self.problem.duties[task.owner].id if task.is_pause else "")

    def proven_plan(self, board: Scoreboard, *, keep_times: bool = False) -> Plan:
        plan = self._unvetted(board.best.routes, self.settled(board.best, keep_times))
        if self.is_bound:
            return self._vetted(plan)
        unit = self.problem.units_per_cost
        bound = board.best.cost if board.is_proven else board.bound
        plan = replace(
            plan,
            cost=board.best.cost / unit,
            status="optimal" if board.is_proven else "feasible",
            complete="impossible" if board.must_miss else plan.complete,
            bound=None if bound is None else bound / unit,
        )
        return self._vetted(plan)

    def plan(self, schedule: Schedule, *, keep_times: bool = True) -> Plan:
        """A checked plan that claims no proof."""
        return self.plan_at(schedule.routes, self.settled(schedule, keep_times))

    def plan_at(self, routes: Routes, starts: dict[int, int]) -> Plan:
        """The same, with exactly these starts."""
        return self._vetted(self._unvetted(routes, starts))

    def settled(self, schedule: Schedule, keep_times: bool) -> dict[int, int]:
        try:
            return settled_starts(self.problem, schedule, self.promised if keep_times else {})
        except MemoryError:  # The times are as valid and as cheap unsettled.
            return schedule.starts

    def routes_at(self, routes: Routes, starts: dict[int, int]) -> tuple[Route, ...]:
        return self._routes(due_breaks_only(self.problem, routes, starts), starts)

    def _unvetted(self, routes: Routes, starts: dict[int, int]) -> Plan:
        plan = Plan(routes=self.routes_at(routes, starts), pins=self.base.pins)
        plan = replace(plan, repair=self.base.repair and self._repair(self.base.repair, plan))
        left_out = explain_left_out(self.day_in_force, self.travel, self.whole, plan)
        is_complete = all(self.day.care[entry.care].is_optional for entry in left_out)
        plan = replace(plan, unassigned=left_out, complete="found" if is_complete else "unknown")
        return with_legs(self.day, plan, self.travel)

    def draft(self, schedule: Schedule) -> Plan:
        """The routes alone, unchecked, for another solve to start from."""
        return replace(self.base, routes=self._routes(schedule.routes, schedule.starts))

    def figures(self, problem: Problem, schedule: Schedule) -> Figures:
        """Of unchecked routes. `problem` may be a part of the day's, with only some workers."""
        routes = self._routes(schedule.routes, schedule.starts, problem)
        return measure(PlanFacts(self.day, replace(self.base, routes=routes), self.travel))

    def _vetted(self, plan: Plan) -> Plan:
        verdict = judge(self.day, plan, self.travel)
        broken = {v for v in verdict.violations if not self._is_beyond_mending(v, plan)}
        if broken or verdict.figures is None:
            raise RefusedPlanError(sorted({violation.rule for violation in broken}))
        return plan if plan.cost is not None else replace(plan, cost=verdict.figures.cost)

    def _is_beyond_mending(self, violation: Violation, plan: Plan) -> bool:
        """What has happened may leave no lawful way to end a working day. That stays marked."""
        if violation in self._tolerated:
            return True
        if not plan.repair or violation.rule not in ("max_work", "max_span", "break"):
            return False
        stops = (
            s for route in plan.routes if route.worker in violation.workers for s in route.stops
        )
        duties = (duty for duty in self.problem.duties if duty.id in violation.workers)
        return all(plan.has_begun(stop) for stop in stops if isinstance(stop, CareStop)) or (
            violation.rule == "break" and any(is_break_overdue(self.problem, d) for d in duties)
        )

    def _routes(
        self, orders: Routes, starts: dict[int, int], part: Problem | None = None
    ) -> tuple[Route, ...]:
        problem, base = part or self.problem, self.base
        stops: dict[str, list[Stop]] = {worker.id: [] for worker in self.day.on_duty}
        for route in base.routes:
            if past := [stop for stop in route.stops if base.has_begun(stop)]:
                stops[route.worker] = past
        for duty, order in zip(problem.duties, orders, strict=True):
            tasks = [(problem.tasks[i], starts[i] / problem.ticks_per_minute) for i in order]
            if base.repair or any(task.site != NOWHERE for task, _ in tasks):
                stops[duty.id] += [_stop(task, start) for task, start in tasks]
        routes = tuple(Route(worker, tuple(own)) for worker, own in stops.items())
        if not base.repair:
            return routes
        routes = tuple(with_way_home(self.day_in_force, self.travel, base, r) for r in routes)
        return without_idle_pauses(self.day_in_force, replace(base, routes=routes), self.travel)

    def _possible_releases(self) -> list[Release]:
        """All that what has happened allows. A plan then lists those that it uses."""
        day, base, repair = self.day, self.base, self.base.repair
        if repair is None:
            return []
        begun = {c: team[0][0] for c, team in base.visits().items() if base.has_begun(team[0][1])}
        ahead = [c for c in day.active_cares if c.id not in begun and c.id not in repair.cancelled]
        waiting = {care.id for care in ahead}
        found = [release for release in repair.released if release.kind != "shift"]
        for care in ahead:
            if set(care.worker) & set(repair.absent):
                found.append(Release("pre_assigned", care.id))
            if any(partner in begun for partner in day.planned_together[care.id]):
                found.append(Release("sync", care.id))
        for rule in day.binding_constraints:
            if rule.kind == "same_worker" and waiting.intersection(rule.cares):
                lost = (care for care in rule.cares if begun.get(care) in repair.absent)
                found += [Release("same_worker", care) for care in lost]
        return list(dict.fromkeys(found))

    def _repair(self, repair: Repair, plan: Plan) -> Repair:
        visits, routes = (
            plan.visits(),
            itineraries(self.day, replace(plan, repair=repair), self.travel),
        )
        sets_off = {route.worker.id for route in routes}
        sets_off |= {p.worker for p in self.day.pauses if p.place} - set(repair.absent)
        owed = {pause.id for pause in self.day.pauses if pause.worker in sets_off}

        def is_used(release: Release) -> bool:
            if release.kind == "pause":
                return release.id in owed
            return release.kind != "sync" or release.id not in visits

        back_late = (
            Release("shift", route.worker.id)
            for route in routes
            if route.overtime > route.worker.max_overtime + EPSILON
            and route.worker.id not in repair.absent
        )
        return replace(repair, released=(*filter(is_used, self._releases), *back_late))


def _stop(task: Task, start: float) -> Stop:
    if task.is_break:
        return BreakStop(start)
    return PauseStop(task.id, start) if task.is_pause else CareStop(task.id, start, task.position)


def _with_newcomers(day: Day, plan: Plan) -> Plan:
    """A worker who was added since a repair was at home at its moment."""
    if (repair := plan.repair) is None:
        return plan
    known = {*repair.absent, *(waypoint.worker for waypoint in repair.waypoints)}
    new = (Waypoint(w.id, w.origin, repair.now) for w in day.on_duty if w.id not in known)
    return replace(plan, repair=replace(repair, waypoints=(*repair.waypoints, *new)))


def _with_true_waypoints(repair: Repair, past: list[Itinerary]) -> Repair:
    """An edit since the repair may have made what has begun end later than was thought."""
    steps = {route.worker.id: route.steps for route in past}
    latest = {waypoint.worker: waypoint for waypoint in repair.waypoints}

    def checked(waypoint: Waypoint) -> Waypoint:
        if waypoint != latest[waypoint.worker]:
            return waypoint
        own = [s for s in steps.get(waypoint.worker, ()) if s.id or s.site == waypoint.site]
        return replace(waypoint, free_from=max([waypoint.free_from, *(step.end for step in own)]))

    return replace(repair, waypoints=tuple(map(checked, repair.waypoints)))


class RefusedPlanError(RuntimeError):
    def __init__(self, rules: list[str]) -> None:
        super().__init__(f"The planner made a plan that the checker refuses ({', '.join(rules)}).")
