"""A paid day and a plan whose every minute and cent can be worked out by hand.

A and B live at the origin, 10 minutes from P and 20 from Q and from the laboratory.
A sets off at 08:50, is at P at 09:00, has the break at 12:00, is at P again at 15:00, and is back
at 15:40: 6 h 20 of work, with 5 h of waiting, at 30 an hour. B's commute is not work. B is at Q at
09:00 and at the laboratory at 10:08, 28 minutes on: 1 h 18, at 20 an hour and 5 for the day.
"""

from hhc_core.model.plan import BreakStop, CareStop, LeftOut, Plan, Route
from hhc_core.model.tables import Place, Settings
from tests.days import care, small_day, worker

DAY = small_day(
    care("wash", "08:00-10:00", preferred_start=510),
    care("dose", "15:00-16:00"),
    care("blood", "09:00-10:00", "Q"),
    care("drop", "09:00-12:00", "lab", duration=10),
    care("chat", "17:50-17:55", "Q", skip_cost=10),
    workers=(
        worker("A", hourly_pay=30, max_work=420),
        worker("B", "09:00-12:00", hourly_pay=20, day_cost=5, commute_is_work=False, max_visits=2),
    ),
    places=(Place(id="lab", name="Laboratory", x=20, y=0),),
    settings=Settings(currency="€", break_after=360),
)
ROUTE_OF_B = Route("B", (CareStop("blood", 540), CareStop("drop", 608)))


def plan_with(*stops_of_a):
    routes = (Route("A", stops_of_a), ROUTE_OF_B)
    return Plan(routes=routes, unassigned=(LeftOut("chat", "Nobody is free then."),))


PLAN = plan_with(CareStop("wash", 540), BreakStop(720), CareStop("dose", 900))
LATER_START = plan_with(CareStop("wash", 600), CareStop("dose", 900))  # 5 h 50, and no break.
NO_BREAK = plan_with(CareStop("wash", 540), CareStop("dose", 900))
