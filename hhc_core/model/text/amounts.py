"""Money, hours and counts as agencies write them. Each reader raises ValueError with a sentence."""

import re
import unicodedata
from contextlib import suppress
from typing import Any

from hhc_core.model.schema.columns import Column
from hhc_core.model.text.clock import DAY_MINUTES, in_minutes, number, parse_clock
from hhc_core.model.text.vocabulary import COUNTS, MINUTES_IN, folded_words, means, without_unit

_AMOUNT = re.compile(r"([^\d.,(−-]*)(\d+(?:[.,]\d+)?|[.,]\d+)(?:[:,.]-)?(\D*)")
_MAYBE_THOUSANDS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_BARE_NUMBER = re.compile(r"\d*[.,]?\d+")
_MAYBE_HOURS_AND_MINUTES = re.compile(r"\d+[.,](15|30|45)")
_KILOMETRES_IN = {"kilometre": 1, "mile": 1.609344, "swedish_mile": 10}
_MONEY_IS_PER = {
    "hourly_pay": ("hour",),
    "day_cost": ("day",),
    "cost_per_km": tuple(_KILOMETRES_IN),
    "skip_cost": (),
}
_ONE_CURRENCY = ("€ eur euro euros", "£ gbp pound pounds", "$ usd dollar dollars", "kr sek kronor")
_WORKING_HOURS = ("max_work", "max_span", "break_after", "min_rest")
_SHORTEST_LIMIT = 60
_WEEKLY_HOURS = ("contract_hours", "max_week_hours")
_LONGEST_WEEK = 84  # Hours. More is likely to be for a month, or a percentage.
_WEEKLY_COUNTS = ("max_days", "times_a_week", "min_days_apart")
_NUMBER_THEN_WORDS = re.compile(r"(\d+(?:[.,:h]\d+)?(?:\+\d)?)([^\d%]*)")


def as_written(column: Column, header: str, text: str, unit: float | None = None) -> Any:
    """A column's value from someone's own sheet. `unit` is the minutes in the header's unit."""
    if column.attribute in _MONEY_IS_PER:
        return column.read(number(_money(header, text, _MONEY_IS_PER[column.attribute])))
    if column.attribute in _WORKING_HOURS:
        return _working_minutes(
            column, text, unit or without_unit(header)[1] or _unit_among(header)
        )
    if column.attribute in _WEEKLY_HOURS:
        return column.read(number(_weekly_hours(text)))
    if column.attribute in _WEEKLY_COUNTS:
        return column.read(_count(text) or text)
    return column.read(in_minutes(text, unit))


def is_times_a_week(text: str) -> bool:
    """Whether it reads like `2x/week` or `twice a week`. A bare number may mean anything."""
    words = folded_words(text)
    # “2 weekly” may mean every second week.
    is_often = bool(words) and (words[0] in COUNTS or _names_one(("times", "per"), words))
    return bool(_count(text) and is_often and _names_one(("week",), words))


def currency_in(text: str) -> str:
    """The sign or the code that a cell or a header shows, if any."""
    signs = [letter for letter in text if unicodedata.category(letter) == "Sc"]
    codes = [word for word in re.findall(r"[^\W\d_]+", text) if means("currency", word)]
    return next(iter(signs + codes), "")


def is_one_currency(first: str, second: str) -> bool:
    """Whether two signs or codes may stand for the same money, as £ and GBP do."""
    both = {first.casefold(), second.casefold()}
    return len(both) == 1 or any(both <= set(names.split()) for names in _ONE_CURRENCY)


def without_money_unit(header: str) -> str:
    """`Mileage (EUR per km)` is `mileage`."""
    words = list(folded_words(header))
    units = ("currency", "cents", "per", "hour", "day", *_KILOMETRES_IN)
    while len(words) > 1 and (words[-1] in ("in", "en") or _names_one(units, (words[-1],))):
        words.pop()
    return "".join(words)


def _money(header: str, text: str, per: tuple[str, ...]) -> float:
    match = _AMOUNT.fullmatch(text)
    words = folded_words(f"{match[1]} {match[3]}") if match else ()
    known = ("currency", "cents", "per", *per)
    is_money = "%" not in text and all(_names_one(known, (word,)) for word in words)
    is_quantity = _names_one(per, words) and not ("/" in text or _names_one(("per",), words))
    if not match or not is_money or is_quantity:  # “120 miles” is no rate.
        for_what = f" for one {per[0]}" if per else ""
        raise ValueError(f"Expected an amount of money{for_what}, but found “{text[:60]}”.")
    if _MAYBE_THOUSANDS.fullmatch(match[2]):
        raise ValueError(f"“{text}” may have thousands or decimals.")
    amount, title = float(match[2].replace(",", ".")), folded_words(header)
    if per == ("hour",) and _names_one(("day",), title[1:]):
        raise ValueError(f"“{header}” is not for one hour.")
    if _names_one(("cents",), words if currency_in(text) else words + title):
        if 0 < amount < 1:
            raise ValueError(f"“{text}” is less than one cent or penny.")
        amount /= 100
    if "kilometre" not in per:
        return amount
    if not (distance := _names_one(per, words) or _names_one(per, title)):
        raise ValueError(f"“{text}” may be for a kilometre or a mile. Say which, as in 0.30/km.")
    return amount / _KILOMETRES_IN[distance]


def _names_one(meanings: tuple[str, ...], words: tuple[str, ...]) -> str:
    return next((m for m in meanings if any(means(m, word) for word in words)), "")


def _unit_among(header: str) -> float | None:
    """“Max hours per day” names its unit in the middle."""
    return next(
        (MINUTES_IN[w] for w in folded_words(header) if len(w) > 2 and w in MINUTES_IN), None
    )


def _working_minutes(column: Column, text: str, unit: float | None) -> float:
    """Nobody is limited to 8 minutes a day, so a small number with no unit is hours."""
    if (
        unit is None
        and _BARE_NUMBER.fullmatch(text)
        and float(text.replace(",", ".")) < _SHORTEST_LIMIT
    ):
        unit = 60
    if unit == 60:
        _refuse_unclear_hours(text)
    with suppress(ValueError):
        minutes: float = column.read(in_minutes(text, unit))
        if _SHORTEST_LIMIT <= minutes <= DAY_MINUTES:
            return minutes
    raise ValueError(f"Expected 1 to 24 hours for one day, but found “{text[:60]}”.")


def _weekly_hours(text: str) -> float:
    match = _NUMBER_THEN_WORDS.fullmatch(text)
    others = (
        word for word in folded_words(match[2] if match else "") if MINUTES_IN.get(word) != 60
    )
    if match and all(_names_one(("per", "week"), (word,)) for word in others):
        _refuse_unclear_hours(amount := match[1].replace(",", "."))
        with suppress(ValueError):
            hours = float(amount) if _BARE_NUMBER.fullmatch(amount) else parse_clock(amount) / 60
            if hours <= _LONGEST_WEEK:
                return hours
    raise ValueError(f"Expected up to {_LONGEST_WEEK} hours for one week, but found “{text[:60]}”.")


def _refuse_unclear_hours(text: str) -> None:
    if _MAYBE_HOURS_AND_MINUTES.fullmatch(text):
        raise ValueError(f"“{text}” may have minutes or decimals. Write it as 7:30 or as 7.5.")


def _count(text: str) -> str:
    """The digits for `3 days` or `twice a week`, and nothing for any other text."""
    first, *rest = folded_words(text) or ("",)
    is_count = text[:1].isalnum() and (first.isdecimal() or first in COUNTS)
    period = rest[1:] if rest and means("times", rest[0]) else rest
    if is_count and all(_names_one(("per", "week"), (word,)) for word in period):
        return str(COUNTS.get(first, first))
    return ""
