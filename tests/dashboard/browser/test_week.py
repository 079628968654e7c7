"""A coordinator's week: planned as one, changed by hand, repaired, undone and carried on."""

from dataclasses import replace

from playwright.sync_api import expect

from hhc_core.model.aims import LOWEST_COST, aim_of, with_aim
from hhc_core.model.tables import Settings
from hhc_core.store.weeks import Weeks
from tests.days import care, small_day, worker
from tests.model.test_week import on
from tests.store.test_weeks import leave

# Whoever puts P to bed cannot get them up the next morning.
AGENCY = with_aim(
    small_day(
        care("up", "07:00-07:30", name="Getting up", first_date=on(0)),
        care("bed", "21:30-22:00", name="Bedtime", first_date=on(0)),
        care("bath", "08:00-12:00", "Q", times_a_week=2, min_days_apart=2, first_date=on(0)),
        workers=tuple(worker(id, "06:00-23:00", name=f"Carer {id}") for id in "ABC"),
        settings=Settings(min_rest=660),
    ),
    LOWEST_COST,
)


class WeekDesk:
    def __init__(self, desk, standing=AGENCY):
        self.desk, self.id = desk, desk.store.create("Test week", standing, "Made", is_week=True)
        desk.store.prefer("week_time_limit", 2)
        desk.page.goto(f"{desk.url}/week?day={self.id}")
        desk.sees("Test week")

    def stored(self, days=0):
        return Weeks(self.desk.store).load(self.id, on(days))

    def team(self, days, care):
        return self.stored(days).plan.days[on(days)].teams()[care]

    def solve(self, button, outcome="Checked: the plan keeps every daily and weekly rule."):
        before = self.desk.store.load(self.id).entry.revision
        self.desk.press(button)
        self.desk.until(lambda: self.desk.store.load(self.id).entry.revision != before)
        self.desk.sees(outcome)

    def open(self, days):
        self.desk.page.locator(f".st-key-open-{on(days)} button").click()
        self.desk.sees(f"{on(days):%A} {on(days).day} January 2100")

    def badges(self, words):
        return expect(self.desk.page.locator(".hhc-badge").filter(has_text=words))


def test_a_week_is_planned_moved_by_hand_repaired_undone_and_carried_on(desk):
    week = WeekDesk(desk)
    week.solve("Plan the week")
    week.badges("Planned").to_have_count(7)
    (late,) = week.team(0, "bed")

    week.open(1)
    desk.pick("Visit", "Getting up")
    desk.pick("Give to", f"Carer {late}")
    desk.press("Move")
    desk.sees("This move breaks 1 rule.")
    desk.sees("of rest, and not 11 h")
    desk.go("Route sheets")
    expect(desk.page.frame_locator("iframe").locator("body")).to_contain_text("breaks 1 rule")
    desk.go("Week")
    desk.sees("This week's plan breaks")
    week.badges("Breaks").to_have_count(2)
    week.badges("Planned").to_have_count(5)
    week.solve("Repair the week")
    assert week.team(1, "up") == (late,) != week.team(0, "bed")

    (away,) = week.team(4, "up")
    before = week.stored().plan
    desk.store.edit(week.id, "Leave", leave(away, 4, 5))
    desk.page.reload()
    desk.sees("The plan of Friday and Saturday is out of date.")
    week.solve("Repair the week")
    desk.sees("to tell")
    assert (week.team(1, "up"), away in week.team(4, "up")) == ((late,), False)
    desk.press("Undo")
    week.badges("Out of date").to_have_count(2)
    assert week.stored().plan == before
    desk.press("Redo")

    desk.press("Next week")
    week.solve("Plan the week")
    assert late in week.stored(7).day_on(on(7)).patient["P"].usual_workers


def test_a_date_that_is_planned_alone_keeps_the_rest_of_its_week(desk):
    only_one = replace(AGENCY, workers=AGENCY.workers[:1], cares=AGENCY.cares[:2])
    week = WeekDesk(desk, only_one)
    desk.store.prefer("time_limit", 1)
    for days, planned in ((0, "2 of 2"), (1, "1 of 2")):
        week.open(days)
        desk.press("Plan the day")
        desk.sees(planned)
        desk.go("Week")
    assert list(week.stored().plan.days[on(1)].starts()) == ["bed"]
    week.badges("Breaks").to_have_count(0)


def test_a_new_week_has_a_rest_and_an_aim_and_its_past_is_left_alone(desk):
    desk.page.goto(desk.address_of(small_day(care("C")), "week"))
    desk.press("Make a week from the open day")
    desk.sees("At least 11 h 00 of rest between working days.")
    desk.press("Options")
    desk.pick("Aim", "Familiar faces")
    desk.fill("Rest (hours)", "9")
    desk.page.keyboard.press("Enter")
    desk.sees("At least 9 h 00 of rest")
    desk.page.keyboard.press("Escape")
    assert aim_of(desk.stored.day).name == "Familiar faces"
    desk.press("Week before")
    desk.sees("This week is past")
    expect(desk.page.get_by_role("button", name="Plan the week")).to_be_disabled()
