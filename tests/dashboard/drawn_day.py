"""A day and a plan whose every minute can be worked out by hand.

A and B live at the origin, 10 minutes from P and 20 from Q. A gives `wash` at P at 09:00, waits,
gives `dose` there at 10:00, and pauses there at 10:30. B gives `walk` at Q at 09:00.
"""

from dataclasses import replace

from hhc_core.dashboard.charts.plan_view import PlanView
from hhc_core.model.plan import CareStop, PauseStop, Plan, Route
from hhc_core.model.tables import Place
from tests.days import HOSTILE, care, pause, small_day, worker

DAY = small_day(
    care("wash", "09:00-09:30"),
    care("dose", "10:00-11:00", duration=15),
    care("walk", "08:30-09:30", patient="Q", duration=45),
    workers=(worker("A", "08:00-12:00"), worker("B", "08:30-11:00")),
    pauses=(pause("rest", "A", "10:00-11:00", duration=20, place="P"),),
)
ROUTE_OF_A = Route("A", (CareStop("wash", 540), CareStop("dose", 600), PauseStop("rest", 630)))
PLAN = Plan(routes=(ROUTE_OF_A, Route("B", (CareStop("walk", 540),))))
WALK_IS_LATE = Plan(routes=(ROUTE_OF_A, Route("B", (CareStop("walk", 580),))))
HOSTILE_DAY = replace(
    DAY,
    cares=tuple(replace(row, name=HOSTILE) for row in DAY.cares),
    workers=tuple(replace(row, name=HOSTILE) for row in DAY.workers),
    patients=tuple(replace(row, name=HOSTILE) for row in DAY.patients),
    places=(Place(id="office", name=HOSTILE, x=5, y=5),),
)


def crowded_view(visits):
    """A gives all but one of this many visits, and B the last."""
    cares = [care(f"C{n}", "08:00-17:00", duration=1) for n in range(visits)]
    stops = [CareStop(row.id, 500 + n) for n, row in enumerate(cares)]
    plan = Plan(routes=(Route("A", tuple(stops[:-1])), Route("B", (stops[-1],))))
    return PlanView(small_day(*cares), plan)
