"""Between a plan's stops, in minutes, and the tasks that give way to a move by hand."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan, Route, Stop, StopKey, stop_key
from hhc_core.model.text.clock import LAST_MINUTE
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import NOWHERE, Pair, Problem, Task
from hhc_core.solving.problem.compile import compile_day
from hhc_core.solving.problem.scale import scale_of
from hhc_core.solving.schedule.making_room import with_room_made

_NEVER = 2 * LAST_MINUTE  # Where an endless shift ends: far beyond any move by hand.

Stops = Mapping[str, Sequence[Stop]]  # By worker, in order.


class Retiming:
    """Keeps the care that was moved where it was put, and so all that is pinned or has begun."""

    def __init__(self, day: Day, travel: TravelTimes, plan: Plan, care: str, start: float) -> None:
        self._day = day
        self._now = plan.repair.now if plan.repair else 0
        stops = [(route.worker, stop) for route in plan.routes for stop in route.stops]
        self.fixed = {stop_key(stop, worker) for worker, stop in stops if plan.has_begun(stop)}
        self.fixed |= {("care", id_) for id_ in (care, *plan.pins.time_of)}
        moments = [*(stop.start for _, stop in stops), start, self._now, _NEVER]
        whole = compile_day(day, travel, scale_of(day, travel, list(moments)))
        self.problem = _with_every_pause(whole, day, travel)
        self._task = {
            self._key(task): index
            for index, task in enumerate(self.problem.tasks)
            if task.is_pause or task.position == 1
        }

    def by_links(self, routes: Stops) -> dict[str, list[Stop]]:
        """Gives way to the constraints alone, whatever the order of each route."""
        return self._retimed(routes, {})

    def in_order(self, routes: Stops) -> tuple[Route, ...]:
        number = {duty.id: worker for worker, duty in enumerate(self.problem.duties)}
        orders = {
            number[worker]: [self._task[stop_key(stop, worker)] for stop in stops]
            for worker, stops in routes.items()
            if stops
        }
        return tuple(Route(w, tuple(stops)) for w, stops in self._retimed(routes, orders).items())

    def _retimed(self, routes: Stops, orders: dict[int, list[int]]) -> dict[str, list[Stop]]:
        problem, task = self.problem, self._task
        starts = {stop_key(s, worker): s.start for worker, stops in routes.items() for s in stops}
        before = {task[key]: problem.ticks(start) for key, start in starts.items()}
        limits = {task[key]: self._limits(key, start) for key, start in starts.items()}
        fixed = {task[key] for key in self.fixed if key in starts}
        after = with_room_made(problem, orders, before, limits, fixed)
        for key in starts:
            if after[task[key]] != before[task[key]]:
                starts[key] = after[task[key]] / problem.ticks_per_minute
        return {
            worker: [replace(stop, start=starts[stop_key(stop, worker)]) for stop in stops]
            for worker, stops in routes.items()
        }

    def _key(self, task: Task) -> StopKey:
        if task.is_break:
            return "break", self.problem.duties[task.owner].id
        return "pause" if task.is_pause else "care", task.id

    def _limits(self, key: StopKey, start: float) -> Pair:
        """A stop stays in the window that it is nearest to, even where another overlaps that."""
        kind, id_ = key
        opens, closes = 0.0, float(_NEVER)
        if kind == "pause":
            pause = self._day.pause[id_]
            opens, closes = pause.earliest_start, pause.latest_start
            if not pause.is_optional:
                closes = min(closes, self._day.worker[pause.worker].shift_end - pause.duration)
        elif kind == "care":
            care = self._day.care[id_]
            opens, due = min(
                care.deadlines, key=lambda window: max(window[0] - start, start - max(window))
            )
            may_be_late = care.late_after_each_window or due == care.due
            closes = max(opens, due + care.max_late * may_be_late)
        return self.problem.ticks(max(opens, self._now)), self.problem.ticks(min(closes, _NEVER))


def _with_every_pause(problem: Problem, day: Day, travel: TravelTimes) -> Problem:
    """A changed plan may hold a pause that does not bind, or a break that no shift calls for."""
    known, more = {task.id for task in problem.tasks if task.is_pause}, []
    for owner, duty in enumerate(problem.duties):
        bare = Task(id="", owner=owner, site=NOWHERE, duration=0, windows=(), due=0)
        more += [
            replace(
                bare,
                id=pause.id,
                site=travel.index[pause.place] if pause.place else NOWHERE,
                duration=problem.ticks(pause.duration),
            )
            for pause in day.pauses
            if pause.worker == duty.id and pause.id not in known
        ]
        if duty.break_task is None:
            length = problem.ticks(day.settings.break_minutes)
            more.append(replace(bare, duration=length, is_break=True))
    return replace(problem, tasks=(*problem.tasks, *more))
