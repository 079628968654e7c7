import datetime
from dataclasses import replace

import pytest

from hhc_core.imports.importer import imported
from hhc_core.model.tables import Patient, Place, Settings
from tests.days import care, small_day, worker
from tests.imports.test_imports import lists


def staff(header, *cells):
    rows = "".join(f"\n{name};08:00-16:00;{cell}" for name, cell in zip("AB", cells, strict=False))
    return lists(f"Worker;Shift;{header}{rows}")


@pytest.mark.parametrize(
    ("header", "cell", "name", "value"),
    [
        ("Hourly pay", "£13/h", "hourly_pay", 13),
        ("Pay rate (GBP per hour)", "13.5", "hourly_pay", 13.5),
        ("Taux horaire (€)", "13,50", "hourly_pay", 13.5),
        ("Stundenlohn in EUR", "17,25 € pro Stunde", "hourly_pay", 17.25),
        ("Timlön", "165:-", "hourly_pay", 165),
        ("Tagespauschale", "5 €", "day_cost", 5),
        ("Mileage", "45p per mile", "cost_per_km", 0.28),
        ("Mileage rate (pence per mile)", "45", "cost_per_km", 0.28),
        ("Pence per mile", "£0.45", "cost_per_km", 0.28),
        ("Indemnité kilométrique", "0,380", "cost_per_km", 0.38),
        ("Milersättning", "25 kr", "cost_per_km", 2.5),
        ("Max hours per day", "7,5", "max_work", 450),
        ("Höchstarbeitszeit", "8", "max_work", 480),
        ("Max work", "450", "max_work", 450),
        ("Max work (h)", "7:30", "max_work", 450),
        ("Amplitude", "12h", "max_span", 720),
        ("Max besök", "12", "max_visits", 12),
        ("Contracted hours", "37,5", "contract_hours", 37.5),
        ("Sollstunden", "37:30", "contract_hours", 37.5),
        ("Veckoarbetstid", "13:30+1", "contract_hours", 37.5),  # A cell formatted as a duration.
        ("Heures contrat", "35 h/semaine", "contract_hours", 35),
        ("Max hours per week", "48", "max_week_hours", 48),
        ("Max Tage pro Woche", "5", "max_days", 5),
        ("Max days", "4 days a week", "max_days", 4),
        ("Commute paid", "no", "commute_is_work", False),
        ("Wartezeit bezahlt", "nein", "waiting_is_paid", False),
    ],
)
def test_pay_and_limits_are_read_as_people_write_them(header, cell, name, value):
    read = staff(header, cell)
    assert (getattr(imported(read).workers[0], name), read.report.warnings) == (value, [])


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Hourly pay", "£130/day"),
        ("Pay rate per day", "130"),
        ("Hourly pay", "13-15"),
        ("Hourly pay", "-13"),
        ("Hourly pay", "band 3"),
        ("Hourly pay", "1.200"),
        ("Hourly pay", "110%"),
        ("Mileage", "0.45"),
        ("Mileage", "120 miles"),
        ("Max hours", "37.5"),
        ("Max hours", "7.30"),
        ("Max work (minutes)", "8"),
        ("Commute paid", "partly"),
        ("Contract hours", "37.30"),
        ("Contract hours", "80%"),
        ("Contract hours", "151,67"),
        ("Contract hours", "60 per month"),
        ("Max weekly hours", "45 min"),
        ("Max days", "8"),
        ("Max days", "4-5"),
    ],
)
def test_what_is_unclear_is_named_and_leaves_the_stored_value(header, cell):
    stored = worker("A", "08:00-16:00", hourly_pay=14, cost_per_km=0.3, max_work=400)
    read = staff(header, cell)
    assert imported(read, small_day(workers=(stored,))).workers == (replace(stored, name="A"),)
    assert [(w.row, w.column) for w in read.report.warnings] == [(2, header)]


def test_a_blank_keeps_the_stored_pay_and_a_zero_ends_it():
    day = small_day(workers=tuple(worker(id, hourly_pay=14, max_visits=5) for id in "AB"))
    merged = imported(staff("Hourly pay", "", "0"), day)
    assert [(w.hourly_pay, w.max_visits) for w in merged.workers] == [(14, 5), (0, 5)]


def test_the_list_gives_the_currency_and_a_second_one_is_a_warning():
    read = staff("Hourly pay", "£13", "15 EUR")
    assert imported(read).settings.currency == "£"
    assert [w.row for w in read.report.warnings] == [3]
    read = staff("Hourly pay", "£13")
    day = imported(read, small_day(settings=Settings(currency="GBP")))
    assert (day.settings.currency, read.report.warnings) == ("GBP", [])


@pytest.mark.parametrize(
    ("headers", "cells", "window", "preferred", "warnings"),
    [
        ("Window,Preferred time", "08:00-10:00,8h30", (480, 600), 510, 0),
        ("Wunschzeit", "08:30", (480, 540), 510, 0),
        ("Window,Heure souhaitée", "23:00-01:00,00:30", (1380, 1500), 1470, 0),
        ("Window,Önskad tid", "08:00-10:00,14:00", (480, 600), None, 1),
        ("Window,Must end in window", "08:00-10:00,yes", (480, 570), None, 0),
        ("Start,Must end in window", "08:30,yes", (480, 540), None, 0),
    ],
)
def test_a_visit_s_wishes_go_with_its_window(headers, cells, window, preferred, warnings):
    read = lists(f"Patient,Duration,{headers}\nA,30,{cells}")
    (visit,) = imported(read).cares
    assert (visit.windows, visit.preferred_start) == ([window], preferred)
    assert len(read.report.warnings) == warnings


LAB_DAY = small_day(
    care("C", preferred_start=550, skip_cost=40, ends_in_window=True),
    care("run", patient="lab"),
    patients=(Patient(id="P", name="Pat", x=1, y=1),),
    places=(Place(id="lab", name="Laboratory", x=2, y=2),),
)


def test_a_visit_list_leaves_what_it_does_not_carry():
    day = imported(lists("Patient,Window,Duration\nPat,09:00-09:30,30"), LAB_DAY)
    assert day.cares == LAB_DAY.cares


def test_a_row_with_the_name_of_a_place_is_a_stop_there():
    day = imported(lists("Patient,Window,Duration\nlaboratory,11:00-12:00,10"), LAB_DAY)
    assert [(c.id, c.patient, c.duration) for c in day.cares] == [("run", "lab", 10)]
    assert day.patients == LAB_DAY.patients


def showers(headers, cells):
    return lists(f"Patient;Window;Duration;{headers}\nPat;09:00-11:00;30;{cells}")


@pytest.mark.parametrize(
    ("headers", "cells", "times", "apart", "warnings"),
    [
        ("Days;Times a week;Days apart", "Mon-Fri;2;3", [2], 3, 0),
        ("Days;Visits per week", ";twice", [2], 1, 0),
        ("Frequency", "2x/week", [2], 1, 0),
        ("Fréquence", "3 fois par semaine", [3], 1, 0),
        ("Frekvens", "en gång i veckan", [1], 1, 0),
        ("Start date;Times a week", "2027-03-01;2", [2], 1, 0),
        ("Days;Times a week", "Mon, Thu;2", [None], 1, 0),
        ("Days;Times a week", "Mon, Thu;3", [None], 1, 1),
        ("Days;Times a week", "Mon-Fri;2-3", [None], 1, 1),
        ("Days;Times a week", "Mon-Fri;2 per day", [None], 1, 1),
        ("Mon;Tue;Times a week", "30 min;45 min;1", [None, None], 1, 1),
        ("Date;Times a week", "2027-03-01;2", [None], 1, 0),
    ],
)
def test_the_planner_chooses_days_only_where_the_list_is_clear(
    headers, cells, times, apart, warnings
):
    read = showers(headers, cells)
    cares = imported(read, as_week=True).cares
    assert ([c.times_a_week for c in cares], cares[0].min_days_apart) == (times, apart)
    assert len(read.report.warnings) == warnings
    assert read.is_week or "Date" in headers


@pytest.mark.parametrize(
    ("headers", "cells", "times"),
    [("Days", "Mon-Fri", 2), ("Days;Times a week", "Mon-Fri;", None), ("Frequency", "daily", None)],
)
def test_a_newer_list_that_asks_for_every_day_gets_it(headers, cells, times):
    week = imported(showers("Days;Times a week", "Mon-Fri;2"), as_week=True)
    (visit,) = imported(showers(headers, cells), week, as_week=True).cares
    assert visit.times_a_week == times


@pytest.mark.parametrize("day", range(1, 6))
def test_a_single_date_has_every_visit_that_might_fall_on_it(day):
    read = showers("Days;Times a week", "Mon-Fri;2")
    (visit,) = imported(read, date=datetime.date(2027, 3, day)).cares
    assert (visit.times_a_week, [w.row for w in read.report.warnings]) == (None, [2])
