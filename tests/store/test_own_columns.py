"""A user's own columns, whose names came to mean something after they were stored."""

import datetime
import shutil
import sqlite3
from collections import Counter
from contextlib import closing
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.files.day_file import day_bytes, parse_day
from hhc_core.files.sheets import read_sheets
from hhc_core.files.template import template_bytes
from hhc_core.model.editing.own_columns import start_using, usable_columns
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import TABLES, Settings
from hhc_core.store.backups import restore
from hhc_core.store.database import SCHEMA_VERSION, STORE_FILE
from hhc_core.store.store import Store
from hhc_core.store.weeks import Weeks
from tests.days import ROOT, care, small_day, worker

# A planned day with an undone edit, a standing week, and that week's planned Monday.
OLD_STORE = ROOT / "tests" / "formats" / "store-2-own-columns.sqlite"
DAY, WEEK, MONDAY = 1, 2, 3
ROW_TYPES = {**TABLES, "settings": Settings}


@pytest.fixture(params=["opened", "restored"])
def store(request, tmp_path):
    if request.param == "opened":
        shutil.copy(OLD_STORE, tmp_path / STORE_FILE)
    else:
        restore(tmp_path, "backup", OLD_STORE.read_bytes())
    return Store(tmp_path)


def assert_whole_and_without_effect(day):
    assert [dict(w.extra) for w in day.workers] == [
        {"hourly_pay (own)": "£13/h", "Max work (hours) (own)": "7.5"},
        {"hourly_pay (own)": "13", "hourly_pay! (own)": "old"},
        {"hourly_pay (own)": "band 3"},
    ]
    assert day.cares[0].extra == (("Preferred start (own)", "09:15"),)
    assert day.settings.extra == (("Break after (own)", "360"), ("currency (own)", "pounds"))
    assert {(w.hourly_pay, w.max_work) for w in day.workers} == {(0, None)}
    assert day.cares[0].preferred_start is None
    assert replace(day.settings, extra=(), date=None) == Settings(late_weight=4)


def read(workers, settings="name,value"):
    tables = {
        "patients": "id,x,y\nP,1,1",
        "cares": "id,patient,skills,duration,earliest_start,latest_start\nC,P,any,30,9:00,10:00",
        "workers": "\n".join(
            f"{start},{line}"
            for start, line in zip(
                ("id,shift_start,shift_end", "A,8:00,16:00", "B,8:00,16:00"), workers, strict=False
            )
        ),
        "settings": settings,
    }
    return parse_day([(f"{name}.csv", text.encode()) for name, text in tables.items()])


def test_a_new_column_says_since_when_it_exists():
    """Give it a new version of the store as its `since`, and count it here."""
    versions = Counter(c.since for row_type in ROW_TYPES.values() for c in columns_of(row_type))
    assert versions == {0: 105, 3: 28}
    assert max(versions) <= SCHEMA_VERSION


@pytest.mark.parametrize("day_id", [DAY, MONDAY])
def test_a_stored_plan_stays_current_and_costs_the_same(store, day_id):
    store.edit(day_id, "Nothing", lambda day: replace(day))
    stored = store.load(day_id)
    assert_whole_and_without_effect(stored.day)
    assert (stored.entry.is_stale, stored.entry.is_behind) == (False, False)
    assert hhc.check(stored.day, stored.plan).figures.cost == 20


def test_the_history_and_the_week_keep_them_without_effect(store):
    store.redo(store.load(DAY).entry)
    assert store.load(DAY).day.patients[0].name == "Pat"
    for revision in store.history(DAY):
        store.restore(DAY, revision.id)
        assert_whole_and_without_effect(store.load(DAY).day)
    later = Weeks(store).open_day(WEEK, datetime.date(2099, 1, 12))
    assert_whole_and_without_effect(store.load(later).day)


def test_a_damaged_day_does_not_keep_the_others_from_being_upgraded(tmp_path):
    shutil.copy(OLD_STORE, tmp_path / STORE_FILE)
    with closing(sqlite3.connect(tmp_path / STORE_FILE)) as connection, connection:
        query = "UPDATE blobs SET content = x'00' WHERE id = (SELECT min(tables) FROM revisions)"
        connection.execute(query)
    assert_whole_and_without_effect(Store(tmp_path).load(WEEK).day)


@pytest.mark.parametrize("extension", [".xlsx", ".zip"])
def test_a_download_means_the_same(store, extension):
    day = store.load(DAY).day
    assert parse_day([(f"day{extension}", day_bytes(day, extension))]).day == day


def test_a_namesake_made_by_a_program_is_written_as_the_users_own():
    day = small_day(care("C"), workers=(worker("A", extra=(("hourly_pay", "13"),)),))
    (again,) = parse_day([("day.zip", day_bytes(day, ".zip"))]).day.workers
    assert (again.hourly_pay, again.extra) == (0, (("hourly_pay (own)", "13"),))


def test_what_can_be_read_is_used_once_the_user_chooses(store):
    day = store.load(DAY).day
    for usable in usable_columns(day):
        day = start_using(day, usable.table, usable.header)
    assert [(w.hourly_pay, w.max_work, w.extra) for w in day.workers] == [
        (13, 450, ()),
        (13, None, (("hourly_pay! (own)", "old"),)),
        (0, None, (("hourly_pay (own)", "band 3"),)),
    ]
    assert day.cares[0].preferred_start == 555
    assert day.settings == Settings(late_weight=4, break_after=360, currency="pounds")
    assert not list(usable_columns(day))


def test_a_value_that_is_set_is_not_overwritten():
    own = worker("A", hourly_pay=15, extra=(("hourly_pay (own)", "13"),))
    assert not list(usable_columns(small_day(workers=(own,))))


def test_using_a_column_from_now_on_reaches_the_week(store):
    Weeks(store).edit_from_now_on(
        store.load(MONDAY).entry, "Used", lambda d: start_using(d, "workers", "hourly_pay (own)")
    )
    for day_id in (WEEK, MONDAY):
        first = store.load(day_id).day.workers[0]
        assert (first.hourly_pay, first.extra) == (13, (("Max work (hours) (own)", "7.5"),))


def test_in_a_file_what_cannot_be_read_is_a_warning():
    reading = read(
        ["hourly_pay,Max work (hours)", "£13/h,8", "14,900"], "name,value\nbreak_after,by law"
    )
    assert [(w.hourly_pay, w.max_work, w.extra) for w in reading.day.workers] == [
        (0, 480, (("hourly_pay (own)", "£13/h"),)),
        (14, None, (("Max work (hours) (own)", "900"),)),
    ]
    assert reading.day.settings == Settings(extra=(("break_after (own)", "by law"),))
    assert [(w.table, w.row, w.column) for w in reading.warnings] == [
        ("workers", 2, "hourly_pay"),
        ("workers", 3, "max_work"),
        ("settings", 2, "value"),
    ]


def test_two_namesakes_in_a_file_both_stay_the_users_own():
    (own,) = read(["Hourly pay (£),Hourly pay (€)", "13,15"]).day.workers
    assert (own.hourly_pay, [text for _, text in own.extra]) == (0, ["13", "15"])


def test_a_point_that_may_be_for_thousands_is_questioned():
    reading = read(["day_cost", "1.200", "0.385"])
    assert [w.day_cost for w in reading.day.workers] == [1.2, 0.385]
    assert [(w.row, w.column) for w in reading.warnings] == [(2, "day_cost")]


def test_a_limit_that_looks_like_hours_is_questioned():
    (warning,) = read(["max_work", "8", "480"]).warnings
    assert (warning.row, "Were hours meant?" in warning.message) == (2, True)


def test_a_workbook_has_a_newer_column_where_it_is_used_and_the_template_has_all():
    def newer_headers(content):
        sheets = dict(read_sheets([("day.xlsx", content)], bool, []))
        return {c.header for c in columns_of(TABLES["workers"]) if c.since} & {
            *sheets["workers"][0]
        }

    day = small_day(care("C"), workers=(worker("A", hourly_pay=13),))
    assert newer_headers(day_bytes(day, ".xlsx")) == {"hourly_pay"}
    assert len(newer_headers(template_bytes())) == 11


def test_a_store_that_knew_the_columns_keeps_their_effect(tmp_path):
    shutil.copy(OLD_STORE.with_name("store-3.sqlite"), tmp_path / STORE_FILE)
    day = Store(tmp_path).load(5).day
    assert (day.workers[0].hourly_pay, day.settings.break_after) == (13, 360)
    assert day.workers[0].extra == (("hourly_pay (own)", "£12/h"),)
