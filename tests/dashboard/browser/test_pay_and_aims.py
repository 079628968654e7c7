from dataclasses import replace

from hhc_core.model.aims import LOWEST_COST, aim_of, with_aim
from hhc_core.model.tables import Place, Settings
from tests.days import care, small_day, worker


def test_pay_is_typed_in_and_the_aim_follows(desk):
    desk.open(with_aim(small_day(care("C")), LOWEST_COST), "edit")
    desk.tab("Workers")
    desk.pick("Open a worker", "A")
    desk.unfold("Pay")
    desk.fill("Hourly pay", "165")
    desk.unfold("Working time")
    desk.fill("Most minutes of work", "450")
    desk.press("Save")
    day = desk.stored.day
    assert (day.worker["A"].hourly_pay, day.worker["A"].max_work) == (165, 450)
    assert aim_of(day) == LOWEST_COST


def test_a_care_goes_to_a_place_and_its_preferred_start_is_set_and_cleared(desk):
    desk.open(small_day(care("C"), places=(Place(id="lab", name="Laboratory", x=2, y=2),)), "edit")
    desk.tab("Cares")
    desk.pick("Open a care", "C")
    desk.pick("Patient or place", "Laboratory")
    desk.unfold("Timing")
    desk.set_time("Preferred start", "09:15")
    desk.press("Save")
    assert desk.stored.day.cares == (care("C", patient="lab", preferred_start=555),)
    field = desk.page.get_by_test_id("stTimeInput").filter(has_text="Preferred start")
    field.get_by_role("button", name="Clear").click()
    desk.press("Save")
    assert desk.stored.day.cares == (care("C", patient="lab"),)


def test_the_aim_and_the_break_are_changed_on_the_plan_page_and_undone(desk):
    desk.open(small_day(care("C")), "plan")
    desk.sees("Aim: custom. No break is due.")
    desk.press("Options")
    desk.pick("Aim", "Familiar faces")
    desk.fill("Break after (hours)", "5.5")
    desk.page.keyboard.press("Enter")
    desk.sees("familiar faces, but no patient has usual workers. A break is due after 5 h 30")
    assert desk.stored.day.settings.break_after == 330
    desk.page.keyboard.press("Escape")
    desk.press("Undo")
    desk.sees("familiar faces, but no patient has usual workers. No break is due.")
    desk.press("Options")
    assert desk.page.get_by_label("Break after (hours)", exact=True).input_value() == ""


def test_an_own_column_survives_the_settings_form_and_is_used_on_request(desk):
    own = worker("A", extra=(("hourly_pay (own)", "£13/h"),))
    settings = Settings(break_after=360, extra=(("district", "north"),))
    desk.open(small_day(care("C"), workers=(own,), settings=settings), "edit")
    desk.tab("Settings")
    desk.fill("Currency", "£")
    desk.press("Save")
    assert desk.stored.day.settings == replace(settings, currency="£")
    desk.unfold("can now use 1 column of your own")
    desk.press("Use this column")
    assert desk.stored.day.workers == (worker("A", hourly_pay=13),)


def test_a_day_from_nothing_starts_with_an_aim_and_a_break(desk):
    desk.page.goto(desk.url)
    desk.press("Start from nothing")
    desk.go("Plan")
    desk.sees("Aim: lowest cost. A break is due after 6 h 00 of work.")
