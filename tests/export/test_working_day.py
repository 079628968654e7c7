"""What the documents say of a paid day, whose figures tests/paid_day.py works out."""

import csv
import datetime
import io
import re
from dataclasses import replace

import pytest
from icalendar import Calendar
from openpyxl import load_workbook

import hhc_core as hhc
from hhc_core.cli.plan_table import plan_table
from hhc_core.export.formats import DOCUMENTS
from hhc_core.export.sheets import route_sheets
from tests import paid_day
from tests.paid_day import PLAN

DAY = replace(paid_day.DAY, settings=replace(paid_day.DAY.settings, date=datetime.date(2100, 1, 4)))
SHEETS = route_sheets(DAY, PLAN)
HOURS_OF_A = "Set off at 08:50 · Working day 08:50–15:40 · 6 h 20 of work · Break 12:00–12:30"
HOURS_OF_B = "Set off at 08:40 · Working day 09:00–10:18 · 1 h 18 of work"


def document(name, sheets=SHEETS):
    return DOCUMENTS[name](sheets, "a4", [])


def text_of(name):
    if name == "terminal":
        return plan_table(DAY, PLAN)
    if name == "routes.xlsx":
        book = load_workbook(io.BytesIO(document(name)))
        return "\n".join(str(cell) for page in book for row in page.values for cell in row)
    return document(name).decode()


@pytest.mark.parametrize("name", ["routes.html", "routes.xlsx", "terminal"])
def test_a_sheet_says_when_to_set_off_the_hours_and_the_break(name):
    assert HOURS_OF_A in text_of(name)
    assert HOURS_OF_B in text_of(name)
    assert re.search(r"12:00–12:30.*Near P.*Break", text_of(name), re.DOTALL)


def test_no_document_can_depend_on_pay():
    workers = tuple(replace(row, hourly_pay=99, day_cost=77) for row in DAY.workers)
    richer = replace(DAY, workers=workers, settings=replace(DAY.settings, currency="£"))
    assert route_sheets(richer, PLAN) == SHEETS


def test_the_table_has_the_break_and_the_hours_and_calls_no_place_a_patient():
    rows = list(csv.DictReader(io.StringIO(document("routes.csv").decode("utf-8-sig"))))
    assert [(row["kind"], row["start"], row["patient"], row["place"]) for row in rows] == [
        ("care", "09:00", "P", ""),
        ("break", "12:00", "", ""),
        ("care", "15:00", "P", ""),
        ("return", "15:40", "", ""),
        ("care", "09:00", "Q", ""),
        ("care", "10:08", "", "lab"),
        ("return", "10:38", "", ""),
    ]
    hours = [rows[-1][name] for name in ("set_off", "work_start", "work_end", "work_minutes")]
    assert hours == ["08:40", "09:00", "10:18", "78"]


def test_a_calendar_has_the_break_and_says_when_to_set_off():
    events = Calendar.from_ical(document("routes.ics", SHEETS.for_worker("A"))).events
    assert [
        (event["summary"], f"{event.start:%H:%M}", f"{event.end:%H:%M}") for event in events
    ] == [
        ("wash, P", "09:00", "09:30"),
        ("Break", "12:00", "12:30"),
        ("dose, P", "15:00", "15:30"),
    ]
    assert HOURS_OF_A in events[0]["description"]
    everyones = Calendar.from_ical(document("routes.ics")).events
    assert len({event["uid"] for event in everyones}) == 5


def test_a_place_has_no_schedule():
    assert [schedule.patient for schedule in SHEETS.schedules] == ["P", "Q"]
    with pytest.raises(hhc.InputError, match="has no visit"):
        SHEETS.for_patient("lab")


def test_an_optional_care_that_is_left_out_is_no_alarm():
    assert (SHEETS.left_out, SHEETS.optional_left_out) == ((), (("chat", "Nobody is free then."),))
    assert "Optional, not planned: chat." in text_of("routes.html")
    assert "chat" not in document("routes.html", SHEETS.for_worker("A")).decode()
    assert SHEETS.schedules[1].visits[-1] == ("Not on this day", "Visit", "")
