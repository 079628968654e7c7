import datetime
from dataclasses import replace

import pytest
from playwright.sync_api import expect

from hhc_core.model.tables import Patient
from hhc_core.store.weeks import Weeks
from tests.days import HOSTILE, ROOT, care
from tests.geo.tiny_map import spot, town_day, write_map
from tests.model.test_week import WEEK, on

STAFF = "Carer\tHours\tLat\tLon\nAnn\t07:00-15:00\t53.8\t-1.55\nBo\t7-15\t53.81\t-1.54\n"


def upload(desk, name, content):
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    desk.page.locator("input[type=file]").set_input_files(file)


def test_a_visit_list_and_a_staff_list_become_a_plan(desk):
    desk.page.goto(desk.url)
    desk.sees("Days stored here")
    desk.store.prefer("week_time_limit", 1)
    visits = (ROOT / "tests" / "lists" / "visit-list.csv").read_bytes()
    upload(desk, "visit-list.csv", visits.replace(b"/2027", b"/2100"))  # The past is not planned.
    desk.sees("row 5: It is marked as Cancelled.")
    desk.press("Import")
    desk.sees("Who is working?")
    desk.press("Import a staff list")
    desk.fill("Or paste rows from a spreadsheet, with their header", STAFF)
    desk.page.keyboard.press("Control+Enter")
    desk.sees("Added")
    desk.press("Import")
    desk.sees("Mon 1 Mar")
    desk.press("Plan the week")
    desk.sees("Faces and times for each patient")
    monday = Weeks(desk.store).days(desk.stored.entry.id)[datetime.date(2100, 3, 1)]
    assert sorted(map(len, desk.store.load(monday.id).plan.teams().values())) == [1, 1, 2]
    desk.page.locator(".st-key-open-2100-03-01 button").click()
    desk.sees("3 of 3")


def test_an_open_question_is_asked_and_a_correction_is_remembered(desk):
    for name in (HOSTILE.replace('"', ""), "Second"):
        desk.page.goto(f"{desk.url}/imports")
        desk.sees("One or more files")
        upload(
            desk,
            "odd.csv",
            f"Client;Date;Kickoff;Mins\n{name};04/05/2100;8:00;30".encode().replace(b"&amp;", b""),
        )
        if name != "Second":
            desk.page.get_by_text("4 May 2100", exact=True).wait_for()
            desk.pick("Meaning of column 3", "Start, or start")
            desk.page.get_by_text("4 May 2100", exact=True).click()
        desk.sees("Patients")
        desk.press("Import")
        desk.sees("Tuesday 4 May 2100")
        assert desk.stored.day.cares[0].earliest_start == 450


def test_an_edit_asks_whether_it_is_for_this_day_only(desk):
    week = desk.store.create("Test week", WEEK, "Made")
    desk.page.goto(f"{desk.url}/edit?day={Weeks(desk.store).open_day(week, on(7))}")
    desk.tab("Cares")
    desk.pick("Open a care", "dose")
    for minutes, button in ((20, "Save from now on"), (10, "Save for this day only")):
        desk.fill("Minutes", str(minutes))
        desk.press(button)
        desk.until(lambda wanted=minutes: desk.stored.day.care["dose"].duration == wanted)
    days = (desk.store.load(Weeks(desk.store).open_day(week, on(days))).day for days in (6, 7, 8))
    assert [day.care["dose"].duration for day in days] == [30, 10, 20]


def test_a_street_map_places_addresses_and_is_the_background(desk, tmp_path):
    patients = (
        Patient(id="P", address="obere gasse 3"),
        Patient(id="Q", address="St. Anna Platz 1"),
    )
    desk.open(replace(town_day(care("C"), care("D", patient="Q")), patients=patients), "streets")
    desk.page.locator("input[type=file]").set_input_files(write_map(tmp_path / "town.osm.pbf"))
    desk.sees("Sankt Anna Platz 1, 9991 Inseldorf")
    desk.press("Choose")
    desk.sees("Everyone has a position.")
    assert desk.stored.day.patient["Q"].position == pytest.approx(spot(0, 5), abs=1e-5)
    desk.go("Plan")
    desk.press("Plan the day")
    desk.sees("Travel, 4.0 km")
    expect(desk.map.locator("img.leaflet-tile-loaded").first).to_be_visible()
    expect(desk.map.get_by_text("OpenStreetMap contributors")).to_be_visible()
