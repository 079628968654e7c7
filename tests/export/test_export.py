import html

from openpyxl import load_workbook

import hhc_core as hhc
from hhc_core.export.sheets import route_sheets
from hhc_core.model.tables import Patient
from tests.days import HOSTILE, QUICK, care, pause, small_day, worker


def test_a_sheet_says_when_to_leave_and_who_else_comes():
    day = small_day(care("C", "09:00-09:00", needs="any+any"))
    lines = route_sheets(day, hhc.solve(day, QUICK)).sheets[0].lines
    assert [(line.time, line.what, line.company, line.drive) for line in lines] == [
        ("08:50", "Leave", "", ""),
        ("09:00–09:30", "C", "B", "10 min"),
        ("09:40", "Back", "", "10 min"),
    ]


def test_nobody_leaves_home_hours_early_for_a_pause():
    day = small_day(
        care("C", "13:00-13:00"), workers=(worker("A"),), pauses=(pause("p", "A", "12:30-12:30"),)
    )
    assert route_sheets(day, hhc.solve(day, QUICK)).sheets[0].lines[0].time == "12:20"


def test_users_text_stays_text(tmp_path):
    day = small_day(
        care("C", needs="any+any", notes=HOSTILE),
        patients=(Patient(id="P", name=HOSTILE, x=1, y=1),),
        workers=(worker("A", name="a/b: [c]"), worker("B", name="a/b: [c]")),
    )
    plan = hhc.solve(day, QUICK)
    hhc.write_sheets(day, plan, tmp_path / "s.xlsx")
    hhc.write_sheets(day, plan, tmp_path / "s.html")
    book, page = (
        load_workbook(tmp_path / "s.xlsx"),
        (tmp_path / "s.html").read_text(encoding="utf-8"),
    )
    cells = [cell for sheet in book for row in sheet for cell in row if cell.value == HOSTILE]
    assert [cell.data_type for cell in cells] == ["s"] * 4
    assert "<b>x</b>" not in page
    assert html.unescape(page).count(HOSTILE) == 4


def test_every_sheet_of_a_broken_plan_says_so(tmp_path):
    day = small_day(care("C", needs="any+any"))
    plan = hhc.solve(day, QUICK)
    hhc.write_sheets(day, hhc.move(day, plan, "C", plan.teams()["C"][0], 700), tmp_path / "s.xlsx")
    warnings = [sheet["A3"].value for sheet in load_workbook(tmp_path / "s.xlsx")]
    assert warnings == ["This plan breaks 1 rule. Check with the office."] * 3
