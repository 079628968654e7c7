from dataclasses import replace

import pytest

from hhc_core import check
from hhc_core.model.text.figures import (
    difference_text,
    money_text,
    planned_text,
    quality_text,
    summary_text,
    totals,
)
from tests.paid_day import DAY, LATER_START, PLAN

FIGURES = check(DAY, PLAN).figures


@pytest.mark.parametrize(
    ("amount", "currency", "expected"),
    [
        (1204.5, "€", "€1,204.50"),
        (3, "R$", "R$3.00"),
        (3, "kr", "3.00 kr"),
        (3, "", "3.00"),
        (-3, "£", "−£3.00"),
        (-0.001, "£", "£0.00"),
    ],
)
def test_a_sign_stands_before_an_amount_and_a_word_after_it(amount, currency, expected):
    assert money_text(amount, currency) == expected


def test_a_difference_names_only_what_differs():
    later = check(DAY, LATER_START).figures
    assert difference_text(FIGURES, later, "€") == "€15.00 less, 30 min less waiting"
    assert difference_text(later, FIGURES, "") == "15.00 more in pay, 30 min more waiting"
    assert difference_text(FIGURES, FIGURES, "€") == "the same pay and travel"
    other = replace(FIGURES, planned=3, travel=FIGURES.travel + 75, unfamiliar=2)
    assert difference_text(FIGURES, other, "€") == (
        "1 fewer visit, 1 h 15 more travel, 2 more unfamiliar faces"
    )


def test_totals_are_money_and_paid_hours_and_a_laboratory_is_no_patient():
    assert totals([FIGURES, FIGURES], "€") == [
        ("Pay", "€442.00"),
        ("Paid hours", "15 h 16"),
        ("Of them with patients", "20%"),  # 90 of 458 minutes.
        ("Waiting", "10 h 20"),
    ]
    assert summary_text(FIGURES, "€") == (
        "€221.00 for 7 h 38 of paid time, 1 h 28 of travel, 5 h 10 of waiting"
    )
    assert planned_text(FIGURES) == "4 cares planned, 0 left out, 1 optional not planned"


def test_without_pay_the_figures_are_hours():
    workers = tuple(replace(row, hourly_pay=0, day_cost=0) for row in DAY.workers)
    unpaid = check(replace(DAY, workers=workers), PLAN).figures
    assert totals([unpaid], "€")[0] == ("Hours of work", "7 h 38")
    assert summary_text(unpaid, "€").startswith("7 h 38 of work, ")


def test_what_is_unavoidable_is_the_cares_at_the_least_pay_that_can_do_them():
    assert FIGURES.unavoidable == pytest.approx(100 * 20 / 60)
    workers = (replace(DAY.workers[0], skills=("nurse",)), DAY.workers[1])
    cares = (replace(DAY.cares[0], skills=(("nurse",),)), *DAY.cares[1:])
    skilled = check(replace(DAY, workers=workers, cares=cares), PLAN).figures
    assert skilled.unavoidable == pytest.approx((30 * 30 + 70 * 20) / 60)


@pytest.mark.parametrize(
    ("bound", "expected"),
    [
        (None, "best found"),
        (900, "best found"),
        (950, "best found"),  # 6% of the whole cost, but 120% of what is avoidable.
        (1000, "within 10.0% of the best possible"),
    ],
)
def test_a_bound_is_shown_only_where_it_says_something_of_the_avoidable_cost(bound, expected):
    figures = replace(FIGURES, cost=1010, unavoidable=900)
    assert quality_text(replace(PLAN, bound=bound), figures) == expected
