"""The Week page's figures and documents, for the week of tests/paid_week.py."""

from dataclasses import replace

from hhc_core.store.weeks import Weeks
from tests.advise.test_week_figures import their_week
from tests.days import HOSTILE
from tests.export.test_documents import pages
from tests.export.test_week import rows
from tests.paid_week import PLAN
from tests.weeks import MON


def open_planned_week(desk):
    standing = their_week(wash="Bo", shower="Bo", turn="Nils").standing
    pia, quentin = standing.patients
    standing = replace(standing, patients=(replace(pia, name=HOSTILE), quentin))
    weeks = Weeks(desk.store)
    seen = weeks.load(desk.store.create("Test week", standing, "Made", is_week=True), MON)
    weeks.keep(seen, "Planned", seen.to_plan(), PLAN)
    desk.page.goto(f"{desk.url}/week?day={weeks.days(seen.entry.id)[MON].id}")


def test_a_week_is_measured_against_the_agency_s_rota_and_printed(desk):
    open_planned_week(desk)
    desk.sees("4 h 50 unworked")
    desk.sees(HOSTILE)
    desk.sees("€99.00 less in pay")
    desk.page.get_by_text("Show your current rota").click()
    desk.sees("10 h 00 unworked")

    desk.tab("Print")
    assert rows(desk.download("Payroll (CSV)"))[5]["total"] == "300.00"
    desk.pick("Print for", "Quentin")
    desk.sees("02:00–02:30")
    (printed,) = pages(desk.download("Their week (PDF)"))
    assert "Tuesday 2 March 02:00–02:30 Turn Nils" in printed
