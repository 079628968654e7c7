"""A plan with all that its map and its chart need."""

from dataclasses import dataclass
from functools import cached_property

from hhc_core.export.palette import worker_colours
from hhc_core.geo.legs import travel_of
from hhc_core.geo.paths import path_of
from hhc_core.model.checker import Figures, judge
from hhc_core.model.day import Day
from hhc_core.model.in_force import in_force
from hhc_core.model.itinerary import Step, itineraries
from hhc_core.model.mileage import Mileage
from hhc_core.model.plan import Plan
from hhc_core.model.text.clock import span
from hhc_core.model.text.sentences import care_label
from hhc_core.model.travel import Position
from hhc_core.model.working_day import working_days


@dataclass(frozen=True)
class Focus:
    """What stands out. With nothing in it, everything does."""

    workers: frozenset[str] = frozenset()
    cares: frozenset[str] = frozenset()

    def shows(self, worker: str) -> bool:
        return not self.workers or worker in self.workers


class PlanView:
    def __init__(self, day: Day, plan: Plan) -> None:
        travel = travel_of(day, plan)
        self.day, self.plan = in_force(day, plan), plan
        self.travel_source = travel.source
        self.verdict = judge(day, plan, travel)
        assert self.verdict.figures  # A stored plan names only what its own day has.
        self.figures: Figures = self.verdict.figures
        self.routes = {route.worker.id: route for route in itineraries(day, plan, travel)}
        self.worked = working_days(day, plan, travel)
        self.km = Mileage(day, plan).of(*self.routes.values())
        self.colours = worker_colours(day)
        self.teams, self.starts = plan.teams(), plan.starts()
        self.broken = {care for violation in self.verdict.violations for care in violation.cares}
        self.faults_of: dict[str, list[str]] = {}  # What is wrong with a worker's day as a whole.
        for violation in self.verdict.violations:
            for worker in () if violation.cares else violation.workers:
                self.faults_of.setdefault(worker, []).append(violation.sentence)

    @cached_property
    def paths(self) -> dict[str, list[Position]]:
        return {worker: path_of(self.day, self.plan, r) for worker, r in self.routes.items()}

    def has_begun(self, care: str) -> bool:
        return self.plan.repair is not None and self.starts[care] < self.plan.repair.now

    def is_pinned(self, care: str) -> bool:
        pins = self.plan.pins
        return (
            care in pins.worker_of
            or care in pins.time_of
            or not pins.route_of.isdisjoint(self.teams[care])
        )

    def caption(self, worker: str, step: Step) -> str:
        name, care = self.day.worker[worker].label, care_label(self.day, step.id)
        return f"{name}, stop {step.number}, {span(step.start, step.end)}: {care}"
