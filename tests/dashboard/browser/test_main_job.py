import io
from dataclasses import replace

from openpyxl import load_workbook
from playwright.sync_api import expect

import hhc_core as hhc
from hhc_core.model.tables import Patient
from tests.days import HOSTILE, QUICK, care, sample, small_day, worker


def test_upload_edit_solve_look_ask_and_print(desk, tmp_path):
    hhc.write_day(sample("small_day"), tmp_path / "Monday.xlsx")
    desk.page.goto(desk.url)
    desk.page.locator("input[type=file]").set_input_files(tmp_path / "Monday.xlsx")
    desk.sees("Workers on duty")

    desk.go("Edit")
    desk.tab("Cares")
    desk.pick("Open a care", "Housekeeping")
    desk.fill("Minutes", "50")
    desk.set_time("Latest start", "13:15")
    desk.press("Save")
    desk.until(lambda: desk.stored.day.care["C11"].duration == 50)
    assert desk.stored.day.care["C11"].latest_start == 13 * 60 + 15

    desk.go("Plan")
    desk.press("Plan the day")
    desk.sees("14 of 14")
    expect(desk.map.locator(".pin.home").first).to_be_visible()
    plan = desk.stored.plan
    desk.page.mouse.click(*desk.chart_point("W4", plan.starts()["C12"] + 20))
    expect(desk.map.locator(".pin.chosen")).to_have_count(1)
    expect(desk.page.get_by_role("heading", name="Walking practice")).to_be_visible()
    desk.map.locator(".pin", has_text="1").click()
    expect(desk.page.get_by_role("heading", name="Physiotherapy for Yvette")).to_be_visible()

    desk.go("What if")
    desk.pick("Who", "Driss")
    desk.press("Find out")
    desk.sees("3 visits left out")
    desk.sees("on duty yes → no")
    assert desk.stored.plan == plan

    desk.go("Route sheets")
    book = load_workbook(io.BytesIO(desk.download("Workbook")))
    assert "Gaston Genêt" in [cell.value for cell in book["Driss Indigo"]["C"]]
    assert b"Walking practice" in desk.download("Web page")


def test_a_bad_upload_names_every_fault_and_stores_nothing(desk):
    tables = {
        "patients.csv": "id,x,y\nP,1,1\n",
        "workers.csv": "id,shift_start,shift_end,x,y\nA,early,17:00,0,0\n",
        "cares.csv": "id,patient,skills,duration,earliest_start,latest_start,max_lat\n"
        "C,Z,any,5,9:00,9:30,5\n",
    }
    desk.page.goto(desk.url)
    desk.sees("Days stored here")
    before = desk.store.entries()
    desk.page.locator("input[type=file]").set_input_files(
        [
            {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
            for name, text in tables.items()
        ]
    )
    desk.sees("workers, row 2, column shift_start")
    desk.sees("There is no “Z” in patients")
    desk.sees("Did you mean “max_late”?")
    assert desk.store.entries() == before


def test_a_patient_is_placed_by_a_click_and_successive_edits_are_all_kept(desk):
    desk.open(sample("small_day"), "edit")
    expect(desk.map.locator(".pin").first).to_be_visible()
    desk.map.locator(".leaflet-container").click(position={"x": 120, "y": 150})
    expect(desk.map.locator(".pin.chosen")).to_be_visible()
    for number, name in enumerate(("Ann", "Bob", "Cid"), 9):
        desk.until(lambda count=number - 1: len(desk.stored.day.patients) == count)
        desk.fill("Name", name)
        desk.page.keyboard.press("Enter")
    desk.until(lambda: len(desk.stored.day.patients) == 11)
    ann = desk.stored.day.patient["P9"]
    assert (ann.name, round(ann.lat, 1)) == ("Ann", 47.4)
    desk.press("Undo")
    desk.until(lambda: len(desk.stored.day.patients) == 10)
    desk.press("Redo")
    desk.until(lambda: desk.stored.day.patients[-1].name == "Cid")


def test_deleting_says_what_goes_with_it_and_dates_the_plan(desk):
    day = sample("small_day")
    desk.open(day, "edit", hhc.solve(day, QUICK))
    desk.pick("Open a patient", "Odette")
    desk.press("Delete")
    desk.sees("Midday insulin for Odette Lilas (C2)")
    desk.press("Delete it")
    desk.sees("Plan out of date")
    assert "C2" not in desk.stored.day.care


def test_stop_keeps_the_best_plan_and_a_reload_loses_nothing(desk):
    desk.open(sample("agency_day"), "plan")
    desk.press("Options")
    desk.fill("Time limit (seconds)", "600")
    desk.page.keyboard.press("Enter")
    desk.page.keyboard.press("Escape")
    desk.press("Plan the day")
    desk.sees("Best so far")
    desk.page.reload()
    desk.press("Stop and keep the best")
    desk.sees("Best found")
    desk.store.prefer("time_limit", 10)
    assert hhc.check(desk.stored.day, desk.stored.plan).holds


def test_users_text_stays_text_in_page_map_and_chart(desk):
    day = small_day(care("C", name=HOSTILE), workers=(worker("A", name="<b>x</b> %{y}"),))
    day = replace(day, patients=(Patient(id="P", name=HOSTILE, x=10, y=0),))
    desk.open(day, "plan", hhc.solve(day, QUICK))
    desk.map.locator(".pin", has_text="1").click()
    expect(desk.page.get_by_role("heading", name=f"{HOSTILE} for {HOSTILE} (C)")).to_be_visible()
    desk.map.locator(".pin", has_text="1").hover()
    expect(desk.map.locator(".leaflet-tooltip").last).to_contain_text(HOSTILE)
    expect(desk.page.locator(".ytick text")).to_have_text("<b>x</b> %{y}")


def test_prove_it_turns_a_found_plan_into_a_proven_one(desk):
    day = sample("small_day")
    desk.open(day, "plan", hhc.solve(day, QUICK))
    desk.unfold("How good is this plan?")
    desk.press("Prove it")
    desk.sees("This plan is proven best for your aim.")
    desk.sees("Avoidable cost")
