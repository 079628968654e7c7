from dataclasses import replace

from tests.dashboard import drawn_day
from tests.days import HOSTILE
from tests.paid_day import DAY, NO_BREAK, PLAN


def test_money_is_in_the_users_own_currency_and_a_passed_limit_is_marked(desk):
    desk.open(replace(DAY, settings=replace(DAY.settings, currency=HOSTILE)), "plan", NO_BREAK)
    desk.sees(f"236.00 {HOSTILE}")
    desk.sees("! A")
    desk.go("Review")
    desk.tab("Who works how long?")
    desk.sees("6 h 50 of 6 h 00 !")
    desk.sees(f"205.00 {HOSTILE}")


def test_a_scenario_is_compared_in_money(desk):
    desk.open(DAY, "what_if", PLAN)
    desk.tab("Travel is slower")
    desk.press("Find out")
    desk.sees("more travel")
    desk.sees("€221.00")


def test_a_day_without_pay_speaks_of_hours_and_says_where_to_enter_it(desk):
    desk.open(drawn_day.DAY, "plan", drawn_day.PLAN)
    desk.sees("Hours of work")
    desk.sees("Edit → Workers → Pay")
