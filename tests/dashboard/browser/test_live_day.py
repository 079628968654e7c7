import pytest
from playwright.sync_api import expect

import hhc_core as hhc
from hhc_core.model.editing.edits import add_row
from tests.days import QUICK, care, sample


@pytest.fixture(scope="module")
def day():
    return sample("small_day")


@pytest.fixture(scope="module")
def plan(day):
    return hhc.solve(day, QUICK)


def test_a_drag_moves_a_visit_shows_the_broken_rule_and_can_be_undone(desk, day, plan):
    desk.open(day, "plan", plan)
    start, mouse = plan.starts()["C12"], desk.page.mouse
    mouse.move(*desk.chart_point("W4", start + 20))
    mouse.down()
    mouse.move(*desk.chart_point("W3", 12 * 60 + 20), steps=5)
    mouse.up()
    desk.sees("is not qualified as physio")
    moved = desk.stored.plan
    assert (moved.teams()["C12"], moved.starts()["C12"]) == (("W3",), 12 * 60)
    desk.go("Route sheets")
    expect(desk.page.frame_locator("iframe").get_by_text("This plan breaks").first).to_be_visible()
    desk.press("Undo")
    desk.until(lambda: desk.stored.plan == plan)


def test_a_visit_is_moved_and_pinned_from_the_keyboard(desk, day, plan):
    desk.open(day, "plan", plan)
    desk.pick("Visit", "Housekeeping")
    desk.pick("Give to", "Chloé")
    desk.press("Move")
    desk.until(lambda: desk.stored.plan.teams()["C11"] == ("W3",))
    desk.sees("with Chloé")
    desk.page.get_by_text("Pin the worker").click()
    desk.sees("Pinned:")
    desk.press("Why this worker?")
    desk.sees("Not qualified as aide.")
    assert desk.stored.plan.pins.worker_of == {"C11"}


def test_a_sick_call_gives_a_repaired_plan_and_a_call_list(desk, day, plan):
    desk.open(day, "plan", plan)
    desk.press("Repair from now")
    desk.set_time("It is now", "09:00")
    desk.pick("Off sick from now", "Bastien")
    desk.press("Repair the plan")
    desk.sees("Repaired at 09:00")
    desk.sees("New: Wash and dress for Yvette Glycine (C4)")
    assert desk.stored.plan.repair.absent == ("W2",)


def test_a_fix_is_applied_with_one_click(desk):
    day = sample("short_staffed")
    plan = hhc.solve(day, QUICK)
    desk.open(day, "plan", plan)
    desk.page.locator(".st-key-fix-C16 button").click()
    desk.sees("Blood sample for Lucien Sureau (C10) needs nurse")
    desk.sees("to start from")
    desk.press("Apply")
    desk.sees("Done: Allow")
    assert set(desk.stored.plan.visits()) == {*plan.visits(), "C16"}
    assert hhc.check(desk.stored.day, desk.stored.plan).holds


def test_two_scenarios_are_compared_and_one_is_adopted(desk, day, plan):
    desk.open(day, "what_if", plan)
    for question, edit in (
        ("Travel is slower", "traffic factor 1 → 1.2"),
        ("Windows are wider", "14 rows of cares"),
    ):
        desk.tab(question)
        desk.press("Find out")
        desk.sees(edit)
    expect(desk.page.get_by_role("button", name="Adopt")).to_have_count(2)
    expect(desk.page.locator(".hhc-gantt")).to_have_count(3)
    desk.press("Adopt")
    desk.sees("is now the day and its plan")
    assert desk.stored.day.care["C1"].earliest_start == day.care["C1"].earliest_start - 15
    assert desk.stored.plan.cost <= plan.cost


def test_a_new_visit_gets_a_slot(desk, day, plan):
    desk.open(day, "plan", plan)
    new = care("new", "10:00-13:00", patient="P2", needs="aide+aide")
    desk.store.edit(desk.stored.entry.id, "Added", lambda old: add_row(old, "cares", new))
    desk.page.reload()
    desk.sees("is not in the plan yet.")
    desk.press("Find a slot")
    desk.press("Take this slot")
    desk.sees("15 of 15")
    assert len(desk.stored.plan.teams()["new"]) == 2


def test_the_review_answers_its_three_questions(desk, day, plan):
    desk.open(day, "review", plan)
    desk.sees("Different faces for each patient")
    desk.tab("Will it hold?")
    desk.sees("Each care varies by 20%")
    desk.tab("What do the rules cost?")
    desk.press("Price the rules")
    desk.sees("Tried 4 of 4 rules")
