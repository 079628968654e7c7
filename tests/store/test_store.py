import sqlite3
from contextlib import closing
from dataclasses import replace
from functools import partial

import pytest

import hhc_core as hhc
from hhc_core.model.editing.differences import rebased
from hhc_core.model.editing.edits import change_row
from hhc_core.store.store import Store
from tests.days import HOSTILE, QUICK, random_day, sample

DAY = sample("small_day")


def renaming(patient, name, seen=DAY):
    return lambda day: change_row(
        day, "patients", seen.patient[patient], replace(seen.patient[patient], name=name)
    )


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path)


@pytest.mark.parametrize("seed", range(5))
def test_a_day_and_its_plan_outlive_a_restart(store, tmp_path, seed):
    day = random_day(seed, cares=8)
    day_id, plan = store.create(HOSTILE, day, "Made"), hhc.solve(day, QUICK)
    store.keep_plan(day_id, "Planned", day, plan)
    stored = Store(tmp_path).load(day_id)
    assert (stored.entry.name, stored.day, stored.plan, stored.entry.is_stale) == (
        HOSTILE,
        day,
        plan,
        False,
    )


def test_an_edit_dates_the_plan_and_undo_and_redo_retrace_it(store):
    day_id = store.create("Day", DAY, "Made")
    store.keep_plan(day_id, "Planned", DAY, hhc.solve(DAY, QUICK))
    store.edit(day_id, "Renamed", renaming("P1", "New"))
    assert (store.load(day_id).entry.is_stale, store.load(day_id).planned_day) == (True, DAY)
    store.undo(store.load(day_id).entry)
    assert (store.load(day_id).entry.is_stale, store.load(day_id).redoes) == (False, "Renamed")
    store.redo(store.load(day_id).entry)
    assert store.load(day_id).day.patient["P1"].name == "New"


def test_two_tabs_keep_both_rows_and_never_overwrite_one(store):
    day_id = store.create("Day", DAY, "Made")
    seen = store.load(day_id).entry
    store.edit(day_id, "One", renaming("P1", "One"))
    store.edit(day_id, "Two", renaming("P2", "Two"))
    with pytest.raises(hhc.InputError, match="changed or deleted elsewhere"):
        store.edit(day_id, "Clash", renaming("P1", "Clash"))
    with pytest.raises(hhc.InputError, match="just changed"):
        store.undo(seen)
    assert [patient.name for patient in store.load(day_id).day.patients[:2]] == ["One", "Two"]


def test_deleting_a_day_takes_its_scenarios_and_spares_what_others_share(store, tmp_path):
    kept, doomed = store.create("Kept", DAY, "Made"), store.create("Doomed", DAY, "Made")
    scenario = store.create("Scenario", DAY, "Branched", scenario_of=store.load(doomed).entry)
    store.delete(doomed)
    assert not store.has(scenario)
    assert Store(tmp_path).load(kept).day == DAY


def test_a_store_of_a_newer_release_is_refused_untouched(store, tmp_path):
    with closing(sqlite3.connect(tmp_path / "store.sqlite")) as connection:
        connection.execute("PRAGMA user_version = 999")
    before = (tmp_path / "store.sqlite").read_bytes()
    with pytest.raises(hhc.InputError, match="newer release"):
        Store(tmp_path)
    assert (tmp_path / "store.sqlite").read_bytes() == before


def test_a_new_id_reaches_the_plan_its_pins_and_its_repair(store):
    day_id = store.create("Day", DAY, "Made")
    plan = replace(hhc.solve(DAY, QUICK), pins=hhc.Pins(route_of=frozenset({"W4"})))
    store.keep_plan(
        day_id,
        "Repaired",
        DAY,
        hhc.replan(DAY, plan, 600, absent=["W2"], cancelled=["C11"], options=QUICK),
    )
    for table, old in (
        ("workers", "W2"),
        ("workers", "W4"),
        ("cares", "C11"),
        ("patients", "P3"),
        ("pauses", "lunch1"),
    ):
        row = next(row for row in getattr(store.load(day_id).day, table) if row.id == old)
        change = partial(change_row, table=table, old=row, new=replace(row, id=f"new {old}"))
        store.edit(day_id, "Renamed", change, (table, old, f"new {old}"))
    stored = store.load(day_id)
    assert (stored.plan.repair.absent, stored.plan.pins.route_of) == (("new W2",), {"new W4"})
    assert not stored.entry.is_stale
    assert hhc.check(stored.day, stored.plan).holds


def test_calls_add_up_until_everyone_has_been_told(store):
    day_id, plan = store.create("Day", DAY, "Made"), hhc.solve(DAY, QUICK)
    repaired = hhc.replan(DAY, plan, 600, absent=["W4"], options=QUICK)
    for kept in (plan, repaired, hhc.move(DAY, repaired, "C14", "W1", 850)):
        store.keep_plan(day_id, "Changed", DAY, kept)
    assert store.load(day_id).earlier_plan == plan
    store.mark_told(store.load(day_id).entry)
    assert store.load(day_id).earlier_plan is None


def test_a_scenario_is_brought_up_to_date_with_its_base(store):
    base = store.create("Day", DAY, "Made")
    scenario = store.create(
        "What if", renaming("P1", "Mine")(DAY), "Branched", store.load(base).entry
    )
    store.edit(base, "Edited", renaming("P2", "Theirs"))
    store.rebase(store.load(scenario).entry, store.load(base).entry, rebased)
    assert [patient.name for patient in store.load(scenario).day.patients[:2]] == ["Mine", "Theirs"]
    assert store.load(scenario).entry.branched_at == store.load(base).entry.revision
