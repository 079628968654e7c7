"""Cells of a list. Each reader raises ValueError with a sentence for the user."""

import re
from contextlib import suppress
from typing import Any

from hhc_core.model.clock import DAY_MINUTES, end_after, parse_clock
from hhc_core.model.columns import columns_of
from hhc_core.model.dates import AmbiguousError, date_readings, parse_date, parse_weekdays
from hhc_core.model.words import folded, means

Span = tuple[float, float | None]

_DATE_THEN_TIME = re.compile(r"(.*?\d{4}|\d+[-/.]\d+[-/.]\d+)(?:T|,?\s+)(\d.*)")
_RANGE = re.compile(r"\s*(?:[-–—]|\s(?:to|à|bis|till)\s)\s*", re.IGNORECASE)
_SEVERAL = re.compile(r"[;\n/&]|,(?!\d{1,2}$)|\s\+\s|\s(?:and|et|und|och)\s")
_LONGEST_UNMARKED = 14 * 60


def cell_of(row_type: type, attribute: str, text: str) -> Any:
    """A value for one of our own columns, within that column's limits."""
    column = next(c for c in columns_of(row_type) if c.attribute == attribute)
    try:
        return column.read(text)
    except ValueError as error:
        raise ValueError(f"{column.label}: {error}") from None


def is_blank(text: str) -> bool:
    return not folded(text) or means("nothing", text)


def several(text: str) -> list[str]:
    return [part.strip() for part in _SEVERAL.split(text) if part.strip()]


def date_and_time(text: str) -> tuple[str, str]:
    """Splits `01/03/2027 07:30`. Either part may be empty."""
    if (match := _DATE_THEN_TIME.fullmatch(text)) and any(date_readings(match[1])):
        return match[1], match[2]
    return (text, "") if any(date_readings(text)) else ("", text)


def time_of(text: str) -> float:
    if re.search(r"(Z|[-+]\d\d:?\d\d)$", text) and text.count(":") > 1:
        raise ValueError(f"“{text}” has a time zone. Export local times without one.")
    try:
        return parse_clock(re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", text))
    except ValueError:
        raise ValueError(f"Expected a time such as 08:30, but found “{text[:60]}”.") from None


def span_of(text: str) -> Span:
    """`08:00`, or a start and an end such as `8:00-9:30 AM` or `7-15`."""
    edges = _RANGE.split(text)
    if len(edges) != 2:
        return time_of(text), None
    start, end = (time_of(f"{edge}:00" if re.fullmatch(r"\d\d?", edge) else edge) for edge in edges)
    halves = [re.search(r"([ap])\.?\s?m\.?$", edge, re.IGNORECASE) for edge in edges]
    if halves[1] and not halves[0] and start + DAY_MINUTES / 2 < end:
        start += DAY_MINUTES / 2
    return start, ended(start, end)


def ended(start: float, end: float) -> float:
    if (
        end < start <= DAY_MINUTES / 2 + 59
        and end_after(start, end) - start > _LONGEST_UNMARKED
        and end
    ):
        raise ValueError("The end is before the start. Write afternoon hours as 17:00 or 5 PM.")
    return end_after(start, end)


def recurrence_of(text: str, is_day_first: bool | None) -> dict[str, Any]:
    """The columns of a recurring row, for a date or for weekdays."""
    with suppress(ValueError):
        weekdays = parse_weekdays(text)
        return {"weekdays": weekdays}
    date = date_of(text, is_day_first, "a date or weekdays")
    return {"weekdays": (), "first_date": date, "last_date": date}


def date_of(text: str, is_day_first: bool | None, expected: str = "a date") -> Any:
    try:
        return parse_date(date_and_time(text)[0], is_day_first)
    except AmbiguousError:
        raise
    except ValueError:
        raise ValueError(f"Expected {expected}, but found “{text[:60]}”.") from None
