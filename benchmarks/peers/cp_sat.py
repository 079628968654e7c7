"""CP-SAT on the paper's problem: a circuit for each worker, with every care planned."""

import time
from typing import Any

from ortools.sat.python import cp_model

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, Plan, Route
from hhc_core.solving.problem.compile import compile_day


def solve(day: Day, seconds: float) -> tuple[Plan | None, float]:
    """Also returns the seconds until it had a proof, or gave up."""
    began, problem = time.perf_counter(), compile_day(day, travel_times(day))
    model, tasks, home = cp_model.CpModel(), problem.tasks, len(problem.tasks)
    start = [model.new_int_var(task.opens, task.closes, "") for task in tasks]
    does: list[dict[int, Any]] = [{} for _ in problem.duties]
    costs = []
    for worker, duty in enumerate(problem.duties):
        own = does[worker] = {
            i: model.new_bool_var("") for i in problem.services if worker in problem.workers_for(i)
        }
        arcs = [
            (home, home, model.new_bool_var("")),
            *((i, i, ~chosen) for i, chosen in own.items()),
        ]
        for chosen in own.values():
            model.add_implication(chosen, ~arcs[0][2])
        for i, j in ((i, j) for i in (home, *own) for j in (home, *own) if i != j):
            origin, free, earliest = (
                (duty.origin, duty.starts, duty.starts)
                if i == home
                else (
                    tasks[i].site,
                    start[i] + tasks[i].duration,
                    tasks[i].opens + tasks[i].duration,
                )
            )
            goal, needed, latest = (
                (duty.destination, duty.ends, duty.ends)
                if j == home
                else (tasks[j].site, start[j], tasks[j].closes)
            )
            drive = problem.drive(worker, origin, goal)
            if earliest + drive <= latest:
                arcs.append((i, j, used := model.new_bool_var("")))
                model.add(free + drive <= needed).only_enforce_if(used)
                costs.append(duty.travel_rate * drive * used)
        model.add_circuit(arcs)
        for i, j in problem.same_worker:
            model.add(own.get(i, 0) == own.get(j, 0))
        for i, j in problem.different_worker:
            model.add(own.get(i, 0) + own.get(j, 0) <= 1)
    for i in problem.services:
        model.add_exactly_one(own[i] for own in does if i in own)
    for (i, j), least in problem.lags.items():
        model.add(start[j] >= start[i] + least)
    for pair in problem.exclusive:
        model.add_no_overlap(
            model.new_fixed_size_interval_var(start[i], tasks[i].duration, "") for i in pair
        )
    model.minimize(sum(costs))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None, time.perf_counter() - began
    routes = []
    for duty, own in zip(problem.duties, does, strict=True):
        stops = (CareStop(tasks[i].id, solver.value(start[i])) for i in own if solver.value(own[i]))
        routes.append(Route(duty.id, tuple(sorted(stops, key=lambda stop: stop.start))))
    return Plan(routes=tuple(routes)), time.perf_counter() - began
