"""What the documents say of a week, whose figures tests/paid_week.py works out."""

import csv
import datetime
import io
import re
import zipfile
from dataclasses import replace

import pytest
from icalendar import Calendar

import hhc_core as hhc
from hhc_core.checking import check_week
from hhc_core.export.week.formats import week_bytes, write_week_sheets
from hhc_core.export.week.sheets import week_sheets
from hhc_core.model.plan import Repair
from hhc_core.model.tables import Patient, Settings
from hhc_core.model.week.whole import WeekPlan, week_on
from tests.days import HOSTILE, QUICK, care, small_day, worker
from tests.export.test_documents import pages
from tests.paid_week import PLAN, SIX_DAYS, STANDING, WEEK, after_a_week
from tests.weeks import AUTUMN, MON, SPRING, TUE, random_week, week_plan, written


def document(name, week=WEEK, plan=PLAN, **choices):
    return week_bytes(week, plan, name, [], **choices)


def rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def events(content):
    return Calendar.from_ical(content).walk("VEVENT")


def with_changed(plan, date, own):
    return WeekPlan(days={**plan.days, date: own})


def test_a_worker_s_week_has_the_totals_and_every_stop_of_theirs_alone():
    printed = " ".join(pages(document("routes.pdf", worker="A")))
    assert "Monday 1 March 08:50 08:50–10:40 2 1 h 50" in printed
    assert "Sunday 7 March Off The week 6 5 h 10 Your contract, this week 10 h 00" in printed
    assert (printed.count("The key is under the mat."), printed.count("Shower")) == (5, 1)
    assert not any(other in printed for other in ("Quentin", "Nils"))


def test_a_night_s_stops_show_their_true_weekday():
    (printed,) = pages(document("routes.pdf", worker="N"))
    assert all(f"{day} 02:00–02:30" in printed for day in ("Tue", "Mon"))
    assert "+1" not in printed


def test_a_patient_s_week_goes_by_the_calendar():
    (printed,) = pages(document("patients.pdf", patient="Q"))
    assert "Monday 1 March In the night Turn See last week's sheet Tuesday" in printed
    assert "Tuesday 2 March 02:00–02:30 Turn Nils Wednesday 3 March No visit" in printed
    assert re.search("Sunday 7 March No visit.* 02:00–02:30 Turn Nils", printed)
    assert "Monday 8 March" in printed
    (printed,) = pages(document("patients.pdf", after_a_week(), patient="Q"))
    assert "Monday 1 March 02:00–02:30 Turn Nils Tuesday" in printed


def test_a_patient_is_told_of_the_chosen_days_and_of_no_note():
    (printed,) = pages(document("patients.pdf", patient="P"))
    assert [printed.count(word) for word in ("Wash", "Shower", "key", "Quentin")] == [7, 1, 0, 0]


def test_a_visit_that_is_left_out_is_told_to_the_patient_the_office_and_the_rota():
    plan = with_changed(PLAN, TUE, written(left_out=["wash"]))
    rota, *_, pia, _, office = pages(document("all.pdf", plan=plan))
    assert "Left out 1 visit" in rota
    assert "Tuesday 2 March Not planned yet Wash Please ask the office" in pia
    assert "Left out: Wash for Pia (wash) on Tuesday" in office


def test_a_movable_visit_that_no_date_holds_is_told_to_the_office():
    plan = with_changed(PLAN, MON, written("A wash 09:00", "N turn 26:00"))
    assert week_sheets(WEEK, plan).for_the_office == [
        "Left out: Shower for Pia (shower). One of its visits this week has no date."
    ]


def test_a_kept_date_is_printed_and_marks_the_week_if_it_breaks_a_rule():
    week = week_on(STANDING, MON, {TUE: (WEEK.day_with(TUE, ()), written("A wash 11:00"))})
    sheets = week_sheets(week, WeekPlan(days={d: p for d, p in PLAN.days.items() if d != TUE}))
    assert [sentence.partition(":")[0] for sentence in sheets.broken] == ["Tuesday"]
    assert sheets.workers[0].days[TUE].working_day == (650, 700)


def test_a_cancelled_visit_is_not_promised():
    repaired = replace(written(), repair=Repair(now=0, cancelled=("wash",)))
    (pia,) = pages(document("patients.pdf", plan=with_changed(PLAN, TUE, repaired), patient="P"))
    assert "Tuesday 2 March No visit" in pia


def test_a_date_without_a_plan_is_not_called_free():
    plan = WeekPlan(days={date: own for date, own in PLAN.days.items() if date != TUE})
    printed = " ".join(pages(document("all.pdf", plan=plan)))
    assert "Tuesday 2 March No plan" in printed
    assert "Tuesday 2 March Not planned yet" in printed
    assert (
        "There is no plan for Tuesday." in rows(document("payroll.csv", plan=plan))[-1]["warning"]
    )


def test_the_rota_has_hours_against_contract_and_no_reason_for_leave():
    (printed,) = pages(document("rota.pdf"))
    assert "08:50–09:40 50 min Off Off 5 h 10 10 h 00" in printed
    assert (printed.count("Away"), "Surgery" in printed) == (7, False)


@pytest.mark.parametrize(("workers", "paper", "sheets"), [(60, "letter", 1), (100, "a4", 2)])
def test_the_rota_goes_on_to_further_pages_only_for_a_large_agency(workers, paper, sheets):
    staff = tuple(worker(f"W{n}", name=f"Worker number {n}") for n in range(workers))
    week = week_on(small_day(care("C"), workers=staff), MON)
    printed = pages(document("rota.pdf", week, week_plan(*["W0 C 09:00"] * 7), paper=paper))
    assert len(printed) == sheets
    assert all("Mon 1 Tue 2" in page for page in printed)


def test_a_rule_of_the_week_marks_every_document():
    mark = "This plan breaks 1 rule."
    printed = pages(document("all.pdf", plan=SIX_DAYS))
    assert all(mark in page for page in printed if "Page 1" in page)
    assert "Ann works on 6 days" in printed[-1]
    for name in ("payroll.csv", "routes.csv"):
        assert all(mark in row["warning"] for row in rows(document(name, plan=SIX_DAYS)))
    assert all(mark in e["DESCRIPTION"] for e in events(document("routes.ics", plan=SIX_DAYS)))
    assert mark not in " ".join(pages(document("all.pdf")))


def test_a_code_changes_only_with_that_worker_s_week():
    before, after = (week_sheets(WEEK, plan).workers for plan in (PLAN, SIX_DAYS))
    assert [a.name for a, b in zip(before, after, strict=True) if a.code != b.code] == ["Ann", "Bo"]


def test_the_payroll_has_each_date_and_the_week_with_what_is_paid_unworked():
    table = rows(document("payroll.csv"))
    shown = ("worker", "row", "date", "paid_hours", "waiting_hours", "unworked_hours", "total")
    lines = [",".join(row[name] for name in shown) for row in table]
    assert (lines[0], lines[5]) == (
        "A,day,2027-03-01,1.833,0.5,,55.00",
        "A,week,2027-03-01,5.167,0.5,4.833,300.00",
    )
    weeks = {row["worker"]: float(row["total"]) for row in table if row["row"] == "week"}
    assert weeks == {"A": 300, "B": 30, "N": 140, "L": 0}
    assert sum(weeks.values()) == check_week(WEEK, PLAN).figures.money
    assert {row["worker"] for row in rows(document("payroll.csv", worker="B"))} == {"B"}


@pytest.mark.parametrize("commute_is_work", [True, False])
@pytest.mark.parametrize("cost_per_km", [0, 0.5])
def test_the_payroll_tells_kilometres_at_work_from_the_commute(commute_is_work, cost_per_km):
    def north(degrees):
        return {"lat": 47 + degrees, "lon": 9, "x": None, "y": None}

    standing = small_day(
        care("first", weekdays=(0,)),
        care("second", "11:00-12:00", "Q", weekdays=(0,)),
        patients=(Patient(id="P", **north(0.02)), Patient(id="Q", **north(0.06))),
        workers=(
            worker("A", **north(0), commute_is_work=commute_is_work, cost_per_km=cost_per_km),
        ),
    )
    week = week_on(standing, MON)
    plan = hhc.solve(week.days[MON], QUICK)
    km = {(leg.origin[0], leg.goal[0]): leg.km for leg in plan.legs}
    between, whole = km[47.02, 47.06], sum(km.values())
    at_work = whole if commute_is_work else between
    for row in rows(document("payroll.csv", week, week_plan(plan))):
        found = [float(row[name]) for name in ("km", "commute_km", "mileage")]
        assert found == pytest.approx([at_work, whole - at_work, at_work * cost_per_km], abs=0.006)


@pytest.mark.parametrize("seed", range(12))
def test_the_documents_of_any_week_agree_with_the_checker(seed):
    standing = random_week(seed)
    week = week_on(standing, MON)
    days = {
        date: week.day_with(date, [care for care in week.movable if date in week.spread(care)])
        for date in week.days
    }
    plan = WeekPlan(
        days={d: hhc.solve(day, replace(QUICK, iterations=20)) for d, day in days.items()}
    )
    totals, sheets = check_week(week, plan).figures, week_sheets(week, plan)
    payroll = [row for row in rows(document("payroll.csv", week, plan)) if row["row"] == "week"]
    assert sum(float(row["total"]) for row in payroll) == pytest.approx(totals.money, abs=0.02)
    assert all(own.work == pytest.approx(totals.work[own.worker]) for own in sheets.workers)
    told = [when for own in sheets.patients for day in own.visits.values() for when, *_ in day]
    assert sum(when[0].isdigit() for when in told) == totals.planned
    assert sum(totals.left_out) == len(sheets.left_out)


def test_only_the_payroll_can_depend_on_pay():
    workers = tuple(replace(row, hourly_pay=99, day_cost=77) for row in STANDING.workers)
    richer = week_on(replace(STANDING, workers=workers), MON)
    assert week_sheets(richer, PLAN) == week_sheets(WEEK, PLAN)
    assert sorted(zipfile.ZipFile(io.BytesIO(document("all.zip"))).namelist()) == [
        *(f"calendars/{name}.ics" for name in ("Ann", "Bo", "Nils")),
        *("patients.pdf", "rota.pdf", "routes.csv", "routes.pdf"),
    ]


def night_of(saturday):
    standing = small_day(
        care("before", "25:00-25:00", weekdays=(5,)),
        care("after", "27:15-27:15", weekdays=(5,)),
        workers=(worker("A", "22:00-30:00"),),
        settings=Settings(timezone="Europe/Paris"),
    )
    week = week_on(standing, saturday)
    return week, WeekPlan(days={saturday: hhc.solve(week.days[saturday], QUICK)})


@pytest.mark.parametrize(
    ("saturday", "in_utc"), [(SPRING, ["00:00", "01:15"]), (AUTUMN, ["23:00", "02:15"])]
)
def test_a_calendar_is_right_when_the_clocks_change(saturday, in_utc):
    found = events(document("routes.ics", *night_of(saturday)))
    assert [f"{event.start:%H:%M %Z}" for event in found] == [f"{time} UTC" for time in in_utc]
    assert {event.end - event.start for event in found} == {datetime.timedelta(minutes=30)}


def test_the_payroll_skips_spring_s_hour_and_warns_of_autumn_s():
    spring, autumn = (rows(document("payroll.csv", *night_of(s)))[-1] for s in (SPRING, AUTUMN))
    assert (spring["work_hours"], "clocks" in spring["warning"]) == ("2.083", False)
    assert (autumn["work_hours"], "1 h 00 longer" in autumn["warning"]) == ("3.083", True)


def test_a_week_s_calendar_has_the_ids_of_its_days_calendars(tmp_path):
    in_week = [event["UID"] for event in events(document("routes.ics", worker="A"))]
    hhc.write_sheets(*WEEK.as_planned(PLAN)[MON], tmp_path / "day.ics", worker="A")
    assert in_week[:2] == [event["UID"] for event in events((tmp_path / "day.ics").read_bytes())]
    assert len(set(in_week)) == 6


def test_users_text_stays_text():
    name = f'{HOSTILE} #panic("x") *b* 10:00+1'
    standing = small_day(
        care("C", name=name, notes="x\nEND:VEVENT"),
        patients=(Patient(id="P", name=name, address=name, x=1, y=1),),
        workers=(worker("A", name=name),),
        settings=Settings(currency="=1+1"),
    )
    both = week_on(standing, MON), week_plan(*["A C 09:00"] * 7)
    for kind in ("routes.pdf", "patients.pdf"):
        assert name in pages(document(kind, *both))[0]
    assert name[:20] in pages(document("rota.pdf", *both))[0]
    assert [e["SUMMARY"] for e in events(document("routes.ics", *both))] == [f"{name}, {name}"] * 7
    found = {(row["worker_name"], row["currency"]) for row in rows(document("payroll.csv", *both))}
    assert found == {(f"'{name}", "'=1+1")}


@pytest.mark.parametrize(
    ("file", "choices", "told"),
    [
        ("out.xlsx", {}, "must end in .pdf, .csv, .ics, .zip"),
        ("out.pdf", {"what": "payroll"}, "must end in .csv"),
        ("out.pdf", {"what": "uhhc"}, "is not routes, patients, rota, all, calendars or payroll"),
        ("out.pdf", {"worker": "X"}, "“X” is not on the rota"),
        ("out.pdf", {"patient": "X"}, "“X” has no visit"),
        ("out.csv", {"what": "payroll", "patient": "P"}, "only to a worker"),
        ("out.pdf", {"what": "patients", "worker": "A"}, "only to a patient"),
        ("out.pdf", {"paper": "a0"}, "a4 or letter"),
    ],
)
def test_what_cannot_be_written_is_refused(tmp_path, file, choices, told):
    with pytest.raises(hhc.InputError, match=told):
        write_week_sheets(WEEK, PLAN, tmp_path / file, **choices)
    assert not list(tmp_path.iterdir())


def test_a_plan_of_another_week_s_cares_is_refused():
    with pytest.raises(hhc.InputError, match="ghost"):
        document("rota.pdf", plan=with_changed(PLAN, TUE, written("A ghost 09:00")))
