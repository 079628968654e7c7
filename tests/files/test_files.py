import io
import json
import math
from dataclasses import replace

import pytest
from openpyxl import load_workbook

import hhc_core as hhc
from hhc_core.files.day_file import day_bytes, parse_day
from hhc_core.files.plan_file import parse_plan, plan_bytes
from hhc_core.files.template import template_bytes
from hhc_core.model.tables import Patient
from tests.days import HOSTILE, QUICK, care, random_day, sample, small_day

CLEAN = {
    "patients.csv": "id,name,x,y\n007,Zoé,1.5,2\n",
    "workers.csv": "id,skills,shift_start,shift_end,x,y\nNA,nurse,22:00,06:00,0,0\n",
    "cares.csv": "id,patient,skills,duration,earliest_start,latest_start\n"
    "C,007,nurse,30,01:00+1,26:00\n",
}


def read(changes=None, encode=str.encode):
    return parse_day([(name, encode(text)) for name, text in (CLEAN | (changes or {})).items()])


def faults(changes):
    with pytest.raises(hhc.InputError) as caught:
        read(changes)
    return [(fault.table, fault.row, fault.column) for fault in caught.value.faults]


def test_ids_stay_text_and_times_pass_midnight():
    day = read().day
    assert (day.patients[0].id, day.workers[0].id) == ("007", "NA")
    assert (day.workers[0].shift_end, day.cares[0].windows) == (30 * 60, [(25 * 60, 26 * 60)])


@pytest.mark.parametrize(
    "encode",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("\n", "\r\n\r\n").encode(),
        lambda text: text.replace(",", ";").replace("1.5", "1,5").encode(),
        lambda text: text.replace(",", "\t").encode(),
        lambda text: text.replace(",", " , ").replace("id", "ID").encode(),
        lambda text: f"My title\n{text}".encode(),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(encode):
    assert read(encode=encode).day == read().day


def test_all_faults_are_reported_at_once_with_their_place():
    assert faults(
        {
            "workers.csv": "id,shift_start,shift_end,x,y\n\n007,8:61,17:00,0,0\n",
            "cares.csv": "id,patient,skills,duration,earliest_start\nC,nobody,any,0,9:00\n",
        }
    ) == [
        ("workers", 3, "shift_start"),
        ("workers", 3, "id"),
        ("cares", 1, "latest_start"),
        ("cares", 2, "duration"),
        ("cares", 2, "patient"),
    ]


def test_a_misspelt_column_is_kept_and_warned_of():
    reading = read({"patients.csv": "id,x,y,baned_workers\n007,1,2,NA\n"})
    assert "Did you mean “banned_workers”?" in str(reading.warnings[0])
    assert reading.day.patients[0].extra == (("baned_workers", "NA"),)


@pytest.mark.parametrize("name", ["day.xlsx", "day.zip", "day.json", "day.pdf"])
@pytest.mark.parametrize("content", [b"", b"PK\x03\x04junk", b"[1]", b"\xff\xfe\x00"])
def test_a_damaged_file_gives_our_own_error(name, content):
    with pytest.raises(hhc.InputError):
        parse_day([(name, content)])


@pytest.mark.parametrize("name", ["day.xlsx", "day.zip", "day"])
@pytest.mark.parametrize("seed", range(8))
def test_a_day_survives_being_written(tmp_path, name, seed):
    day = random_day(seed, cares=8)
    day = replace(
        day, patients=(*day.patients, Patient(id="007", name=HOSTILE, notes="a\nb", phone="+33 1"))
    )
    hhc.write_day(day, tmp_path / name)
    assert hhc.read_day(tmp_path / name).day == day


def test_a_workbook_holds_no_formula():
    book = load_workbook(io.BytesIO(day_bytes(small_day(care("C", name="=1+1")), ".xlsx")))
    assert (book["cares"]["C2"].value, book["cares"]["C2"].data_type) == ("=1+1", "s")


def test_the_template_is_a_day_that_can_be_planned():
    reading = parse_day([("day.xlsx", template_bytes())])
    assert reading.warnings == ()
    assert hhc.solve(reading.day, QUICK).complete == "found"


def test_the_template_has_room_for_a_standing_week():
    book = load_workbook(io.BytesIO(template_bytes()))
    assert {"weekdays", "times_a_week", "min_days_apart"} <= {c.value for c in book["cares"][1]}
    assert {"shifts", "absences"} <= set(book.sheetnames)


def test_an_hhcrsp_instance_becomes_a_day():
    needs = [{"service": "s1", "duration": 10}, {"service": "s2"}]
    patient = {"id": "p", "location": [3, 4], "time_window": [0, 50], "required_caregivers": needs}
    instance = {
        "patients": [patient | {"synchronization": {"type": "sequential", "distance": [5, 9]}}],
        "services": [{"id": "s2", "default_duration": 20}],
        "caregivers": [{"id": "a", "abilities": ["s1"]}, {"id": "b", "abilities": ["s2"]}],
        "central_offices": [{"id": "d", "location": [0, 0]}],
        "distances": [[0, 5.0006], [5, 0]],
    }
    day = parse_day([("i.json", json.dumps(instance).encode())]).day
    assert [(care.id, care.duration, care.max_late) for care in day.cares] == [
        ("p-s1", 10, math.inf),
        ("p-s2", 20, math.inf),
    ]
    assert hhc.solve(day, QUICK).cost == 20.002


def test_a_repaired_and_pinned_plan_survives_being_written():
    day = sample("small_day")
    plan = replace(hhc.solve(day, QUICK), pins=hhc.Pins(time_of=frozenset({"C14"})))
    plan = hhc.replan(
        day, plan, 510, absent=["W2"], cancelled=["C11"], overruns={"C3": 5}, options=QUICK
    )
    assert parse_plan("plan", plan_bytes(plan)) == plan


@pytest.mark.parametrize(
    "text",
    [
        '{"format": 2, "routes": []}',
        '{"routes": [{"worker": "A", "stops": [{"care": "C", "start": NaN}]}]}',
        "{}",
    ],
)
def test_a_plan_that_cannot_be_trusted_is_refused(text):
    with pytest.raises(hhc.InputError):
        parse_plan("plan", text.encode())
