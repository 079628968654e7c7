import datetime
import logging
import os
import shutil
import sqlite3
import subprocess
import sys
import time
import zlib
from contextlib import closing
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.cli import main
from hhc_core.dashboard.runtime import jobs, process_pool
from hhc_core.dashboard.runtime.logs import keep_data_out_of_logs
from hhc_core.export.sheets import route_sheets
from hhc_core.folders import data_folder
from hhc_core.model.editing.edits import change_row
from hhc_core.model.editing.erasing import Eraser
from hhc_core.model.tables import Patient
from hhc_core.store import erasure
from hhc_core.store.database import SCHEMA_VERSION, STORE_FILE
from hhc_core.store.store import Store
from hhc_core.store.weeks import Weeks
from tests.days import QUICK, ROOT, sample, small_day

DAY = sample("small_day")
FORMATS = ROOT / "tests" / "formats"
SPOILERS = (
    f"PRAGMA user_version = {SCHEMA_VERSION + 1}",
    "DELETE FROM blobs WHERE id = 1",
    "UPDATE days SET head = 99",
    "UPDATE revisions SET made_at = 'x'",
)
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="It forks, or sets a limit.")


@pytest.fixture
def store():
    return Store(data_folder())


def editing(patient, **cells):
    return lambda day: change_row(
        day, "patients", day.patient[patient], replace(day.patient[patient], **cells)
    )


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@linux_only
def test_every_confirmed_change_survives_200_kills(tmp_path):
    command = [sys.executable, "-m", "tests.store.kills", tmp_path, "200"]
    confirmed, within_a_write = subprocess.run(
        command, cwd=ROOT, stdout=subprocess.PIPE, check=True
    ).stdout.split()
    assert min(int(confirmed), int(within_a_write)) > 0


@linux_only
def test_a_full_disk_gives_a_message_and_keeps_the_old_state(store):
    import resource

    day_id, usual = store.create("Day", DAY, "Made"), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (store.database.path.stat().st_size, usual[1]))
    try:
        with pytest.raises(hhc.InputError, match="nothing was changed"):
            store.edit(day_id, "Large", editing("P1", notes=os.urandom(15_000).hex()))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    assert Store(data_folder()).load(day_id).day == DAY


def test_a_crashed_solve_keeps_its_best_plan_and_others_wait_their_turn(monkeypatch):
    monkeypatch.setattr(jobs, "_cores", jobs.threading.Semaphore(1))
    day, plans = sample("agency_day"), []
    for number, options in ((1, hhc.Options(time_limit=600)), (2, QUICK)):
        jobs.start(number, "", 1, lambda job, o=options: plans.append(job.solve(day, o, None)))
        first = jobs.running(1)
        until(lambda job=first: job.history and job.history[-1].left_out == 0)
    until(lambda: jobs.running(2).is_waiting)
    process_pool._busy[0].process.kill()
    until(lambda: jobs.finished(2))
    process_pool.end_all()
    assert "best plan so far is kept" in str(first.error)
    assert ([hhc.check(day, plan).holds for plan in plans], plans[0].complete) == (
        [True] * 2,
        "found",
    )


def test_a_backup_restores_everything_even_over_a_damaged_store(store, tmp_path):
    day_id = store.by("ann@example.org").create("Day", DAY, "Made")
    (tmp_path / "b.sqlite").touch(0o644)
    assert main(["backup", "--out", str(tmp_path / "b.sqlite")]) == 0
    store.edit(day_id, "Later", editing("P1", name="Later"))
    assert main(["restore", str(tmp_path / "b.sqlite")]) == 0
    Store(data_folder()).edit(day_id, "Other", editing("P1", name="Other"))
    assert store.load(day_id).day.patients[0].name == "Other"
    store.database.path.write_bytes(b"ruined" * 1000)
    assert main(["restore", str(tmp_path / "b.sqlite")]) == 0
    assert len(list(data_folder().glob("before-restore-*"))) == 2
    assert (store.load(day_id).day, store.history(day_id)[0].author) == (DAY, "ann@example.org")
    assert [
        path.stat().st_mode & 0o077
        for path in (data_folder(), store.database.path, tmp_path / "b.sqlite")
    ] == [0] * 3


@pytest.mark.parametrize("kind", ["empty", "cut off", *SPOILERS])
def test_a_bad_backup_changes_nothing(store, tmp_path, kind):
    store.create("Day", DAY, "Made")
    before, path = store.database.path.read_bytes(), tmp_path / "b.sqlite"
    path.write_bytes({"empty": b"", "cut off": before[:-3000]}.get(kind, before))
    if kind in SPOILERS:
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(kind)
    assert (main(["restore", str(path)]), store.database.path.read_bytes()) == (2, before)


@pytest.mark.parametrize("version", range(1, SCHEMA_VERSION + 1))
def test_a_store_of_each_version_opens_whole(tmp_path, version):
    shutil.copy(FORMATS / f"store-{version}.sqlite", tmp_path / STORE_FILE)
    store = Store(tmp_path)
    stored = store.load(1)
    assert (stored.day.patients[0].name, len(stored.day.cares), len(store.entries(1))) == (
        "Edited",
        14,
        1,
    )
    assert (hhc.check(stored.planned_day, stored.plan).holds, stored.plan.repair.absent) == (
        True,
        ("W2",),
    )
    store.undo(stored.entry)
    assert store.load(1).day == stored.planned_day


@pytest.mark.parametrize("path", sorted(FORMATS.glob("plan-*.json")), ids=lambda path: path.name)
def test_a_plan_file_of_each_version_still_holds(tmp_path, path):
    shutil.copy(FORMATS / "store-1.sqlite", tmp_path / STORE_FILE)
    assert hhc.check(Store(tmp_path).load(1).planned_day, hhc.read_plan(path)).holds


def all_that_is_stored(store):
    with store.database.reading() as connection:
        blobs = [zlib.decompress(row[0]) for row in connection.execute("SELECT content FROM blobs")]
    return b"".join([*blobs, *(path.read_bytes() for path in data_folder().iterdir())])


def test_an_erased_patient_is_in_no_day_revision_or_plan(store):
    gone = DAY.patient["P1"]
    day = editing("P2", notes=f"Neighbour of {gone.name}")(DAY)
    first, week = (
        store.create(gone.name, day, "Made"),
        store.create("Week", day, "Made", is_week=True),
    )
    store.keep_plan(first, f"Moved {gone.name}", day, plan := hhc.solve(day, QUICK))
    store.keep_plan(
        first, "Repaired", day, hhc.replan(day, plan, 490, absent=["W1"], options=QUICK)
    )
    store.edit(first, "Renamed", editing("P1", name="Odette Married"))
    store.undo(store.load(first).entry)
    dated = Weeks(store).open_day(week, datetime.date(2100, 1, 1))
    other = store.create(
        "Other", editing("P1", name="Stranger", address="Far", lat=47.5)(DAY), "Made"
    )
    secrets = [text.encode() for text in (gone.name, "Odette Married", gone.phone, repr(gone.lat))]
    store.edit(other, "Own phone", editing("P1", phone="1"))
    assert all(secret in all_that_is_stored(store) for secret in secrets)
    assert main(["erase", "P1", "--yes"]) == 2  # Two patients have that id.
    assert main(["erase", "odette married", "--yes"]) == 0
    assert [
        secret for secret in secrets if secret in all_that_is_stored(store) and secret != secrets[2]
    ] == []
    for id in (first, week, dated):
        assert store.load(id).day.patient["P2"].notes == "Neighbour of (erased)"
    stored = store.load(first)
    assert (stored.entry.is_stale, hhc.check(stored.day, stored.plan).figures.planned > 5) == (
        False,
        True,
    )
    assert store.load(other).day.patient["P1"].name == "Stranger"


def home(*people):
    return small_day(
        patients=tuple(Patient(id=id, name=name, address="Oak House") for id, name in people)
    )


@pytest.mark.parametrize(
    ("days", "count"),
    [
        ([home(("P1", "Ann Lee"), ("P2", "Bob Lee")), home(("P1", "Bob Lee"), ("P2", "Cy"))], 3),
        ([home(("P1", "John Smith"), ("P2", "John Smith"))], 2),
        ([small_day(patients=(Patient(id="P1", address=at),)) for at in ("1 A St", "9 B St")], 2),
    ],
)
def test_different_people_are_never_erased_as_one(store, days, count):
    for day in days:
        store.create("Day", day, "Made")
    assert len(erasure.people(store)) == count


@pytest.mark.parametrize(
    ("gone", "note", "left"),
    [
        ({"id": "2", "phone": "-", "address": "unknown"}, "2 - 4 tablets, allergy unknown", None),
        ({"name": "May", "address": "1 Mill Road"}, "He may be behind 1 Mill Road", None),
        ({"name": "王小明"}, "钥匙在王小明家", "钥匙在(erased)家"),
        (
            {"name": "Ann Lee", "phone": "0123 456"},
            "LEE, Ann: 0123456 ann_lee",
            "(erased): (erased) (erased)",
        ),
    ],
)
def test_others_notes_lose_mentions_and_nothing_else(gone, note, left):
    gone, spouse = Patient(**{"id": "P"} | gone), Patient(id="Q", address="1 Mill Road", notes=note)
    day = Eraser([gone]).day(small_day(patients=(gone, spouse)))
    assert day.patients == (replace(spouse, notes=left or note),)


def test_old_days_are_purged_and_weeks_stay(store):
    for name, year in (("Old", 2020), ("New", 2100)):
        store.create(
            name,
            replace(DAY, settings=replace(DAY.settings, date=datetime.date(year, 1, 1))),
            "Made",
        )
    store.create("Week", DAY, "Made", is_week=True)
    assert (main(["purge", "--before", "2099-01-01"]), len(store.entries())) == (0, 3)
    assert erasure.purge(store, datetime.date(2099, 1, 1)) == 1
    assert [entry.name for entry in store.entries()] == ["Week", "New"]


def test_a_log_has_an_errors_place_and_not_its_message(caplog):
    usual = logging.getLogRecordFactory()
    keep_data_out_of_logs.__wrapped__()
    try:
        DAY.patient[DAY.patients[0].name]
    except KeyError as error:
        logging.getLogger("any.library").exception("Failed: %s", error)
    logging.setLogRecordFactory(usual)
    assert (DAY.patients[0].name in caplog.text, "test_nothing_lost.py" in caplog.text) == (
        False,
        True,
    )


def test_route_sheets_keep_the_codes_that_an_earlier_release_printed(tmp_path):
    shutil.copy(FORMATS / "store-2.sqlite", tmp_path / STORE_FILE)
    stored = Store(tmp_path).load(1)
    sheets = route_sheets(stored.planned_day, stored.plan)
    codes = [sheet.code for sheet in sheets.sheets]
    assert (sheets.revision, codes) == ("6FA2DA", ["6DD9", "FC64", "7D00", "BFB7"])
