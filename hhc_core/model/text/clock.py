"""Times of day, held as minutes after the day's midnight."""

import math
import re

from hhc_core.model.text.vocabulary import MINUTES_IN, folded

DAY_MINUTES = 24 * 60
DECIMALS = 3  # Every time, duration and weight is exact to a thousandth.
LAST_MINUTE = 7 * DAY_MINUTES

_CLOCK = re.compile(
    r"""(?P<prefix>kl\.?\s*)? (?P<hour>\d{1,3})
        (?: \s*[:h]\s* (?P<minute>[0-5]\d(?:\.\d+)?) (?::(?P<second>[0-5]\d(?:\.\d+)?))?
          | \.(?P<dotted>[0-5]\d) )?
        \s* (?P<unit>h|uhr)? \s* (?:(?P<half>[ap])\.?\s?m\.?)? \s* (?:\+\s*(?P<days>\d))?""",
    re.VERBOSE | re.IGNORECASE,
)
_AMOUNT = r"\d{1,7}(?:[.,]\d{1,9})?"
_HOURS_AND_MINUTES = re.compile(r"(\d{1,2})\s*[:h]\s*([0-5]\d)(?::([0-5]\d))?", re.IGNORECASE)
_WITH_UNIT = re.compile(rf"\s*({_AMOUNT})\s*([^\W\d]+)\.?")


def parse_clock(text: str) -> float:
    """Minutes for `08:30`, `8h30`, `08.30`, `8:30 AM`, `26:00` or `02:00+1`. Raises ValueError."""
    match = _CLOCK.fullmatch(text.strip())
    # A bare number may be anything, and 0.25 may be a spreadsheet's quarter of a day.
    if match is None or not any(match.group("minute", "dotted", "unit", "half", "prefix")):
        raise ValueError(text)
    if match["dotted"] and match["hour"] == "0":
        raise ValueError(text)
    hour = int(match["hour"])
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    minutes = 60 * hour + float(match["minute"] or match["dotted"] or 0)
    minutes += float(match["second"] or 0) / 60 + DAY_MINUTES * int(match["days"] or 0)
    if minutes >= LAST_MINUTE:
        raise ValueError(text)
    return round(minutes, DECIMALS)


def parse_duration(text: str) -> float:
    """Minutes for `0:45`, `1h30`, `PT45M`, `20 min` or `1,5 hours`. Raises ValueError."""
    if match := _HOURS_AND_MINUTES.fullmatch(text):
        hours, minutes, seconds = (int(part or 0) for part in match.groups())
        if hours > 24:  # 45:00 is more likely minutes and seconds.
            raise ValueError(text)
        return round(60 * hours + minutes + seconds / 60, DECIMALS)
    amounts = text[2:] if text[:2].upper() == "PT" else text
    parts = [(amount, folded(unit)) for amount, unit in _WITH_UNIT.findall(amounts)]
    if not parts or _WITH_UNIT.sub("", amounts) or any(u not in MINUTES_IN for _, u in parts):
        raise ValueError(text)
    return round(sum(float(a.replace(",", ".")) * MINUTES_IN[unit] for a, unit in parts), DECIMALS)


def in_minutes(text: str, unit: float | None) -> str:
    """A cell under a header that names a unit. Only a bare number takes that unit."""
    if unit in (None, 1) or not re.fullmatch(rf"{_AMOUNT}|[.,]\d+", text):
        return text
    minutes = float(text.replace(",", ".")) * (unit or 1)
    # A third of an hour is written 0.33.
    return number(
        round(minutes) if unit == 60 and abs(minutes - round(minutes)) < 0.31 else minutes
    )


def exact_clock(minutes: float) -> str:
    """The text that `parse_clock` reads back, fractions of a minute included."""
    days, rest = divmod(round(minutes, DECIMALS), DAY_MINUTES)
    hour, minute = divmod(rest, 60)
    text = f"{hour:02.0f}:{minute:06.3f}".rstrip("0").removesuffix(".")
    return f"{text}{days:+.0f}" if days else text


def clock(minutes: float) -> str:
    """A time as people read it, to the nearest minute."""
    return exact_clock(math.floor(minutes + 0.5)) if math.isfinite(minutes) else "open end"


def span(start: float, end: float) -> str:
    return clock(start) if start == end else f"{clock(start)}–{clock(end)}"


def end_after(start: float, end: float) -> float:
    """An end before its start passes midnight."""
    if end >= start:
        return end
    return round(end + DAY_MINUTES * math.ceil((start - end) / DAY_MINUTES), DECIMALS)


def number(value: float, decimals: int = DECIMALS) -> str:
    """A number with no trailing zeros and no exponent."""
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").removesuffix(".") if "." in text else text
