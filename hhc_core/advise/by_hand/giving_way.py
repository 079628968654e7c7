"""Between a plan's stops, in minutes, and the tasks that give way to a move by hand."""

from dataclasses import replace

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan, Stop, StopKey, stop_key
from hhc_core.model.text.clock import LAST_MINUTE
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import NOWHERE, Pair, Problem, Task
from hhc_core.solving.problem.compile import compile_day
from hhc_core.solving.schedule.making_room import with_room_made

_NEVER = 2 * LAST_MINUTE  # Where an endless shift ends: far beyond any move by hand.


class Retiming:
    def __init__(self, day: Day, travel: TravelTimes, plan: Plan, new_start: float) -> None:
        self._day = day
        self._now = plan.repair.now if plan.repair else 0
        starts = [stop.start for route in plan.routes for stop in route.stops]
        problem = compile_day(day, travel, [*starts, new_start, self._now, _NEVER])
        self.problem = _with_dropped_pauses(problem, day, travel)
        self._task = {
            ("pause" if task.is_pause else "care", task.id): index
            for index, task in enumerate(self.problem.tasks)
            if task.is_pause or task.position == 1
        }

    def give_way(
        self, routes: dict[str, list[Stop]], starts: dict[StopKey, float], fixed: set[StopKey]
    ) -> None:
        """Changes `starts` in place. A break stays where it is."""
        problem, task = self.problem, self._task
        number = {duty.id: worker for worker, duty in enumerate(problem.duties)}
        orders = {
            number[worker]: [task[key] for stop in stops if (key := stop_key(stop, worker)) in task]
            for worker, stops in routes.items()
            if stops
        }
        movable = {key: start for key, start in starts.items() if key[0] != "break"}
        before = {task[key]: problem.ticks(start) for key, start in movable.items()}
        limits = {task[key]: self._limits(key, start) for key, start in movable.items()}
        after = with_room_made(
            problem, orders, before, limits, {task[k] for k in fixed if k in task}
        )
        for key in movable:
            if after[task[key]] != before[task[key]]:
                starts[key] = after[task[key]] / problem.ticks_per_minute

    def _limits(self, key: StopKey, start: float) -> Pair:
        """A stop stays in the window that it is nearest to, even where another overlaps that."""
        kind, id_ = key
        if kind == "pause":
            pause = self._day.pause[id_]
            shift_end = self._day.worker[pause.worker].shift_end
            opens = pause.earliest_start
            closes = min(pause.latest_start, shift_end - pause.duration)
        else:
            care = self._day.care[id_]
            opens, closes = min(
                care.windows, key=lambda window: max(window[0] - start, start - window[1])
            )
            closes += care.max_late if closes == care.due else 0
        return self.problem.ticks(max(opens, self._now)), self.problem.ticks(min(closes, _NEVER))


def _with_dropped_pauses(problem: Problem, day: Day, travel: TravelTimes) -> Problem:
    """A plan made before an edit may hold a pause that no longer binds. It takes time even so."""
    binding = {task.id for task in problem.tasks if task.is_pause}
    dropped = (
        Task(
            id=pause.id,
            owner=owner,
            site=travel.index[pause.place] if pause.place else NOWHERE,
            duration=problem.ticks(pause.duration),
            windows=(),
            due=0,
        )
        for owner, duty in enumerate(problem.duties)
        for pause in day.pauses
        if pause.worker == duty.id and pause.id not in binding
    )
    return replace(problem, tasks=(*problem.tasks, *dropped))
