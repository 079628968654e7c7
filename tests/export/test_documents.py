import csv
import datetime
import io
import json
import zipfile
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest
from icalendar import Calendar
from pypdf import PdfReader

import hhc_core as hhc
from hhc_core.export import pdf
from hhc_core.export.pictures import navigation_links
from hhc_core.export.sheets import route_sheets
from hhc_core.generate import generate
from hhc_core.model.tables import Patient, Settings
from tests.days import HOSTILE, QUICK, care, sample, small_day, worker

DAY = sample("small_day")
PLAN = hhc.solve(DAY, QUICK)


@pytest.fixture
def written(tmp_path):
    def write(suffix, day=DAY, plan=PLAN, **choices):
        write.warnings = hhc.write_sheets(day, plan, tmp_path / f"out{suffix}", **choices)
        return (tmp_path / f"out{suffix}").read_bytes()

    return write


def pages(content):
    return [
        " ".join(page.extract_text().replace("\u200b", "").split())
        for page in PdfReader(io.BytesIO(content)).pages
    ]


def test_a_page_a_worker_each_with_date_and_revision(written):
    sheets, printed = route_sheets(DAY, PLAN), pages(written(".pdf"))
    assert len(printed) == len(sheets.sheets)
    for sheet, page in zip(sheets.sheets, printed, strict=True):
        assert all(
            words in page for words in (sheet.name, sheets.dateline, *(n.time for n in sheet.lines))
        )
    assert PdfReader(io.BytesIO(written(".pdf", paper="letter"))).pages[0].mediabox.width == 612


def test_users_text_and_long_notes_print_whole(written):
    markup, notes = f'{HOSTILE} #panic("x") *b* // c', " ".join(f"word{n}" for n in range(2500))
    day = small_day(care("C", name=markup, notes=f"{notes} {'x' * 90}"), workers=(worker("A"),))
    day = replace(day, patients=(Patient(id="P", name="Ирина Ζωή", x=1, y=1),))
    printed = pages(written(".pdf", day, plan := hhc.solve(day, QUICK)))
    assert len(printed) > 1
    assert all(route_sheets(day, plan).revision in page for page in printed)
    assert {*markup.split(), *notes.split(), "Ирина"} <= set(" ".join(printed).split())
    assert written.warnings == ()


def test_a_missing_font_is_named(monkeypatch):
    monkeypatch.setattr(pdf, "_fonts", lambda: pdf.typst.Fonts(include_system_fonts=False))
    assert ["Noto Sans CJK" in fault.message for fault in pdf.font_warnings("Zoé Ирина 王芳")] == [
        True
    ]


def test_a_patients_schedule_shows_no_other_patient(written):
    printed = pages(written(".pdf", what="patients"))
    assert [[p.id for p in DAY.patients if p.name in page] for page in printed] == [
        [p.id] for p in DAY.patients
    ]


@pytest.mark.parametrize("services", [10, 600])
def test_the_overview_is_one_page(written, services):
    day = generate(services, 3, 0)
    plan = hhc.solve(day, replace(QUICK, iterations=10))
    assert len(pages(written(".pdf", day, plan, what="overview"))) == 1


def test_the_codes_lead_to_every_stop_in_order():
    for sheet in route_sheets(DAY, PLAN).sheets:
        stops = ["{:.5f},{:.5f}".format(*line.position) for line in sheet.lines if line.number]
        queries = [dict(parse_qsl(link.partition("?")[2])) for _, link in navigation_links(sheet)]
        assert [
            s for q in queries for s in [*q.get("waypoints", "").split("|"), q["destination"]] if s
        ] == stops


def test_the_flat_table_adds_up_and_holds_no_formula(written):
    day = replace(DAY, patients=tuple(replace(p, name="=1+1") for p in DAY.patients))
    rows = list(csv.DictReader(written(".csv", day).decode("utf-8-sig").splitlines()))
    assert sum(float(row["travel_minutes"]) for row in rows) == hhc.check(DAY, PLAN).figures.travel
    assert {row["patient_name"] for row in rows} == {"'=1+1", ""}


def test_geojson_has_longitude_first(written):
    points = [f for f in json.loads(written(".geojson"))["features"] if "id" in f["properties"]]
    patient = DAY.patient[DAY.care[points[0]["properties"]["id"]].patient]
    assert points[0]["geometry"]["coordinates"] == [patient.lon, patient.lat]


@pytest.mark.parametrize(
    ("date", "start", "in_utc"),
    [
        ("2027-03-01", "25:30", "03-02 00:30"),
        ("2027-03-27", "25:30", "03-28 00:30"),
        ("2027-03-27", "27:15", "03-28 01:15"),
        ("2027-03-27", "28:00", "03-28 02:00"),
        ("2027-10-30", "26:30", "10-31 00:30"),
    ],
)
def test_a_calendar_is_right_at_night_and_across_a_clock_change(written, date, start, in_utc):
    day = small_day(
        care("C", f"{start}-{start}", duration=60, name=f"{HOSTILE}\nEND:VEVENT"),
        workers=(worker("A", "22:00-30:00"),),
        settings=Settings(date=datetime.date.fromisoformat(date), timezone="Europe/Paris"),
    )
    calendar = Calendar.from_ical(written(".ics", day, hhc.solve(day, QUICK), worker="A"))
    (event,) = calendar.walk("VEVENT")
    begins, ends = (event[edge].dt for edge in ("DTSTART", "DTEND"))
    assert (f"{begins:%m-%d %H:%M}", ends - begins) == (in_utc, datetime.timedelta(hours=1))
    assert (event["SUMMARY"], begins.tzname()) == (f"{day.cares[0].name}, P", "UTC")


def test_after_a_repair_ids_stay_and_only_changed_sheets_print(written):
    repaired = hhc.replan(DAY, PLAN, 0, absent=["W4"], options=QUICK)
    before, after = (
        {s.worker: s.code for s in route_sheets(DAY, p).sheets} for p in (PLAN, repaired)
    )
    changed = route_sheets(DAY, repaired, since=PLAN)
    assert [sheet.worker for sheet in changed.sheets] == [
        w for w in before if before[w] != after.get(w)
    ]
    assert (changed.sheets[-1].totals, changed.revision != route_sheets(DAY, PLAN).revision) == (
        "No visits",
        True,
    )
    assert route_sheets(DAY, PLAN, since=PLAN).sheets == ()
    old, new = (
        {e["UID"] for e in Calendar.from_ical(written(".ics", plan=p)).walk("VEVENT")}
        for p in (PLAN, repaired)
    )
    assert set() < new < old


def test_the_zip_holds_all_that_the_day_allows(written):
    routes = len(route_sheets(DAY, PLAN).sheets)
    names = zipfile.ZipFile(io.BytesIO(written(".zip"))).namelist()
    assert (len(names), sum(name.endswith(".ics") for name in names), written.warnings) == (
        7 + routes,
        routes,
        (),
    )
    planar = small_day(care("C"))
    names = zipfile.ZipFile(
        io.BytesIO(written(".zip", planar, hhc.solve(planar, QUICK)))
    ).namelist()
    assert not any(name.endswith((".ics", ".geojson")) for name in names)
    assert len(written.warnings) == 2
