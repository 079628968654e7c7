"""As much of an earlier plan as still holds in a week, for the search to start from."""

from collections.abc import Collection, Sequence

import numpy as np

from hhc_core.solving.numba_tools.records import Array
from hhc_core.solving.problem.week import Part, WeekProblem
from hhc_core.solving.replanning.salvage import repaired
from hhc_core.solving.schedule import Schedule
from hhc_core.solving.search.annealer import Annealer
from hhc_core.solving.week.visits import week_visits


def lawful_visits(
    problem: WeekProblem,
    schedules: Sequence[Schedule],
    overnight: Collection[int],
    pinned: Collection[int],
    judge: Annealer,
) -> Array:
    """Gives up surplus movable visits, the services in `overnight`, and unlawful routes.

    A route with a pinned service is its person's last to go. The search puts back what it can.
    """
    visits = week_visits(problem, schedules)
    gone = _surplus(problem, set(visits[:, 0].tolist())).union(overnight)
    persons = np.array([duty.person for duty in problem.dated_duties])
    while True:
        schedules = [
            _without(p, own, gone) for p, own in zip(problem.parts, schedules, strict=True)
        ]
        visits = week_visits(problem, schedules)
        # A person's later duties may be at fault only because of their first.
        duties = {problem.dated_duties[d].person: d for d in judge.unlawful_duties(visits)[::-1]}
        task, duty, _ = visits[visits[:, 0] < len(problem.services)].T
        person, is_pinned = persons[duty], np.isin(task, list(pinned))
        gone = set()
        for who, unlawful in duties.items():
            at_fault, unpinned = duty == unlawful, (person == who) & ~is_pinned
            is_spared = (at_fault & is_pinned).any() and unpinned.any()
            gone.update(task[unpinned if is_spared else at_fault].tolist())
        if not gone:
            return visits


def _surplus(problem: WeekProblem, planned: set[int]) -> set[int]:
    surplus = {task for task in planned if task in problem.services} - problem.unit_of.keys()
    for series in problem.series:
        if series.times is not None:
            dates: list[int] = []
            for date, task in series.tasks.items():
                is_apart = not dates or date - dates[-1] >= series.days_apart
                if task in planned and is_apart and len(dates) < series.times:
                    dates.append(date)
                else:
                    surplus.add(task)
    return surplus


def _without(part: Part, schedule: Schedule, gone: set[int]) -> Schedule:
    own = {task for task in schedule.starts if part.tasks[task] in gone}
    if not own:
        return schedule
    own = {mate for task in own for mate in part.problem.unit_of[task].services}
    routes = [[task for task in route if task not in own] for route in schedule.routes]
    return repaired(part.problem, routes, schedule.starts)
