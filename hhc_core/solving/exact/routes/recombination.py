"""Looks for a better plan among the routes of many good ones."""

from hhc_core.solving.exact.prover import Prover
from hhc_core.solving.exact.routes.route_model import RouteModel, column, linked_services
from hhc_core.solving.problem import NOWHERE
from hhc_core.solving.schedule.timing import schedule_of


def recombine(prover: Prover, pool: list[list[list[int]]]) -> None:
    """Picks the cheapest combination of routes from the best plan and the plans in `pool`.

    A route may move in time to suit its links to other routes, as long as that adds no overtime,
    and no lateness at its unlinked stops.
    """
    problem, best = prover.problem, prover.best
    timed, columns = linked_services(problem), {}
    for schedule in (best, *(schedule_of(problem, visits) for visits in pool)):
        for worker, (route, drives) in enumerate(
            zip(schedule.routes, schedule.drives, strict=True)
        ):
            if (worker, route) in columns or all(problem.tasks[t].site == NOWHERE for t in route):
                continue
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
            columns[worker, route] = column(
                problem, worker, worker, route, drives, timed, limits, deadline
            )
    kinds = [[worker] for worker in range(len(problem.duties))]
    serves_all = best.missing == problem.hopeless_weight
    model = RouteModel(problem, kinds, filter(None, columns.values()), timed, serves_all=serves_all)
    prover.minimise(model, best.missing, best.cost, counts_cost=True)
