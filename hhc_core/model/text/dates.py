"""Dates and weekdays, as people write them. Each reader raises ValueError for anything else."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress

from hhc_core.model.text.vocabulary import (
    MONTHS,
    SETS_OF_WEEKDAYS,
    WEEKDAYS,
    folded,
    folded_words,
    means,
)

WEEKDAY_NAMES = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

_NUMERIC = re.compile(r"(?:([^\W\d]+)\.?,?\s+)?(\d{1,4})([-/.])\s?(\d{1,2})\3\s?(\d{1,4})\.?")
_ORDINAL_ENDINGS = ("st", "nd", "rd", "th", "er")
_ON_ANOTHER_DAY = re.compile(r"(\d\d:\d\d)([+-]\d)(?:(–\d\d:\d\d)\2)?")
_YEARS = range(1950, 2200)


class AmbiguousError(ValueError):
    """Text with two readings. The message is a sentence for the user."""


def date_readings(text: str) -> tuple[datetime.date | None, datetime.date | None]:
    """What the text means where the day comes first, and where the month does."""
    if match := _NUMERIC.fullmatch(text):
        weekday, first, separator, second, third = match.groups()
        if len(first) == 4:
            found = [_date(first, second, third)] * 2
        elif len(third) != 4 and (separator == "-" or len(third) != 2):  # The year may be first.
            found = [None, None]
        else:
            day_first = _date(third, second, first)
            found = [day_first, day_first if separator == "." else _date(third, first, second)]
        if weekday:
            found = [
                d if d and d.weekday() == WEEKDAYS.get(folded(weekday)) else None for d in found
            ]
        return found[0], found[1]
    is_compact = re.fullmatch(r"20\d{6}", text)
    date = _date(text[:4], text[4:6], text[6:]) if is_compact else _with_month_named(text)
    return date, date


def parse_date(text: str, is_day_first: bool | None = None) -> datetime.date:
    readings = date_readings(text)
    if is_day_first is not None and None not in readings:
        readings = (readings[0], None) if is_day_first else (None, readings[1])
    dates = sorted({date for date in readings if date})
    if len(dates) > 1:
        raise AmbiguousError(f"“{text}” may be {dates[0]} or {dates[1]}. Write it in that form.")
    if not dates:
        raise ValueError(text)
    return dates[0]


def parse_weekdays(text: str) -> tuple[int, ...]:
    """Lists and ranges, such as `Mon, Wed`, `Mo-Fr` or `daily`. Monday is 0."""
    if word := next((w for w in re.findall(r"\w+", text) if means("except", w)), None):
        usual, _, others = text.partition(word)
        if not (left := {*parse_weekdays(usual)} - {*parse_weekdays(others)}):
            raise ValueError(text)
        return tuple(sorted(left))
    days: list[int] = []
    for part in re.split(r"[,;+&]", text):
        days += SETS_OF_WEEKDAYS.get(folded(part)) or _listed_days(part)
    if not days:
        raise ValueError(text)
    return tuple(sorted(set(days)))


def week_of(date: datetime.date) -> list[datetime.date]:
    return [date + datetime.timedelta(day - date.weekday()) for day in range(7)]


def with_weekdays(times: str, date: datetime.date) -> str:
    """A Monday's `02:00+1–02:30+1` as `Tue 02:00–02:30`. It is not for users' text."""

    def named(match: re.Match[str]) -> str:
        weekday = WEEKDAY_NAMES[(date.weekday() + int(match[2])) % 7]
        return f"{weekday} {match[1]}{match[3] or ''}"

    return _ON_ANOTHER_DAY.sub(named, times)


def most_days_apart(weekdays: Iterable[int], apart: float) -> int:
    """How many of these weekdays can be chosen, if any two must be so many days apart."""
    chosen: list[int] = []
    for day in sorted(weekdays):
        if not chosen or day - chosen[-1] >= apart:
            chosen.append(day)
    return len(chosen)


def _listed_days(text: str) -> list[int]:
    days: list[int] = []
    is_range = False
    # Mon-Wed-Fri is a list.
    joined = re.sub(r"[-–—]", " to ", text) if len(re.findall(r"[-–—]", text)) == 1 else text
    for word in folded_words(joined):
        if word in WEEKDAYS:
            steps = (WEEKDAYS[word] - days[-1]) % 7 if is_range else 0
            days += [(WEEKDAYS[word] - back) % 7 for back in range(steps, -1, -1)]
            is_range = False
        elif means("until", word) and days:
            is_range = True
        elif not means("filler", word):
            raise ValueError(text)
    if is_range:
        raise ValueError(text)
    return days


def _with_month_named(text: str) -> datetime.date | None:
    words = [word for word in folded_words(text) if word not in _ORDINAL_ENDINGS]
    if len(words) == 4 and words[0] in WEEKDAYS:
        del words[0]
    months, numbers = [w for w in words if w in MONTHS], [w for w in words if w.isdecimal()]
    if (len(words), len(months), len(numbers)) != (3, 1, 2):
        return None
    day, year = sorted(numbers, key=lambda number: len(number) == 4)
    return _date(year, str(MONTHS[months[0]]), day)


def _date(year: str, month: str, day: str) -> datetime.date | None:
    with suppress(ValueError, OverflowError):
        date = datetime.date(int(year) + 2000 * (len(year) == 2), int(month), int(day))
        return date if date.year in _YEARS else None
    return None
