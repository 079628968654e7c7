"""Will the plan hold? Plays the day many times, with overruns and slow traffic."""

from dataclasses import dataclass

from hhc_core.geo.legs import travel_of
from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import EPSILON, itineraries
from hhc_core.model.plan import Plan
from hhc_core.model.working_day import WorkingDay, working_day
from hhc_core.solving.problem.compile import compile_day
from hhc_core.solving.replanning.past import require_known
from hhc_core.solving.schedule.simulation import Simulation, Spread


@dataclass(frozen=True)
class Risk:
    care: str
    chance_late: float  # That it starts after its window, and after its planned time.
    mean_delay: float  # Minutes after its planned time.


@dataclass(frozen=True)
class LimitRisk:
    worker: str
    margin: float  # Minutes by which their day may grow before it passes `max_work` or `max_span`.
    chance_over: float


def risks(
    day: Day, plan: Plan, spread: Spread | None = None, runs: int = 1000, seed: int = 0
) -> list[Risk]:
    """For each care that has not begun, the likeliest to be late first."""
    simulation, _ = _played(day, plan, spread or Spread(), runs, seed)
    found = []
    for care, planned in plan.starts().items():
        if not plan.repair or planned >= plan.repair.now:
            starts = simulation.started[care]
            closes = min(
                (end for _, end in day.care[care].windows if end >= planned), default=planned
            )
            chance = float((starts > closes + EPSILON).mean())
            found.append(Risk(care, chance, float((starts - planned).mean())))
    return sorted(found, key=lambda risk: (-risk.chance_late, -risk.mean_delay))


def limit_risks(
    day: Day, plan: Plan, spread: Spread | None = None, runs: int = 1000, seed: int = 0
) -> list[LimitRisk]:
    """For each working day with a limit on its hours, the likeliest to pass it first."""
    simulation, working_days = _played(day, plan, spread or Spread(), runs, seed)
    found = []
    for worked in working_days:
        worker = worked.worker
        limits = ((worker.max_work, worked.work), (worker.max_span, worked.span))
        if margins := [most - used for most, used in limits if most is not None]:
            is_over = simulation.finished[worker.id] > worked.ends + min(margins) + EPSILON
            found.append(LimitRisk(worker.id, min(margins), float(is_over.mean())))
    return sorted(found, key=lambda risk: (-risk.chance_over, risk.margin))


def _played(
    day: Day, plan: Plan, spread: Spread, runs: int, seed: int
) -> tuple[Simulation, list[WorkingDay]]:
    require_known(day, plan)
    travel = travel_of(day, plan)
    problem = compile_day(in_force(day, plan), travel)
    simulation = Simulation(problem, plan, spread, runs, seed)
    routes = itineraries(day, plan, travel)
    simulation.play({route.worker.id: route.steps[: route.working.stop] for route in routes})
    return simulation, list(filter(None, (working_day(day, route, travel) for route in routes)))
