from dataclasses import replace

from tests.paid_day import DAY, LATER_START


def test_a_move_past_a_limit_says_so_in_money_and_hours(desk):
    desk.open(DAY, "plan", LATER_START)
    desk.pick("Visit", "wash")
    desk.set_time("Start at", "08:10")
    desk.press("Move")
    desk.sees("€40.00 more, 1 h 20 more waiting. This move breaks 1 rule.")
    desk.sees("A works 7 h 10, but may work 7 h 00 at most.")


def test_an_optional_visit_is_listed_apart_with_what_it_would_take(desk):
    chat = replace(DAY.care["chat"], earliest_start=1000, latest_start=1000)
    wash = replace(DAY.care["wash"], worker=("A",))
    desk.open(replace(DAY, cares=(wash, *DAY.cares[1:-1], chat)), "plan", LATER_START)
    desk.sees("Travel times come from planar distances.")
    desk.unfold("1 optional visit left out")
    desk.press("What would it take?")
    desk.sees("These are impossible together")
    desk.sees("A may work 7 h 00 at most.")
    desk.sees("Let A work 10 minutes longer")
    desk.sees("It means 1 more visit, €")
