"""Cells of a list. Each reader raises ValueError with a sentence for the user."""

import re
from contextlib import suppress
from typing import Any

from hhc_core.model.schema.columns import columns_of
from hhc_core.model.text.clock import DAY_MINUTES, end_after, parse_clock
from hhc_core.model.text.dates import AmbiguousError, date_readings, parse_date, parse_weekdays
from hhc_core.model.text.vocabulary import folded, means

Span = tuple[float, float | None]

_DATE_THEN_TIME = re.compile(r"(.*?\d{4}|\d+[-/.]\d+[-/.]\d+)(?:T|,?\s+)(\d.*)")
_RANGE = re.compile(r"\s*(?:[-–—]|\s(?:to|à|bis|till)\s)\s*", re.IGNORECASE)
_SEVERAL = re.compile(r"[;\n/&]|,(?!\d{1,2}$)|\s\+\s|\s(?:and|et|und|och)\s")
_HALF = re.compile(r"[ap]\.?\s?m\.?$", re.IGNORECASE)
_NOON = DAY_MINUTES // 2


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
    first, last = (f"{edge}:00" if re.fullmatch(r"\d\d?", edge) else edge for edge in edges)
    start = time_of(first)
    if _HALF.search(last) and not _HALF.search(first) and start + _NOON < time_of(last):
        start += _NOON
    return start, end_of(start, last)


def end_of(start: float, text: str) -> float:
    """After a morning's start, 5:00 is the afternoon. 05:00 might be the next morning."""
    end = time_of(text)
    if 60 <= end < start < _NOON + 60:
        if text.startswith("0") or _HALF.search(text) or end + _NOON <= start:
            raise ValueError(
                "The end is before the start. Write 17:00, or 05:00+1 for the next day."
            )
        return end + _NOON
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
