"""A plan's figures in a coordinator's terms: visits, money and hours, and never the bare cost."""

import unicodedata

from hhc_core.model.checker import Figures
from hhc_core.model.text.sentences import duration_text


def money_text(amount: float, currency: str) -> str:
    """“€1,204.50” or “1,204.50 kr”. The currency is users' text, so the result is too."""
    digits, minus = f"{abs(amount):,.2f}", "−" * (round(amount, 2) < 0)
    if currency and unicodedata.category(currency[-1]) == "Sc":
        return f"{minus}{currency}{digits}"
    return f"{minus}{digits} {currency}".rstrip()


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
