"""Looks for a better plan among the routes of many good ones."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from hhc_core.solving.exact.prover import Prover
from hhc_core.solving.exact.routes.route_model import (
    RouteColumn,
    RouteModel,
    column,
    linked_services,
)
from hhc_core.solving.problem import NOWHERE, Problem
from hhc_core.solving.schedule import ClashError, Schedule
from hhc_core.solving.schedule.cost import drive_gaps, drives_in, route_cost
from hhc_core.solving.schedule.timing import schedule_of

Pool = list[list[list[int]]]  # Plans, as rows of task, worker and start.


def recombine(prover: Prover, pool: Pool) -> None:
    """Picks the cheapest combination of routes from the best plan and the plans in `pool`.

    The model only proposes. Each combination is timed and priced afresh before it is posted.
    """
    problem, best = prover.problem, prover.best
    timed = linked_services(problem)
    columns = _movable_columns if problem.early_is_best else _held_columns
    model = RouteModel(
        problem,
        [[worker] for worker in range(len(problem.duties))],
        filter(None, columns(problem, best, pool, timed)),
        timed,
        serves_all=best.missing == problem.hopeless_weight,
    )
    # Every optional pause is missed, unless a column takes its cost off.
    model.cost += sum(task.skip_cost for task in problem.tasks) / problem.ticks_per_minute
    prover.minimise(model, best.missing, best.cost, counts_cost=True)


def _movable_columns(
    problem: Problem, best: Schedule, pool: Pool, timed: set[int]
) -> Iterator[RouteColumn | None]:
    """A route may move in time to suit its links, but add no overtime, and no other lateness."""
    seen = set()
    for schedule in (best, *(schedule_of(problem, visits) for visits in pool)):
        for worker, (route, drives) in enumerate(
            zip(schedule.routes, schedule.drives, strict=True)
        ):
            if (worker, route) in seen or _goes_nowhere(problem, route):
                continue
            seen.add((worker, route))
            limits = {}
            for index in (index for index in route if index not in timed):
                task, start = problem.tasks[index], schedule.starts[index]
                opens, closes = next(window for window in task.windows if start <= window[1])
                limits[index] = (
                    opens if start <= task.due else start,
                    min(closes, max(start, task.due)),
                )
            back = schedule.starts[route[-1]] + problem.tasks[route[-1]].duration + drives[-1]
            deadline = max(back, problem.duties[worker].ends)
            yield column(problem, worker, worker, route, drives, timed, limits, deadline)


def _held_columns(
    problem: Problem, best: Schedule, pool: Pool, timed: set[int]
) -> Iterator[RouteColumn | None]:
    """Where any move in time may cost, a route keeps its starts, so that its cost is known."""
    seen = set()
    best_visits = [[t, w, best.starts[t]] for w, route in enumerate(best.routes) for t in route]
    for visits in (best_visits, *reversed(pool)):
        routes: dict[int, dict[int, int]] = {}
        for task, worker, start in visits:
            routes.setdefault(worker, {})[task] = start
        for worker, starts in routes.items():
            key = (worker, *((task, starts[task] if task in timed else None) for task in starts))
            if key not in seen and not _goes_nowhere(problem, list(starts)):
                seen.add(key)
                with suppress(ClashError):
                    yield _held_column(problem, worker, starts, timed)


def _held_column(
    problem: Problem, worker: int, starts: dict[int, int], timed: set[int]
) -> RouteColumn | None:
    """`starts` is in the order of the route."""
    route, tasks = list(starts), problem.tasks
    drives = drives_in(problem, worker, route, drive_gaps(problem, worker, route, starts))
    cost = route_cost(problem, worker, route, starts, drives)
    cost -= sum(tasks[task].time_cost(starts[task]) for task in route if task in timed)
    cost -= sum(tasks[pause].skip_cost for pause in problem.duties[worker].optional_pauses)
    limits = {task: (start, start) for task, start in starts.items()}
    made = column(problem, worker, worker, route, drives, timed, limits)
    return made and replace(made, cost=cost)


def _goes_nowhere(problem: Problem, route: Sequence[int]) -> bool:
    return all(problem.tasks[task].site == NOWHERE for task in route)
