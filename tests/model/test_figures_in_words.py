from dataclasses import replace

import pytest

from hhc_core import check
from hhc_core.model.text.figures import difference_text, money_text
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
