"""The figures of a week, which tests/paid_week.py works out."""

from dataclasses import replace

import pytest

from hhc_core.advise.reports.fortnight import fortnight_until
from hhc_core.advise.reports.week import week_figures
from hhc_core.advise.reports.week_baseline import saves, week_baseline, week_savings_text
from hhc_core.advise.reports.week_tables import (
    comparison_table,
    headline,
    patients_table,
    workers_table,
)
from hhc_core.model.tables import Place
from hhc_core.model.week.whole import week_on
from tests.days import care, small_day, worker
from tests.paid_week import PLAN, SIX_DAYS, STANDING, WEEK, after_a_week
from tests.weeks import DATES, DAY, MON, SUN, written

FIGURES = week_figures(WEEK, PLAN)


def lines(table):
    headers, rows = table
    return ["|".join(row) for row in (headers, *rows)]


def test_the_week_s_money_holds_the_contract_hours_that_are_not_worked():
    assert headline(FIGURES) == {
        "Visits": "10",
        "Pay": "€470.00",
        "Paid hours": "9 h 10",
        "Of them with patients": "55%",
        "Waiting": "30 min",
        "Travel": "3 h 40",
        "Contract, unworked": "4 h 50",
        "Faces a patient": "1.5",
        "A visit's time varies by": "15 min",
    }
    assert sum(own.money for own in FIGURES.workers) == pytest.approx(FIGURES.totals.money)


def test_each_worker_s_hours_stand_beside_their_contract_and_limits():
    assert lines(workers_table(FIGURES, DATES)) == [
        "Worker|Mon|Tue|Wed|Thu|Fri|Sat|Sun|Days|Work|Contract|Against it|Pay and mileage",
        "Ann|1 h 50|50 min|50 min|50 min|50 min|||5 of 5|5 h 10|10 h 00|4 h 50 unworked|€300.00",
        "Bo||||||50 min|50 min|2|1 h 40|||€30.00",
        "Nils|1 h 10||||||1 h 10|2|2 h 20|||€140.00",
    ]
    assert "|6 of 5 !|" in lines(workers_table(week_figures(WEEK, SIX_DAYS), DATES))[1]


def test_each_patient_has_their_faces_and_how_far_their_times_vary():
    assert lines(patients_table(FIGURES)) == [
        "Patient|Visits|Faces|Times vary by up to|Who",
        "Pia|8|2|30 min|Ann and Bo",
        "Quentin|2|1|0 min|Nils",
    ]


def test_the_week_before_counts_towards_faces_in_14_days_and_nothing_else():
    figures = week_figures(after_a_week(on_saturday="L"), PLAN)
    assert lines(patients_table(figures))[:2] == [
        "Patient|Visits|Faces|Faces in 14 days|Times vary by up to|Who",
        "Pia|8|2|3|30 min|Ann and Bo",
    ]
    assert figures.workers == FIGURES.workers


def test_sweden_s_measure_is_of_daytime_visits_to_those_with_two_every_day():
    day = small_day(
        *(care(id) for id in ("morning", "evening", "night")),
        *(care(id, patient="Q") for id in ("once", "again")),
        *(care(id, patient="lab") for id in ("drop", "fetch")),
        workers=tuple(map(worker, "ABCDN")),
        places=(Place(id="lab", x=1, y=1),),
    )
    usual = ("A morning 07:00", "N night 23:00", "A once 09:00", "A drop 10:00", "B fetch 11:00")

    def visited_by(evening, *more):
        return day, written(*usual, f"{evening} evening 22:00", *more)

    plans = {SUN - back * DAY: visited_by("B", "A again 15:00") for back in range(14)}
    plans |= {SUN - 13 * DAY: visited_by("C"), SUN - 14 * DAY: visited_by("D")}
    fortnight = fortnight_until(SUN, plans | {SUN + DAY: visited_by("D")})
    assert fortnight.faces == {"P": {*"ABCN"}, "Q": {"A"}}
    assert (fortnight.days, fortnight.swedish_mean) == (14, 3)


def their_week(**done_by):
    starts = {"wash": 540, "shower": 660, "turn": 120}
    cares = tuple(
        replace(own, current_worker=(done_by[own.id],), current_start=starts[own.id])
        if own.id in done_by
        else own
        for own in STANDING.cares
    )
    return week_on(replace(STANDING, cares=cares), MON)


def test_a_week_without_a_rota_of_its_own_has_no_baseline():
    assert week_baseline(WEEK, PLAN) is None


def test_their_rota_is_measured_like_ours_and_the_saving_is_in_money():
    """Bo does all of Pia's visits, 7 h 50 with Monday's waiting, and Ann is paid for nothing."""
    theirs = week_baseline(their_week(wash="Bo", shower="Bo", turn="Nils"), PLAN)
    assert week_savings_text(theirs, FIGURES) == (
        "Against your current rota, this week: €99.00 less in pay, 1 h 00 less work. "
        "Where the planner chooses a visit's days, yours is given the same days."
    )
    assert saves(theirs, FIGURES)
    assert {"Pay|€569.00|€470.00", "Faces a patient|1.0|1.5", "Rules broken|0|0"} <= {
        *lines(comparison_table(theirs.figures, FIGURES))
    }


def test_a_rota_that_breaks_a_weekly_limit_or_lacks_visits_is_not_like_for_like():
    theirs = week_baseline(their_week(wash="Ann"), PLAN)
    told = week_savings_text(theirs, FIGURES)
    assert "this one holds 10 visits and yours 7. Yours breaks 1 rule" in told
    assert ("€170.00 more" in told, saves(theirs, FIGURES)) == (True, False)
