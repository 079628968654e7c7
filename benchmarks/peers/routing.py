"""OR-Tools routing with guided local search. Synchronisation is a constraint between cumuls.

Its objective has no term for the largest lateness, which it therefore does not see.
"""

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, Plan, Route
from hhc_core.solving.problem.compile import compile_day

_FIRST_SOLUTIONS = ("PARALLEL_CHEAPEST_INSERTION", "LOCAL_CHEAPEST_INSERTION")


def solve(day: Day, seconds: float, seed: int) -> Plan | None:
    problem = compile_day(day, travel_times(day))
    duties, tasks = problem.duties, problem.tasks
    sites = [*(task.site for task in tasks), duties[0].origin]
    drives = problem.drives[0][np.ix_(sites, sites)].astype(np.int64)
    durations = np.array([*(task.duration for task in tasks), 0])
    manager = pywrapcp.RoutingIndexManager(len(sites), len(duties), len(tasks))
    model, horizon = pywrapcp.RoutingModel(manager), duties[0].deadline
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(drives.tolist()))
    model.AddDimension(
        model.RegisterTransitMatrix((drives + durations[:, None]).tolist()),
        horizon,
        horizon,
        False,
        "time",
    )
    time, solver = model.GetDimensionOrDie("time"), model.solver()
    index = [manager.NodeToIndex(node) for node in range(len(tasks))]
    for node, task in enumerate(tasks):
        time.CumulVar(index[node]).SetRange(task.opens, task.closes)
        time.SetCumulVarSoftUpperBound(index[node], task.due, task.late_rate)
        model.VehicleVar(index[node]).SetValues(problem.workers_for(node))
        model.AddVariableMinimizedByFinalizer(time.CumulVar(index[node]))
    for (first, second), least in problem.lags.items():
        solver.Add(time.CumulVar(index[second]) >= time.CumulVar(index[first]) + least)
    for one, other in problem.different_worker:
        solver.Add(model.VehicleVar(index[one]) != model.VehicleVar(index[other]))
    parameters = pywrapcp.DefaultRoutingSearchParameters()
    parameters.first_solution_strategy = getattr(
        routing_enums_pb2.FirstSolutionStrategy, _FIRST_SOLUTIONS[seed % 2]
    )
    parameters.local_search_metaheuristic = (
        routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    )
    parameters.time_limit.FromMilliseconds(round(1000 * seconds))
    if (solution := model.SolveWithParameters(parameters)) is None:
        return None
    routes = []
    for vehicle, duty in enumerate(duties):
        stops, here = [], solution.Value(model.NextVar(model.Start(vehicle)))
        while not model.IsEnd(here):
            start = solution.Min(time.CumulVar(here)) / problem.ticks_per_minute
            stops.append(CareStop(tasks[manager.IndexToNode(here)].id, start))
            here = solution.Value(model.NextVar(here))
        routes.append(Route(duty.id, tuple(stops)))
    return Plan(routes=tuple(routes))
