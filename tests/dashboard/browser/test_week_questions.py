"""Questions about the week: asked, dropped, adopted and undone."""

from dataclasses import replace

from playwright.sync_api import expect

from hhc_core.model.tables import Patient, Settings
from tests.dashboard.browser.test_week import WeekDesk
from tests.days import HOSTILE, care, small_day, worker
from tests.model.test_week import on

# Anna may work on two of the three days that have a dose.
AGENCY = small_day(
    care("dose", "09:00-09:00", name="Insulin", weekdays=(0, 1, 2), first_date=on(0)),
    care(
        "meal",
        "12:00-13:00",
        "Q",
        weekdays=(0, 1, 2),
        times_a_week=1,
        active=False,
        first_date=on(0),
    ),
    patients=(Patient(id="P", x=10, y=0), Patient(id="Q", name=HOSTILE, x=0, y=20)),
    workers=(worker("A", name="Anna", hourly_pay=60, max_days=2),),
    settings=Settings(currency="€"),
)
DOSE_LEFT_OUT = "1 visit left out this week."


def ask(desk, kind):
    desk.tab(kind)
    desk.press("Find out")


def test_answers_are_priced_and_can_be_dropped_adopted_and_undone(desk):
    week = WeekDesk(desk, AGENCY)
    desk.store.prefer("week_time_limit", 30)  # So that even a slow machine tries every fix.
    week.solve("Plan the week", DOSE_LEFT_OUT)
    before = week.stored().plan
    desk.tab("Questions")

    ask(desk, "Time off")
    desk.sees("No way was found to cover for Anna: the best plan loses 2 visits.")
    desk.press("Drop this answer")
    expect(desk.page.get_by_role("button", name="Adopt")).to_have_count(0)
    assert (week.stored().standing, week.stored().plan) == (AGENCY, before)

    ask(desk, "A visit left out")
    desk.sees("Let Anna work 3 days a week.")
    desk.sees("It means 1 more visit, €50.00 more")
    week.solve("Adopt")
    assert week.stored().standing.workers == (replace(AGENCY.workers[0], max_days=3),)
    week.badges("left out").to_have_count(0)
    desk.press("Undo")
    assert (week.stored().standing, week.stored().plan) == (AGENCY, before)

    ask(desk, "A new patient")
    desk.sees(f"Yes: {HOSTILE} can be taken on, with Anna (1 visit).")
    week.solve("Adopt", DOSE_LEFT_OUT)
    assert sum("meal" in plan.visits() for plan in week.stored().plan.days.values()) == 1
    week.badges("Out of date").to_have_count(0)

    ask(desk, "One more worker")
    desk.sees("Add “Extra worker”, available 07:00–15:00. It means 1 more visit")
    desk.store.edit(week.id, "Theirs", lambda day: replace(day, settings=Settings(currency="£")))
    desk.press("Adopt")
    desk.sees("The week has changed since the last answer.")
    assert len(week.stored().standing.workers) == 1
