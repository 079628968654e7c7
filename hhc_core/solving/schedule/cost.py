"""What routes cost at given times."""

from collections.abc import Mapping, Sequence

from hhc_core.solving.problem import Problem


def route_cost(
    problem: Problem,
    worker: int,
    route: Sequence[int],
    starts: Mapping[int, int],
    drives: Sequence[int],
    returns: int,
) -> int:
    duty, tasks = problem.duties[worker], problem.tasks
    work = sum(tasks[task].duration for task in route if not tasks[task].is_pause)
    return (
        duty.travel_rate * sum(drives)
        + sum(
            int(problem.fees[task, worker]) + tasks[task].time_cost(starts[task]) for task in route
        )
        + problem.overtime_rate * max(0, returns - duty.ends)
        + problem.balance_rate * max(0, work - duty.fair_share)
    )
