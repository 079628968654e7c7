"""A paid week and a plan whose figures can be worked out by hand.

Everyone lives at the origin, 10 minutes from Pia and 20 from Quentin.
Ann washes Pia at 09:00 from Monday to Friday, but at 09:30 on Wednesday: 50 minutes a day, at 30
an hour. On Monday she also gives Pia a shower at 10:00, after 30 minutes' waiting: 1 h 50 that
day, and 5 h 10 in all, of a contract of 10 h. Bo washes Pia at the weekend: 1 h 40, with no
contract. Nils works on Monday and Sunday nights, and turns Quentin at 02:00 on the next morning:
70 minutes a night, at 60 an hour. Lena is on leave all week.
"""

import datetime

from hhc_core.model.tables import Absence, Patient, Settings
from hhc_core.model.week.whole import week_on
from tests.days import care, small_day, worker
from tests.weeks import MON, SUN, shift, week_plan, written

STANDING = small_day(
    care("wash", "09:00-09:30", name="Wash", notes="The key is under the mat."),
    care("shower", "10:00-11:00", name="Shower", times_a_week=1),
    care("turn", "02:00-02:00", "Q", name="Turn", weekdays=(0, 1)),
    patients=(Patient(id="P", name="Pia", x=10, y=0), Patient(id="Q", name="Quentin", x=0, y=20)),
    workers=(
        worker("A", name="Ann", hourly_pay=30, contract_hours=10, max_days=5),
        worker("B", name="Bo", hourly_pay=12, day_cost=5),
        worker("N", name="Nils", hourly_pay=60),
        worker("L", name="Lena", hourly_pay=20, contract_hours=30),
    ),
    shifts=(shift("N", "22:00-06:00+1", 0, 6),),
    absences=(Absence(id="leave", who="L", first_date=MON, last_date=SUN, notes="Surgery"),),
    settings=Settings(currency="€", timezone="Europe/Paris"),
)
WEEK = week_on(STANDING, MON)


def plan_of(monday=MON, on_saturday="B"):
    return week_plan(
        written("A wash 09:00", "A shower 10:00", "N turn 26:00"),
        *("A wash 09:00", "A wash 09:30", "A wash 09:00", "A wash 09:00"),
        f"{on_saturday} wash 09:00",
        written("B wash 09:00", "N turn 26:00"),
        monday=monday,
    )


PLAN = plan_of()
SIX_DAYS = plan_of(on_saturday="A")  # Each day holds, but Ann may work on five.


def after_a_week(on_saturday="B"):
    """WEEK, with the week before it kept."""
    monday = MON - datetime.timedelta(7)
    return week_on(
        STANDING, MON, week_on(STANDING, monday).as_planned(plan_of(monday, on_saturday))
    )
