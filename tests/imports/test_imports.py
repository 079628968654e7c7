import datetime
import json
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.reports.baseline import baseline, savings_text
from hhc_core.cli import main
from hhc_core.imports.conventions import Conventions
from hhc_core.imports.importer import imported, open_sources, read_lists
from hhc_core.imports.merging import changes
from hhc_core.model.editing.edits import change_row
from hhc_core.model.schema.cautions import table_cautions
from hhc_core.model.tables import Patient, Settings
from hhc_core.model.text.clock import parse_clock, span
from hhc_core.model.week.from_now_on import from_now_on
from tests.days import HOSTILE, QUICK, ROOT, care, rule, sample, small_day, worker

LISTS = ROOT / "tests" / "lists"
EXPECTED = json.loads((LISTS / "expected.json").read_text(encoding="utf-8"))
MONDAY, TUESDAY = datetime.date(2027, 3, 1), datetime.date(2027, 3, 2)
STAFF = (
    "Name,Skills,Start,End,Lat,Lon\nAnn,nurse,07:00,15:00,53.8,-1.55\nBo,,07:00,15:00,53.8,-1.55\n"
)


def lists(*texts, **files):
    named = {f"list{n}": text for n, text in enumerate(texts)} | files
    sources = open_sources([(f"{name}.csv", text.encode()) for name, text in named.items()], [])
    return read_lists(sources, Conventions())


def visits(day):
    return [
        (day.patient[c.patient].name, len(c.skills), c.duration, span(*c.windows[0]))
        for c in day.active_cares
    ]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_kind_of_list_gives_its_visits(name, tmp_path):
    assert (
        main(["import", str(LISTS / name), "--date", "2027-03-01", "--out", str(tmp_path / "d")])
        == 0
    )
    assert sorted(visits(hhc.read_day(tmp_path / "d").day)) == sorted(
        (who, people, minutes, span(parse_clock(opens), parse_clock(closes)))
        for who, people, minutes, opens, closes in EXPECTED[name]
    )


@pytest.mark.parametrize(
    "text",
    [
        "Client,Start,Duration\nA,08:30,45",
        "CLIENT ; start ; DURATION (HOURS)\n\n A ; 8h30 ; 0,75\n;;\nTotal;;0,75",
        "Visits, north\nPatient|Heure|Durée\nA|08.30|0:45",
        "Klient\tUhrzeit\tDauer in Sekunden\nA\t8.30 Uhr\t2700",
        "Kund,Tid\nA,8:30-9:15 AM",
        "Client,Time,Duration,Mon\nA,08:30,45,1",
        "Client,Time,Mins,Lat,Lon\nA,kl 8.30,45,n/a,n/a",
        "Client,Days,Time,Mins\nA,Mon,8:30,45\nB,Daily except Mon,8:30,45",
        "Client,Time,Mins,Start date,End date\nA,8:30,45,2027-02-01,2027-06-01",
        "Client name,Time,Length\nA,0830,PT45M",
        "Client,Actual start,Planned start,Minutes\nA,09:10,08:30,45",
        "Client,Days,Start,End\nA,Fri-Tue,08:30,09:15\nB,Tue-Sun,08:30,09:15",
        "Client,Date,Start,Mins\nA,1 March 2027,08:30,45\nB,2 mars 2027,08:30,45",
        "Client,Date,Start,Mins\nA,03/01/2027,08:30,45\nB,03/15/2027,08:30,45",
        "Client,Start,Mins\nMonday\nA,08:30,45\nTuesday\nClient,Start,Mins\nB,08:30,45",
        "Client,Start,Mins,Mon,Tue\nA,08:30,45,x,\nB,08:30,45,-,x",
        "Client,Mins,01.03.2027,02.03.2027\nA,45,08:30,10:00",
        "Client,Window,Mins,Status\nA,08:00-09:00,45,Planned\nB,08:00-09:00,45,Annulé",
        "Client,Start,Mins,Day,Frequency,Start date\nA,8:30,45,Mon,fortnightly,2027-02-15\n"
        "B,8:30,45,Mon,fortnightly,2027-02-22",
    ],
)
def test_one_visit_in_many_layouts(text):
    read = lists(text)
    assert visits(imported(read, date=MONDAY)) == [("A", 1, 45, "08:00–09:00")]
    assert read.report.unreadable == []


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Client,Date,Start,Mins\nA,01/03/2027,08:30,45", "1 March 2027 or 3 January 2027"),
        ("Client,Start,Duration\nA,08:30,0.75\nB,09:00,1", "unlikely to be minutes"),
        ("Name,Start,End\nA,08:30,09:00", "visits or staff"),
        ("Client,Days,Start,Mins\nA,Mon-Fri,08:30,45", "several dates or weekdays"),
    ],
)
def test_what_is_ambiguous_is_refused_with_its_cause(text, cause):
    with pytest.raises(hhc.InputError, match=cause):
        imported(lists(text))


def test_a_row_that_cannot_be_read_is_named_and_the_rest_go_on():
    read = lists("Client,Start,Mins\nA,soon,45\nB,08:30,\nNA,08:30,45")
    assert [(fault.row, fault.message[:15]) for fault in read.report.unreadable] == [
        (2, "Expected a time"),
        (3, "It has no durat"),
    ]
    assert visits(imported(read)) == [("NA", 1, 45, "08:00–09:00")]


def test_ids_keep_their_zeros_and_namesakes_stay_apart():
    day = imported(lists("Client ID,Client,Start,Mins\n007,Jo,8:00,30\n7,Jo,9:00,30"))
    assert [patient.id for patient in day.patients] == ["007", "7"]
    day = imported(lists("Client,Address,Start,Mins\nJo,1 A St,8:00,30\nJo,2 B St,9:00,30"))
    assert [care.patient for care in day.cares] == ["P1", "P2"]


def test_a_rota_gives_split_shifts_days_off_and_breaks():
    rota = 'Carer,Transport,Mon,Tue,Break\nAnn,Vélo,"7-12, 16-20",off,\nBo,,off,9:00-5:00 PM,30'
    week = imported(lists(rota), as_week=True)
    monday, tuesday = (hhc.day_on(week, date) for date in (MONDAY, TUESDAY))
    assert [(w.name, w.transport, w.shift_start, w.shift_end) for w in monday.on_duty] == [
        ("Ann", "bike", 420, 1200)
    ]
    assert [(p.earliest_start, p.duration, p.place) for p in monday.pauses] == [(720, 240, "W1")]
    assert [(w.name, w.shift_end) for w in tuesday.on_duty] == [("Bo", 1020)]
    assert [(p.worker, p.duration) for p in tuesday.pauses] == [("W2", 30)]


def test_importing_again_keeps_positions_notes_and_constraints():
    head = "Client,Care,Start,Mins\n"
    day = imported(lists(head + "A,Insulin,8:00,15\nA,Insulin,13:00,15\nB,Wash,9:00,30", STAFF))
    day = change_row(day, "patients", day.patients[0], replace(day.patients[0], lat=53.8, lon=-1.5))
    day = change_row(day, "cares", day.cares[1], replace(day.cares[1], notes=HOSTILE))
    day = replace(day, constraints=(rule("gap", "C1", "C2", min_minutes=240),))
    again = lists(head + "Z,Wash,9:00,30\na,Insulin,13:30,15\nA,Insulin,8:00,15")
    new = imported(again, day)
    assert (new.patient["P1"].lat, new.care["C2"].notes, new.constraints) == (
        53.8,
        HOSTILE,
        day.constraints,
    )
    assert [(c.verb, c.what[-4:]) for c in changes(day, new) if c.table == "cares"] == [
        ("Changed", "(C2)"),
        ("Gone", "(C3)"),
        ("Added", "(C4)"),
    ]
    assert imported(again, new) == new
    assert len(imported(again, day, keep_unlisted=True).cares) == 4


def test_a_dated_list_speaks_only_for_its_own_dates():
    head = "Client,Date,Start,Mins\n"
    week = imported(lists(head + "A,2027-03-01,8:00,15\nB,2027-03-02,8:00,15"), as_week=True)
    week = imported(lists(head + "C,2027-03-02,8:00,15"), week, as_week=True)
    assert [visits(hhc.day_on(week, date))[0][0] for date in (MONDAY, TUESDAY)] == ["A", "C"]
    assert len(week.cares) == 2


def week_after(*texts):
    week = None
    for text in texts:
        week = imported(lists(text.replace("|", "\n")), week, as_week=True)
    return week


ROTA, DATED = "Carer,Mon,Tue|Ann,7-15,7-15|Bo,9-5,9-5", "Carer,Date,Start,End|"


@pytest.mark.parametrize(
    ("texts", "monday", "tuesday"),
    [
        (["Carer,Hours|Ann,7-15", DATED + "Ann,2027-03-01,9:00,15:00"], ["Ann 540"], ["Ann 420"]),
        ([ROTA, ROTA.replace("Ann,7-15,7-15", "Ann,off,leave")], ["Bo 540"], ["Bo 540"]),
        ([ROTA, DATED + "Bo,2027-03-01,10:00,15:00"], ["Bo 600"], ["Ann 420", "Bo 540"]),
        ([DATED + "Ann,2027-03-01,9:00,15:00", DATED + "Bo,2027-03-01,9:00,15:00"], ["Bo 540"], []),
        ([ROTA, ROTA.replace("Ann,7-15", "Ann,Early")], *[["Ann 420", "Bo 540"]] * 2),
    ],
)
def test_a_second_rota_changes_who_works_on_its_days_alone(texts, monday, tuesday):
    days = (hhc.day_on(week_after(*texts), date) for date in (MONDAY, TUESDAY))
    assert [[f"{w.name} {w.shift_start:g}" for w in day.on_duty] for day in days] == [
        monday,
        tuesday,
    ]


def test_a_dated_export_stands_in_for_the_recurring_visits():
    weekly = "Client,Days,Time,Mins,Skills,People|A,Mon-Fri,8:00,30,nurse,2|B,daily,9:00,30,,1"
    dated = "Client,Date,Time,Mins|A,2027-03-01,8:30,30"
    for week in (week_after(weekly, dated), week_after(weekly, dated, dated, weekly)):
        monday, tuesday = (hhc.day_on(week, date).cares for date in (MONDAY, TUESDAY))
        assert [(c.id, c.earliest_start, c.skills) for c in monday] == [
            ("C1", 480, (("nurse",),) * 2)
        ]
        assert [(c.id, c.earliest_start) for c in tuesday] == [("C1", 450), ("C2", 510)]


def test_a_list_that_counts_people_can_lower_the_count():
    assert len(week_after("Client,Morning|A,45*2", "Client,Morning|A,45").cares[0].skills) == 1


def test_a_new_address_with_the_old_position_is_warned_of():
    day = imported(lists("Client,Address,Lat,Lon,Time,Mins\nA,1 Mill Rd,50,1,8:00,30"))
    imported(again := lists("Client,Address,Time,Mins\nA,9 Hill Rd,8:00,30"), day)
    assert ["still the old position" in fault.message for fault in again.report.warnings] == [True]


def test_a_cancelled_row_removes_its_visit_and_a_typo_does_not():
    first = "Client,Date,Time,Mins,Status|A,2027-03-01,8:00,30,|"
    first += "B,2027-03-01,9:00,30,|C,2027-03-02,8:00,30,"
    week = week_after(first, first.replace("9:00", "9 ish") + "Cancelled")
    assert [name for name, *_ in visits(week)] == ["A", "B"]


def test_importing_again_leaves_earlier_dates_as_they_were():
    text, later = "Client,Days,Time,Mins|A,Mon,8:00,", MONDAY + datetime.timedelta(7)
    day = hhc.day_on(week := week_after(text + "30"), later)
    week = from_now_on(week, later, day, replace(day, cares=(replace(day.cares[0], duration=40),)))
    week = imported(lists((text + "45").replace("|", "\n")), week, as_week=True)
    assert [[c.duration for c in hhc.day_on(week, d).cares] for d in (MONDAY, later)] == [
        [30],
        [45],
    ]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("A,12:45,1:15,,", [("A", 1, 30, "12:15–13:15")]),
        ("A,11:00,01:00,,", []),
        ("A,8:00,,1.5,", []),
        ("A,8:00,,30,Ann and Bob", [("A", 2, 30, "07:30–08:30")]),
        ("Total Care Ltd,8:00,,30,", [("Total Care Ltd", 1, 30, "07:30–08:30")]),
        ("〃,8:00,,30,TBC", [("Z", 1, 30, "07:30–08:30")]),
    ],
)
def test_a_row_is_read_rightly_or_refused(row, expected):
    read = lists(f"Client,Start,End,Duration,Carer\nZ,20:00,,30,\n{row}")
    assert (visits(imported(read))[1:], len(read.report.unreadable)) == (
        expected,
        1 - len(expected),
    )


@pytest.mark.parametrize(
    "path", sorted((ROOT / "sample_data" / "small_day").iterdir()), ids=lambda p: p.stem
)
def test_each_table_of_a_day_merges_into_it_and_changes_nothing(path):
    day = sample("small_day")
    assert imported(lists(**{path.stem: path.read_text(encoding="utf-8-sig")}), day) == day


def test_one_table_of_our_own_changes_only_its_columns():
    day = sample("small_day")
    rows = "".join(f"{patient.id},0{n}\n" for n, patient in enumerate(day.patients))
    new = imported(lists(patients=f"id,phone\n{rows}"), day)
    assert new == replace(
        day, patients=tuple(replace(p, phone=f"0{n}") for n, p in enumerate(day.patients))
    )


def test_their_plan_is_checked_and_compared():
    day = imported(
        lists(
            "Client,Lat,Lon,Start,Mins,Carer\nA,53.9,-1.55,8:00,30,Ann\nB,53.9,-1.55,9:00,30,Bo\n"
            "C,53.9,-1.55,11:00,30,Ann\nC,53.9,-1.55,11:00,30,Bo\nD,53.8,-1.55,11:10,30,Ann",
            STAFF,
        )
    )
    theirs = baseline(day)
    assert theirs.plan.teams()["C3"] == ("W1", "W2")
    assert ["cannot be ready" in sentence for sentence in theirs.broken] == [True]
    ours = hhc.check(day, hhc.solve(day, QUICK)).figures
    assert "Yours breaks 1 rule, and" in savings_text(theirs, ours, "")
    assert baseline(sample("small_day")) is None


def at(id, lat, lon):
    return Patient(id=id, lat=lat, lon=lon)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"patients": (at("P", 47, 9), at("Q", 9, 47))}, "look swapped"),
        ({"patients": (at("P", 47, 9), at("Q", 0, 0))}, "at 0, 0"),
        ({"patients": (at("P", 47, 9), at("Q", 50, 9))}, "334 km from the rest"),
        ({"cares": (care("C"), care("D"))}, "same visit as C"),
        ({"cares": (care("C", needs="nurze"),)}, "Did you mean “nurse”?"),
        ({"cares": (care("C", duration=601),)}, "more care (10 h 01) than staff"),
        (
            {"settings": Settings(date=datetime.date(2027, 3, 28), timezone="America/Asuncion")},
            None,
        ),
    ],
)
def test_what_is_legal_and_probably_wrong_is_warned_of(change, words):
    nurse = worker("A", x=None, y=None, lat=47, lon=9, skills=("nurse",))
    day = small_day(care("C"), patients=(at("P", 47, 9),), workers=(nurse,))
    told = [fault.message for fault in table_cautions(replace(day, **change))]
    assert [words in message for message in told] == [True] * bool(words)
