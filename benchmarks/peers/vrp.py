"""PyVRP. A profile for each set of skills puts what it may not do out of reach.

Pay is its cost for a route's duration, and the cost of a day is its fixed cost.
"""

import numpy as np
import pyvrp
from numpy.typing import NDArray
from pyvrp.stop import MaxRuntime

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, Plan, Route
from hhc_core.solving.problem import FORBIDDEN
from hhc_core.solving.problem.compile import compile_day

_OUT_OF_REACH = 1000


def solve(day: Day, seconds: float, seed: int) -> Plan | None:
    problem = compile_day(day, travel_times(day))
    duties, tasks = problem.duties, problem.tasks
    sites = [duty.origin for duty in duties] + [task.site for task in tasks]
    barred, profiles = np.unique(problem.fees == FORBIDDEN, axis=1, return_inverse=True)
    drives, travel = (
        [_with_bars(problem.drives[0][np.ix_(ends, ends)], bars) for bars in barred.T]
        for ends in (sites, [problem.true_site(site) for site in sites])
    )
    points = [day.site[w.origin] for w in day.on_duty] + [
        day.site[day.care[t.id].patient] for t in tasks
    ]
    data = pyvrp.ProblemData(
        locations=[pyvrp.Location(point.x, point.y) for point in points],
        clients=[
            pyvrp.Client(
                len(duties) + n, service_duration=t.duration, tw_early=t.opens, tw_late=t.closes
            )
            for n, t in enumerate(tasks)
        ],
        depots=[pyvrp.Depot(worker) for worker in range(len(duties))],
        vehicle_types=[
            pyvrp.VehicleType(
                start_depot=w,
                end_depot=w,
                tw_early=s.starts,
                tw_late=s.ends,
                profile=int(profiles[w]),
                fixed_cost=s.day_cost,
                unit_distance_cost=s.travel_rate,
                unit_duration_cost=s.pay_rate,
            )
            for w, s in enumerate(duties)
        ],
        distance_matrices=travel,
        duration_matrices=drives,
    )
    best = pyvrp.solve(
        data, MaxRuntime(seconds), seed=seed, collect_stats=False, display=False
    ).best
    routes = (
        Route(
            duties[route.vehicle_type()].id,
            tuple(
                CareStop(tasks[s.idx].id, s.start_time) for s in route.schedule() if s.is_client()
            ),
        )
        for route in best.routes()
    )
    return Plan(routes=tuple(routes)) if best.is_feasible() else None


def _with_bars(drives: NDArray[np.int32], barred: NDArray[np.bool_]) -> NDArray[np.int64]:
    matrix = drives.astype(np.int64)
    matrix[:, -len(barred) :] += _OUT_OF_REACH * barred
    np.fill_diagonal(matrix, 0)
    return matrix
