import datetime
from dataclasses import replace
from functools import partial

import pytest

import hhc_core as hhc
from hhc_core.model.editing.edits import add_row, change_row, delete_row
from hhc_core.model.tables import Absence, Shift
from hhc_core.model.week.from_now_on import from_now_on
from hhc_core.store.store import Store
from hhc_core.store.weeks import Weeks
from tests.days import QUICK, care, pause, rule, small_day, worker


def on(days):
    """Days after a Monday that is always ahead, since past days do not follow their week."""
    return datetime.date(2100, 1, 4) + datetime.timedelta(days)


WEEK = small_day(
    care("dose", "08:00-09:00"),
    care("wash", "12:00-14:00", weekdays=(0, 2)),
    care("physio", patient="Q", weekdays=(0, 3), repeats="fortnightly", first_date=on(0)),
    care("once", patient="Q", first_date=on(1), last_date=on(1)),
    constraints=(rule("gap", "dose", "wash", min_minutes=240),),
    pauses=(pause("lunch", "A", "11:00-12:00", weekdays=(0,)),),
    shifts=(Shift(id="s", worker="B", shift_start=420, shift_end=720, weekdays=(0, 1)),),
    absences=(Absence(id="ward", who="P", first_date=on(4), last_date=on(5)),),
)


def cares_on(week, days):
    return [care.id for care in hhc.day_on(week, on(days)).active_cares]


def changing(table, id, **cells):
    def change(day):
        row = next(row for row in getattr(day, table) if row.id == id)
        return change_row(day, table, row, replace(row, **cells))

    return change


def test_each_date_gives_its_day():
    assert [cares_on(WEEK, days) for days in (0, 1, 3, 4, 7, 10, 14)] == [
        ["dose", "wash", "physio"],
        ["dose", "once"],
        ["dose", "physio"],
        [],
        ["dose", "wash"],
        ["dose"],
        ["dose", "wash", "physio"],
    ]
    monday, wednesday = hhc.day_on(WEEK, on(0)), hhc.day_on(WEEK, on(2))
    assert [(w.id, w.shift_end) for w in monday.on_duty] == [("A", 1080), ("B", 720)]
    assert ([w.id for w in wednesday.on_duty], wednesday.pauses) == (["A"], ())
    assert [len(hhc.day_on(WEEK, on(days)).constraints) for days in (0, 1)] == [1, 0]


def test_a_week_is_never_planned_as_if_it_were_a_day():
    with pytest.raises(hhc.InputError, match="standing week"):
        hhc.solve(WEEK, QUICK)


@pytest.mark.parametrize(
    "change",
    [
        changing("cares", "dose", duration=20),
        changing("cares", "physio", latest_start=700),
        changing("pauses", "lunch", duration=45),
        changing("workers", "A", shift_end=900),
        changing("workers", "B", shift_start=400),
        changing("workers", "A", active=False),
        partial(add_row, table="cares", row=care("new", patient="Q")),
        lambda day: delete_row(day, "cares", day.care["wash"]),
    ],
)
def test_from_now_on_changes_this_date_and_later_ones_alone(change):
    before = hhc.day_on(WEEK, on(14))
    week = from_now_on(WEEK, on(14), before, change(before))
    assert all(hhc.day_on(week, on(days)) == hhc.day_on(WEEK, on(days)) for days in range(14))
    for days in (14, 28):
        assert hhc.day_on(week, on(days)) == change(hhc.day_on(WEEK, on(days)))


def test_a_rule_edited_on_a_day_with_some_of_its_cares_keeps_the_others():
    week = replace(WEEK, constraints=(rule("no_overlap", "dose", "wash", "once"),))
    before = hhc.day_on(week, on(0))
    after = replace(before, constraints=(replace(before.constraints[0], active=False),))
    assert from_now_on(week, on(0), before, after).constraints == (
        replace(week.constraints[0], active=False),
    )


def test_from_now_on_reaches_changes_that_were_set_for_later():
    week = WEEK
    for days, cells in ((14, {"shift_start": 400}), (7, {"shift_end": 800})):
        before = hhc.day_on(week, on(days))
        week = from_now_on(week, on(days), before, changing("workers", "B", **cells)(before))
    shifts = [hhc.day_on(week, on(days)).worker["B"] for days in (0, 7, 14)]
    assert [(b.shift_start, b.shift_end) for b in shifts] == [(420, 720), (420, 800), (400, 800)]


def test_people_join_and_leave_from_now_on():
    before = hhc.day_on(WEEK, on(7))
    after = add_row(delete_row(before, "patients", before.patient["P"]), "workers", worker("C"))
    week = from_now_on(WEEK, on(7), before, after)
    assert (cares_on(week, 6), cares_on(week, 14)) == (["dose"], ["physio"])
    assert [hhc.day_on(week, on(days)).worker["C"].active for days in (6, 8)] == [False, True]


@pytest.fixture
def stored(tmp_path):
    store = Store(tmp_path)
    return store, Weeks(store), store.create("Week", WEEK, "Made")


def test_a_day_follows_its_week_and_keeps_its_own_edits(stored):
    store, weeks, week = stored
    monday, tuesday = weeks.open_day(week, on(0)), weeks.open_day(week, on(1))
    store.edit(monday, "Own", changing("cares", "dose", duration=10))
    store.edit(monday, "Own", partial(add_row, table="cares", row=care("X", duration=11)))
    store.edit(week, "Standing", changing("cares", "dose", notes="Fridge"))
    store.edit(week, "Standing", partial(add_row, table="cares", row=care("X", duration=22)))
    weeks.edit_from_now_on(
        store.load(tuesday).entry, "Later", changing("cares", "dose", priority=1)
    )
    days = [store.load(weeks.open_day(week, on(days))).day for days in (0, 1, 2)]
    assert [
        (d.care["dose"].duration, d.care["dose"].priority, d.care["dose"].notes) for d in days
    ] == [
        (10, 2, "Fridge"),
        (30, 1, "Fridge"),
        (30, 1, "Fridge"),
    ]
    assert {11, 22} < {care.duration for care in days[0].cares}
