"""What is left of a Problem at the moment of a repair."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from hhc_core.model.itinerary import Step
from hhc_core.model.plan import CareStop, PauseStop, Plan, Release, Repair
from hhc_core.model.travel import TravelTimes
from hhc_core.solving.problem import FORBIDDEN, NOWHERE, Duty, Pair, Problem
from hhc_core.solving.replanning.freezing import freeze
from hhc_core.solving.replanning.hours_worked import after_hours_worked
from hhc_core.solving.schedule import ClashError
from hhc_core.solving.schedule.earliest import time_route


def rest_of_day(
    problem: Problem,
    travel: TravelTimes,
    plan: Plan,
    repair: Repair,
    worked: Mapping[str, list[Step]],
) -> tuple[Problem, list[Release]]:
    """Also returns the pauses that can no longer be taken. `worked` is from `steps_worked`."""
    past = {r.worker: [stop for stop in r.stops if plan.has_begun(stop)] for r in plan.routes}
    frozen: dict[int, Pair] = {}
    for worker, duty in enumerate(problem.duties):
        for stop in past.get(duty.id, ()):
            if isinstance(stop, CareStop):
                service = problem.service_index[stop.care, stop.position]
                frozen[service] = (worker, problem.ticks(stop.start))
    taken = {stop.pause for stops in past.values() for stop in stops if isinstance(stop, PauseStop)}
    gone = taken | repair.released_ids("pause")
    problem = _from_waypoints(problem, travel, repair, frozen, taken)
    fees, duties, released = problem.fees.copy(), {}, []
    for worker, duty in enumerate(problem.duties):
        if duty.id in repair.absent:
            continue
        kept: list[int] = []
        if not _holds(problem, worker, kept):
            way_home = problem.drive(worker, duty.origin, duty.destination)
            duty, fees[:, worker] = replace(duty, deadline=duty.starts + way_home), FORBIDDEN
        for pause in (pause for pause in duty.pauses if problem.tasks[pause].id not in gone):
            orders = ([*kept[:cut], pause, *kept[cut:]] for cut in range(len(kept), -1, -1))
            kept = next((order for order in orders if _holds(problem, worker, order)), kept)
            if pause not in kept:
                released.append(Release("pause", problem.tasks[pause].id))
        optional = tuple(p for p in duty.optional_pauses if problem.tasks[p].id not in gone)
        duty = replace(duty, pauses=tuple(kept), optional_pauses=optional)
        duties[worker] = after_hours_worked(problem, duty, worked.get(duty.id, []))
    tasks = [service for service in problem.services if service not in frozen]
    tasks += [pause for duty in duties.values() for pause in duty.all_pauses]
    now = problem.ticks(repair.now)
    return freeze(replace(problem, fees=fees), tasks, duties, frozen, now), released


def _holds(problem: Problem, worker: int, pauses: list[int]) -> bool:
    try:
        time_route(problem, worker, pauses, {pause: problem.tasks[pause].opens for pause in pauses})
    except ClashError:
        return False
    return True


def _from_waypoints(
    problem: Problem, travel: TravelTimes, repair: Repair, frozen: dict[int, Pair], taken: set[str]
) -> Problem:
    """Each worker sets off anew, from a copy of the site where they are."""
    latest = {waypoint.worker: waypoint for waypoint in repair.waypoints}
    sites, count = problem.drives.shape[1], len(problem.duties)
    drives = np.pad(problem.drives, ((0, 0), (0, count), (0, count)))
    duties: list[Duty] = []
    true_sites = [problem.true_site(site) for site in range(sites)]
    for worker, duty in enumerate(problem.duties):
        waypoint, home = latest.get(duty.id), problem.true_site(duty.origin)
        site = travel.index.get(waypoint.site, home) if waypoint else home
        true_sites.append(site)
        drives[:, sites + worker, :sites] = problem.drives[:, site]
        drives[:, :sites, sites + worker] = problem.drives[:, :, site]
        drives[:, sites + worker, site] = 0
        done = [problem.tasks[task] for task, (by, _) in frozen.items() if by == worker]
        rested = [problem.tasks[pause] for pause in duty.pauses if problem.tasks[pause].id in taken]
        has_left = any(task.site != NOWHERE for task in (*done, *rested)) or any(
            w.worker == duty.id and travel.index.get(w.site, home) != home for w in repair.waypoints
        )
        free_from = problem.ticks(waypoint.free_from if waypoint else repair.now)
        starts = max(duty.starts, free_from)
        if not (
            duty.commutes or has_left
        ):  # The first drive may lie before the shift, but not before now.
            drives[:, sites + worker] = (drives[:, sites + worker] - (starts - free_from)).clip(
                min=0
            )
        is_out = has_left and site != problem.true_site(duty.destination)
        duties.append(
            replace(
                duty,
                origin=sites + worker,
                starts=starts,
                deadline=duty.deadline if is_out else max(starts, duty.deadline),
                is_out=is_out,
                fair_share=max(0, duty.fair_share - sum(task.duration for task in done)),
            )
        )
    return replace(problem, drives=drives, duties=tuple(duties), true_sites=tuple(true_sites))
