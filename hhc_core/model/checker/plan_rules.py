"""Rules on the plan as a document: what it names, and what it says of itself."""

from collections import Counter
from collections.abc import Iterator

from hhc_core.model.checker.facts import Violation
from hhc_core.model.checker.figures import Figures
from hhc_core.model.day import Day
from hhc_core.model.plan import PauseStop, Plan
from hhc_core.model.text.clock import number

_COST_ROUNDING = 0.005


def names_are_known(day: Day, plan: Plan) -> Iterator[Violation]:
    on_duty = {worker.id for worker in day.on_duty}
    for worker, routes in Counter(route.worker for route in plan.routes if route.stops).items():
        if worker not in on_duty:
            yield Violation("worker", f"“{worker}” has a route but is not a worker on duty.")
        elif routes > 1:
            yield Violation("worker", f"“{worker}” has {routes} routes.", workers=(worker,))
    active = {care.id for care in day.active_cares}
    for care in (*plan.visits(), *(entry.care for entry in plan.unassigned)):
        if care not in active:
            yield Violation("care", f"“{care}” is in the plan but is not an active care.")
    for route in plan.routes:
        for pause in (stop.pause for stop in route.stops if isinstance(stop, PauseStop)):
            if pause not in day.pause or day.pause[pause].worker != route.worker:
                yield Violation("pause", f"“{pause}” is not a pause of “{route.worker}”.")


def claims_agree(plan: Plan, figures: Figures) -> Iterator[Violation]:
    cost = number(figures.cost)
    if plan.cost is not None and abs(plan.cost - figures.cost) > _COST_ROUNDING:
        yield Violation("cost", f"The plan states a cost of {number(plan.cost)}; it costs {cost}.")
    if plan.bound is not None and plan.bound > figures.cost + _COST_ROUNDING:
        yield Violation("bound", f"The bound {number(plan.bound)} is above the cost, {cost}.")
    if plan.complete == "found" and any(figures.left_out):
        yield Violation("complete", "The plan is called complete, but it leaves cares out.")
    if plan.complete == "impossible" and not any(figures.left_out):
        yield Violation("complete", "A complete plan is called impossible, but this is one.")
