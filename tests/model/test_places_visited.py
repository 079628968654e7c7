"""A care at a place, and the columns of the working day, through edits and the standing week."""

import datetime
from dataclasses import replace

from hhc_core.model.editing.edits import change_row, delete_row, dependents
from hhc_core.model.editing.erasing import Eraser
from hhc_core.model.tables import Place
from hhc_core.model.week.from_now_on import from_now_on
from hhc_core.model.week.standing import day_on
from tests.days import care, rule, small_day, worker

LAB = Place(id="lab", name="Laboratory", x=2, y=2)
DAY = small_day(
    care("C", preferred_start=550),
    care("run", patient="lab", skip_cost=40),
    workers=(worker("A", hourly_pay=13),),
    places=(LAB,),
    constraints=(rule("all_or_none", "C", "run"),),
)
MONDAY, WEEK = datetime.date(2027, 3, 1), datetime.timedelta(7)


def test_a_renamed_place_keeps_its_cares_and_a_deleted_one_takes_them_along():
    assert change_row(DAY, "places", LAB, replace(LAB, id="L")).care["run"].patient == "L"
    going = [(entry.table, entry.removed) for entry in dependents(DAY, "places", LAB)]
    assert going == [("cares", True), ("constraints", True)]
    assert list(delete_row(DAY, "places", LAB).care) == ["C"]


def test_erasing_a_patient_leaves_the_stop_at_the_place():
    left = Eraser([DAY.patient["P"]]).day(DAY)
    assert (left.cares, left.constraints) == ((DAY.care["run"],), ())


def test_the_week_gives_and_takes_the_new_columns():
    week = replace(DAY, cares=tuple(replace(c, weekdays=(0,)) for c in DAY.cares))
    before = day_on(week, MONDAY)
    assert (before.cares, before.constraints) == (DAY.cares, DAY.constraints)
    after = change_row(before, "cares", DAY.care["run"], replace(DAY.care["run"], skip_cost=None))
    after = replace(after, workers=(worker("A", hourly_pay=14),))
    week = from_now_on(week, MONDAY, before, after)
    earlier, later = day_on(week, MONDAY - WEEK), day_on(week, MONDAY + WEEK)
    assert (earlier.cares, later.cares, later.workers) == (DAY.cares, after.cares, after.workers)
    week = from_now_on(week, MONDAY, after, delete_row(after, "places", LAB))
    assert list(day_on(week, MONDAY + WEEK).care) == ["C"]
