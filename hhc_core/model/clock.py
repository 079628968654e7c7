"""Times of day, held as minutes after the day's midnight."""

import math
import re

DAY_MINUTES = 24 * 60
DECIMALS = 3  # Every time, duration and weight is exact to a thousandth.
LAST_MINUTE = 7 * DAY_MINUTES

_CLOCK = re.compile(
    r"""(?P<hour>\d{1,3}) \s*[:h]\s* (?P<minute>[0-5]\d(?:\.\d+)?) (?::(?P<second>[0-5]\d))?
        \s* (?:(?P<half>[ap])\.?m\.?)? \s* (?:\+\s*(?P<days>\d))?""",
    re.VERBOSE | re.IGNORECASE,
)


def parse_clock(text: str) -> float:
    """Minutes for `08:30`, `26:00` or `02:00+1`. Raises ValueError for anything else."""
    match = _CLOCK.fullmatch(text.strip())
    if match is None:
        raise ValueError(text)
    hour = int(match["hour"])
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(text)
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    minutes = 60 * hour + float(match["minute"]) + int(match["second"] or 0) / 60
    minutes += DAY_MINUTES * int(match["days"] or 0)
    if minutes >= LAST_MINUTE:
        raise ValueError(text)
    return round(minutes, DECIMALS)


def exact_clock(minutes: float) -> str:
    """The text that `parse_clock` reads back, fractions of a minute included."""
    days, rest = divmod(round(minutes, DECIMALS), DAY_MINUTES)
    hour, minute = divmod(rest, 60)
    text = f"{hour:02.0f}:{minute:06.3f}".rstrip("0").removesuffix(".")
    return f"{text}+{days:.0f}" if days else text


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
