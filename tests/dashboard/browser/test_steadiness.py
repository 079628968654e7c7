"""The page stays still under the user's hands, and keeps what they have clicked and typed."""

import pytest
from playwright.sync_api import expect

import hhc_core as hhc
from tests.days import QUICK, care, sample, small_day

DAY = sample("small_day")


@pytest.fixture(scope="module")
def plan():
    return hhc.solve(DAY, QUICK)


def test_loading_the_map_and_the_chart_moves_nothing_and_reruns_nothing(desk, plan):
    held = []
    desk.page.route("**/plotly*.js", lambda route: held.append(route))
    desk.page.route("**/*st_folium/static/js/*.js", lambda route: held.append(route))
    desk.page.goto(desk.address_of(DAY, "plan", plan), wait_until="domcontentloaded")
    below = [desk.page.locator(part) for part in (".st-key-chosen_worker", ".hhc-legend")]
    desk.wait_for(lambda: len(held) == 2)
    tops, runs = [part.bounding_box()["y"] for part in below], desk.runs.asked
    for route in held:
        route.continue_()
    expect(desk.map.locator(".pin").first).to_be_visible()
    expect(desk.page.locator(".hhc-hours span").first).to_be_visible()
    desk.settle()
    assert ([part.bounding_box()["y"] for part in below], desk.runs.asked) == (tops, runs)


def test_each_click_on_a_pin_counts_once(desk):
    day = small_day(care("C"))
    desk.open(day, "plan", hhc.solve(day, QUICK))
    for chosen in (1, 0, 1):
        desk.map.locator(".pin", has_text="1").click()
        expect(desk.map.locator(".pin.chosen")).to_have_count(chosen)


def test_a_change_of_the_time_keeps_what_was_chosen_for_a_repair(desk, plan):
    early = min(plan.starts(), key=plan.starts().get)  # By 09:30 it is too late to cancel it.
    desk.open(DAY, "plan", plan)
    desk.press("Repair from now")
    desk.set_time("It is now", "07:00")
    desk.pick("Cancelled visits", "Housekeeping")
    desk.pick("Cancelled visits", f"({early})")
    desk.press("A new visit")
    desk.pick("For", "Odette")
    desk.set_time("Latest start", "13:45")
    desk.press("A new visit")
    desk.set_time("It is now", "09:30")
    desk.press("Repair the plan")
    desk.sees("Repaired at 09:30")
    new = desk.stored.day.cares[-1]
    assert (new.earliest_start, new.latest_start) == (9 * 60 + 30, 13 * 60 + 45)
    assert desk.stored.plan.repair.cancelled == ("C11",)
