"""A plan's figures in a coordinator's terms: visits, money and hours, and never the bare cost."""

import math
import unicodedata
from collections.abc import Sequence

from hhc_core.model.checker import Figures
from hhc_core.model.plan import Plan
from hhc_core.model.text.sentences import counted, duration_text

_WIDEST_GAP = 0.25  # A wider one tells of a weak proof, and says nothing about the plan.


def money_text(amount: float, currency: str) -> str:
    """“€1,204.50” or “1,204.50 kr”. The currency is users' text, so the result is too."""
    digits, minus = f"{abs(amount):,.2f}", "−" * (round(amount, 2) < 0)
    if currency and unicodedata.category(currency[-1]) == "Sc":
        return f"{minus}{currency}{digits}"
    return f"{minus}{digits} {currency}".rstrip()


def totals(
    days: Sequence[Figures], currency: str, unworked_pay: float = 0
) -> list[tuple[str, str]]:
    """The money and the hours of one or more days, each with its label."""

    def total(name: str) -> float:
        return float(sum(getattr(figures, name) for figures in days))

    money = total("money") + unworked_pay
    hours = total("paid" if money else "work")
    pay = ("Pay and mileage" if total("mileage") else "Pay", money_text(money, currency))
    return [
        *([pay] if money else []),
        ("Paid hours" if money else "Hours of work", duration_text(hours)),
        ("Of them with patients", f"{total('with_patients') / max(1, hours):.0%}"),
        ("Waiting", duration_text(total("waiting"))),
    ]


def summary_text(figures: Figures, currency: str) -> str:
    """“€221.00 for 7 h 38 of paid time, 1 h 28 of travel, 5 h 00 of waiting”."""
    hours = f"{duration_text(figures.work)} of work"
    if figures.money:
        hours = f"{money_text(figures.money, currency)} for {duration_text(figures.paid)}"
        hours += " of paid time"
    travel, waiting = duration_text(figures.travel), duration_text(figures.waiting)
    return f"{hours}, {travel} of travel, {waiting} of waiting"


def planned_text(figures: Figures) -> str:
    text = f"{counted(figures.planned, 'care')} planned, {sum(figures.left_out)} left out"
    return text + f", {figures.skipped} optional not planned" * bool(figures.skipped)


def proven_gap(cost: float, bound: float | None, unavoidable: float) -> float | None:
    """How far above the best a plan may be, or None where the bound is too weak to say.

    It is a share of the avoidable cost: the pay for the cares themselves would flatter it.
    """
    if bound is None or bound <= unavoidable:
        return None
    gap = (cost - bound) / (bound - unavoidable)
    return gap if gap <= _WIDEST_GAP else None


def quality_text(plan: Plan, figures: Figures) -> str:
    """What is proven of a plan."""
    if plan.status == "optimal":
        return "proven best"
    if (gap := proven_gap(figures.cost, plan.bound, figures.unavoidable)) is None:
        return "best found"
    text = f"within {math.ceil(round(1000 * gap, 6)) / 10}% of the best possible"
    return f"{text} with as many left out" if any(figures.left_out) else text


def difference_text(before: Figures, after: Figures, currency: str) -> str:
    """“€12.40 more, 18 min more travel”: what `after` has that `before` has not."""
    parts = []
    if visits := after.planned - before.planned:
        parts.append(f"{abs(visits)} {_way(visits, 'fewer')} visit{'s' * (abs(visits) > 1)}")
    if money := round(after.money - before.money, 2):
        unit = "" if currency else " in pay"
        parts.append(f"{money_text(abs(money), currency)} {_way(money)}{unit}")
    for name in ("travel", "waiting", "lateness", "overtime"):
        if minutes := round(getattr(after, name) - getattr(before, name)):
            parts.append(f"{duration_text(abs(minutes))} {_way(minutes)} {name}")
    if strangers := after.unfamiliar - before.unfamiliar:
        faces = f"unfamiliar face{'s' * (abs(strangers) > 1)}"
        parts.append(f"{abs(strangers)} {_way(strangers, 'fewer')} {faces}")
    return ", ".join(parts) or f"the same {'pay and travel' if after.money else 'hours'}"


def _way(change: float, down: str = "less") -> str:
    return "more" if change > 0 else down
