"""A week's plan in the store. Its dates are planned one by one here: the store does not mind."""

import datetime
import shutil
from dataclasses import replace
from functools import partial

import pytest

import hhc_core as hhc
from hhc_core.folders import data_folder
from hhc_core.model.editing.edits import add_row, delete_row
from hhc_core.model.plan import Pins
from hhc_core.model.tables import Absence, Patient
from hhc_core.model.week.whole import WeekPlan
from hhc_core.store import backups, erasure
from hhc_core.store.database import STORE_FILE
from hhc_core.store.store import Store
from hhc_core.store.weeks import Weeks
from tests.days import QUICK, care, small_day, worker
from tests.model.test_week import changing, on
from tests.store.test_nothing_lost import FORMATS, all_that_is_stored

AT_ONCE = replace(QUICK, iterations=0)
STANDING = small_day(
    care("dose", "08:00-09:00"),
    care("shower", "10:00-12:00", patient="Q", times_a_week=2, min_days_apart=2),
    patients=(Patient(id="P", x=10, y=0), Patient(id="Q", name="Quentin Unique", x=0, y=20)),
    workers=(worker("A", contract_hours=14), worker("B")),
)


def at(days, hour=0):
    return datetime.datetime.combine(on(days), datetime.time(hour))


def plan_of(week, showers):
    chosen = {date: {"shower"} if date.weekday() in showers else () for date in week.days}
    return WeekPlan(days={d: hhc.solve(week.day_with(d, chosen[d]), AT_ONCE) for d in week.days})


class Agency:
    def __init__(self, folder):
        self.store = Store(folder)
        self.weeks, self.id = Weeks(self.store), self.store.create("Week", STANDING, "Made")

    def week(self, days=0):
        return self.weeks.load(self.id, on(days))

    def plan(self, showers=(4, 6), days=0):
        seen = self.week(days)
        return self.weeks.keep(seen, "Planned", seen.to_plan(), plan_of(seen.to_plan(), showers))

    def date(self, days):
        return self.store.load(self.weeks.open_day(self.id, on(days)))

    def edit(self, change):
        self.store.edit(self.id, "Edited", change)

    def showers(self):
        week = self.week()
        return [n for n in range(7) if "shower" in {c.id for c in week.day_on(on(n)).active_cares}]

    def state(self):
        return [(own.day, own.plan) for own in map(self.date, range(7))]

    def stale(self):
        return [n for n in range(7) if self.date(n).entry.is_stale]


@pytest.fixture
def agency(tmp_path):
    return Agency(tmp_path)


def leave(who, first, last):
    away = Absence(id="away", who=who, first_date=on(first), last_date=on(last))
    return partial(add_row, table="absences", row=away)


def test_each_open_date_has_its_own_edits_and_every_movable_visit(agency):
    agency.store.edit(agency.date(1).entry.id, "Own", changing("cares", "dose", duration=10))
    week = agency.week().to_plan()
    assert [day.care["dose"].duration for day in week.days.values()] == [30, 10, *[30] * 5]
    assert all("shower" in day.care for day in week.days.values())
    assert list(agency.weeks.days(agency.id)) == [on(1)]  # Looking stores nothing.


def test_the_chosen_dates_outlast_changes_of_the_standing_week(agency):
    assert agency.showers() != [4, 6]
    assert (agency.plan(), agency.showers(), agency.stale()) == ([], [4, 6], [])
    agency.edit(leave("B", 1, 1))
    assert (agency.showers(), agency.stale()) == ([4, 6], [1])
    agency.edit(changing("cares", "shower", times_a_week=3))
    assert len(showers := agency.showers()) == 3
    assert showers[0] <= 2
    agency.edit(changing("cares", "shower", times_a_week=2, weekdays=(2, 3, 4)))
    assert agency.showers() == [2, 4]


def test_a_visit_that_one_date_cancels_is_not_made_up_for(agency):
    agency.plan()
    friday = agency.date(4)
    cancel = partial(delete_row, table="cares", row=friday.day.care["shower"])
    agency.store.edit(friday.entry.id, "Cancelled", cancel)
    for _ in range(2):
        week = agency.week().to_plan()
        assert (week.movable["shower"].times, "shower" in week.days[on(4)].care) == (1, False)
        agency.plan(showers=(6,))
    agency.edit(leave("B", 1, 1))
    assert (agency.showers(), agency.stale()) == ([6], [1])


def test_what_is_past_or_under_way_is_kept_with_the_day_that_it_was_planned_for(agency):
    for days in (-21, -14, -7, 0, 7):
        agency.plan(days=days)
    friday = agency.date(4)
    repaired = hhc.replan(friday.day, friday.plan, 400, options=QUICK)
    agency.store.keep_plan(friday.entry.id, "Repaired", friday.day, repaired)
    agency.edit(changing("cares", "dose", duration=45))
    for hour, open_ones in ((7, [2, 3, 5, 6]), (10, [3, 5, 6])):
        week = Weeks(agency.store, at(2, hour)).load(agency.id, on(0)).to_plan()
        assert list(week.days) == [on(n) for n in open_ones]
        assert sorted(week.kept) == [on(n) for n in range(-14, 8) if n not in open_ones]
    assert {day.care["dose"].duration for day, _ in week.kept.values()} == {30}
    assert {day.care["dose"].duration for day in week.days.values()} == {45}
    assert list(agency.week().to_plan(since=on(5)).days) == [on(5), on(6)]


def test_past_dates_with_no_plan_take_their_share_of_the_week_with_them(agency):
    first = agency.showers()[0]
    week = Weeks(agency.store, at(first + 1)).load(agency.id, on(0)).to_plan()
    assert (week.kept, week.movable["shower"].times) == ({}, 1)
    assert week.contract_minutes["A"] == pytest.approx(120 * (6 - first))


def test_whoever_came_in_the_two_weeks_before_is_familiar(agency):
    agency.edit(changing("cares", "dose", worker=("B",)))
    agency.plan()
    faces = [agency.week(n).to_plan().days[on(n)].patient["P"].usual_workers for n in (6, 20, 21)]
    assert faces == [(), ("B",), ()]


def test_a_date_that_changed_meanwhile_loses_nothing(agency):
    agency.plan()
    seen = agency.week()
    monday, tuesday = agency.date(0), agency.date(1)
    agency.store.edit(monday.entry.id, "Own", changing("cares", "dose", duration=10))
    pinned = replace(tuesday.plan, pins=Pins(time_of=frozenset({"dose"})))
    agency.store.keep_plan(tuesday.entry.id, "Pinned", tuesday.day, pinned)
    agency.edit(leave("B", 2, 2))
    agency.week()
    plan = plan_of(seen.to_plan(), (0, 2))
    assert agency.weeks.keep(seen, "Planned", seen.to_plan(), plan) == [on(1)]
    assert (agency.showers(), agency.stale(), agency.date(1).plan) == ([0, 2], [0, 2], pinned)
    assert agency.date(0).day.care["dose"].duration == 10
    assert not agency.date(2).day.worker["B"].active


def test_a_week_is_kept_whole_or_not_at_all(agency, monkeypatch):
    before, append = agency.state(), Store.append

    def fail_on_sunday(store, connection, day_id, *more):
        if day_id == sunday:
            raise OSError
        return append(store, connection, day_id, *more)

    sunday = agency.date(6).entry.id
    monkeypatch.setattr(Store, "append", fail_on_sunday)
    with pytest.raises(OSError, match=r"^$"):
        agency.plan()
    assert (agency.state(), agency.store.load(agency.id).undoes) == (before, "")


@pytest.mark.parametrize("is_from_a_date", [False, True])
def test_one_undo_takes_back_a_planning_and_one_redo_makes_it_again(agency, is_from_a_date):
    def entry():
        return (agency.date(3) if is_from_a_date else agency.store.load(agency.id)).entry

    before, offered = agency.state(), agency.week().to_plan()
    agency.plan()
    after = agency.state()
    assert (agency.weeks.undo(entry()), agency.state()) == ([], before)
    assert agency.week().to_plan() == offered
    assert (agency.weeks.redo(entry()), agency.state()) == ([], after)


def test_undo_and_redo_go_through_plans_and_edits_of_the_week_in_turn(agency):
    states = [agency.state()]
    for act in (agency.plan, lambda: agency.edit(leave("A", 1, 2)), lambda: agency.plan((0, 2))):
        act()
        states.append(agency.state())
    assert agency.weeks.replaced_plans(agency.week().entry)[on(0)] == states[1][0]
    for step, expected in ((agency.weeks.undo, states[-2::-1]), (agency.weeks.redo, states[1:])):
        for state in expected:
            assert (step(agency.store.load(agency.id).entry), agency.state()) == ([], state)


def test_undo_leaves_alone_a_date_that_is_past_or_has_changed_since(agency):
    agency.plan()
    agency.store.edit(agency.date(3).entry.id, "Own", changing("cares", "dose", duration=10))
    assert Weeks(agency.store, at(1)).undo(agency.week().entry) == [on(0), on(3)]
    assert list(agency.week().plan.days) == [on(0), on(3)]


def test_an_answer_is_kept_with_its_edit_of_the_standing_week(agency):
    agency.plan()
    before, seen = agency.state(), agency.week()
    week = replace(seen, standing=leave("A", 0, 6)(STANDING)).to_plan()
    agency.weeks.keep(seen, "Gave leave", week, plan_of(week, (4, 6)))
    assert (agency.week().standing, agency.stale()) == (week.standing, [])
    with pytest.raises(hhc.InputError, match="has just changed"):
        agency.weeks.keep(seen, "Gave leave", week, plan_of(week, (4, 6)))
    agency.weeks.undo(agency.week().entry)
    assert (agency.week().standing, agency.state()) == (STANDING, before)


def test_a_planned_week_is_backed_up_erased_and_purged():
    agency = Agency(folder := data_folder())
    before = agency.state()
    agency.plan()
    backup = backups.backup_bytes(agency.store)
    quentin = [person for person in erasure.people(agency.store) if "Quentin" in person.label]
    erasure.erase(agency.store, quentin)
    assert b"Quentin" not in all_that_is_stored(agency.store)
    assert (agency.showers(), agency.stale(), len(agency.week().plan.days)) == ([], [], 7)
    assert erasure.purge(agency.store, on(3)) == 3
    assert (agency.weeks.undo(agency.week().entry), agency.week().plan.days) == ([], {})
    backups.restore(folder, "backup", backup)
    assert (agency.weeks.undo(agency.week().entry), agency.state()) == ([], before)


@pytest.mark.parametrize("mondays", [(0, 7), (7, 0)])
def test_a_visit_between_two_planned_weeks_goes_with_the_night_shift(agency, mondays):
    def held_by():
        days = {n: agency.date(n).planned_day for n in (6, 7)}
        return [n for n, day in days.items() if "turn" in day.care]

    night = worker("N", "22:00-23:00")
    agency.edit(partial(add_row, table="workers", row=night))
    agency.edit(partial(add_row, table="cares", row=care("turn", "02:00-02:30", weekdays=(0,))))
    for shift_end, holder in ((23 * 60, 7), (30 * 60, 6), (23 * 60, 7)):
        agency.edit(changing("workers", "N", shift_end=shift_end))
        for monday in mondays:
            agency.week(monday)
        assert len(agency.week(7).cautions()) == (holder == 6)
        for monday in mondays:
            agency.plan(days=monday)
        assert (held_by(), agency.week(7).cautions()) == ([holder], [])


def test_a_night_visit_reaches_the_monday_that_an_earlier_release_stored(tmp_path):
    """That store has a visit at 02:00 on Tuesdays, a night shift, and a Monday and a Friday."""
    shutil.copy(FORMATS / "store-2-nights.sqlite", tmp_path / STORE_FILE)
    weeks, monday = Weeks(Store(tmp_path)), datetime.date(2100, 1, 4)
    assert [entry.is_behind for entry in weeks.days(1).values()] == [True, False]
    week = weeks.load(1, monday)
    assert ["turn" in week.day_on(date).care for date in week.dates[:2]] == [True, False]
