"""The reports on a paid day, whose figures tests/paid_day.py works out."""

from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.reports.baseline import baseline, savings_text
from hhc_core.advise.reports.hours import hours_table
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.plan import BreakStop, CareStop, Route
from hhc_core.model.tables import Settings
from hhc_core.model.working_day import working_days
from tests.days import QUICK, care, rule, small_day, worker
from tests.paid_day import DAY, LATER_START, NO_BREAK, PLAN, plan_with


def hours(plan):
    return hours_table(DAY, working_days(DAY, plan, travel_times(DAY)).values())[1]


def test_each_working_day_stands_beside_its_limits():
    assert ["|".join(row) for row in hours(PLAN)] == [
        "A|08:50–15:40|6 h 50|6 h 20 of 7 h 00|3 h 10 of 6 h 00|2|5 h 00|6 h 20|€190.00",
        "B|09:00–10:18|1 h 18|1 h 18|1 h 18 of 6 h 00|2 of 2|10 min|1 h 18|€31.00",
    ]
    assert hours(NO_BREAK)[0][3:5] == ["6 h 50 of 7 h 00", "6 h 50 of 6 h 00 !"]


def their_day(*visits):
    """A does each of these, given as a patient, a start and a duration."""
    cares = (
        care(f"C{n}", "08:00-18:00", who, minutes, current_worker=("A",), current_start=start)
        for n, (who, start, minutes) in enumerate(visits)
    )
    return small_day(*cares, workers=(worker("A", hourly_pay=60),), settings=DAY.settings)


@pytest.mark.parametrize(
    ("visits", "breaks", "broken", "money"),
    [
        ([("P", 540, 30), ("P", 600, 30)], [], 0, 110),
        ([("P", 540, 30), ("P", 900, 30)], [720], 0, 380),
        ([("P", 540, 200), ("Q", 792, 150)], [740], 0, 402),  # Just room, with 22 minutes' drive.
        ([("P", 540, 200), ("Q", 791, 150)], [], 1, 431),
        ([("P", 540, 370), ("P", 950, 30)], [910], 1, 430),  # Too late, but unpaid all the same.
    ],
)
def test_their_plan_gets_the_break_that_is_due_where_there_is_room(visits, breaks, broken, money):
    theirs = baseline(their_day(*visits))
    stops = theirs.plan.routes[0].stops
    assert [stop.start for stop in stops if isinstance(stop, BreakStop)] == breaks
    assert (len(theirs.broken), theirs.figures.money) == (broken, money)


def test_savings_are_in_money_and_say_what_is_uneven():
    day = their_day(("P", 540, 30), ("P", 900, 30))

    def savings(*stops):
        ours = hhc.check(day, hhc.Plan(routes=(Route("A", stops),))).figures
        return savings_text(baseline(day), ours, "€")

    assert savings(CareStop("C0", 540), CareStop("C1", 570)) == (
        "Against your current plan: €300.00 less, 5 h 00 less waiting. "
        "Yours was given 1 break that the list lacks."
    )
    assert "not like for like, as this one holds 1 visit and yours 2" in savings(
        CareStop("C0", 540)
    )


def calls(before, after):
    return {call.id: call.messages for call in hhc.call_list(DAY, before, after)}


def with_break_at(start, dose=900):
    return plan_with(CareStop("wash", 540), BreakStop(start), CareStop("dose", dose))


def test_a_break_is_worth_a_call_only_when_it_is_new_or_moves_far():
    assert calls(PLAN, with_break_at(730)) == {}
    assert calls(PLAN, with_break_at(780)) == {"A": ("Your break moves from 12:00 to 13:00.",)}
    assert calls(NO_BREAK, PLAN) == {"A": ("Take a break at 12:00.",)}
    assert calls(PLAN, with_break_at(730, 910))["A"][1] == "Your break moves from 12:00 to 12:10."
    assert calls(PLAN, LATER_START)["A"][1] == "The break at 12:00 is no longer due."


def test_a_place_is_not_called():
    later = Route("B", (CareStop("blood", 540), CareStop("drop", 630)))
    assert list(calls(PLAN, replace(PLAN, routes=(PLAN.routes[0], later)))) == ["B"]


def test_a_rule_is_priced_in_money():
    day = small_day(
        care("one", "09:00-09:00"),
        care("two", "09:30-09:30"),
        workers=(worker("A", hourly_pay=30), worker("B", hourly_pay=30)),
        constraints=(rule("different_worker", "one", "two"),),
        settings=Settings(pay_weight=2),
    )
    plan = hhc.Plan(
        routes=(Route("A", (CareStop("one", 540),)), Route("B", (CareStop("two", 570),)))
    )
    [price] = hhc.rule_costs(day, plan).costly
    assert (price.money, price.work, price.travel, price.cost) == (10, 20, 20, 40)


def test_progress_tells_the_figures_of_the_best_plan():
    told = []
    hhc.solve(
        small_day(care("one"), care("two"), workers=(worker("A"),)), QUICK, on_progress=told.append
    )
    assert (told[-1].figures.planned, told[-1].figures.travel) == (2, 20)
