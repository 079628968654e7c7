"""The kinds of value that a cell may hold, and how each is read from and written as text.

A value is valid exactly when it survives being written and read back, so whatever is accepted can
also be stored and exported.
"""

import datetime
import math
import re
import unicodedata
import zoneinfo
from dataclasses import dataclass
from typing import Any

from hhc_core.model.text.clock import (
    DECIMALS,
    end_after,
    exact_clock,
    number,
    parse_clock,
    parse_duration,
)
from hhc_core.model.text.dates import WEEKDAY_NAMES, AmbiguousError, parse_date, parse_weekdays
from hhc_core.model.text.vocabulary import means

UNLIMITED = "unlimited"
ANY_SKILL = "any"

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_COMMA_OR_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_POINT_OR_THOUSANDS = re.compile(r"[1-9]\d?\.\d{3}")
LONGEST_TEXT = 32_000  # A spreadsheet cuts a longer cell short.


def tidy(text: str) -> str:
    """Text without outer spaces, and without the control characters that no workbook can hold."""
    return _UNPRINTABLE.sub(" ", text.replace("\r\n", "\n").replace("\r", "\n")).strip()


def _split(text: str, separator: str) -> tuple[str, ...]:
    return tuple(part.strip() for part in text.split(separator) if part.strip())


class CellKind:
    """A kind of cell. `parse` gets tidy, non-empty text and raises ValueError if it is wrong."""

    @property
    def expected(self) -> str:
        raise NotImplementedError

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def show(self, value: Any) -> str:
        return str(value)

    def doubt(self, text: str) -> str:
        """A warning, where text that can be read may have been meant otherwise."""
        return ""

    def names(self, value: Any) -> tuple[str, ...]:
        """The ids or skills that a value mentions."""
        return (value,) if value else ()

    def renamed(self, value: Any, old: str, new: str) -> Any:
        """The value with one mention replaced, or removed where `new` is empty."""
        return new if value == old else value


@dataclass(frozen=True)
class Text(CellKind):
    long: bool = False
    expected = f"text of at most {LONGEST_TEXT} characters"

    def parse(self, text: str) -> str:
        if len(text) > LONGEST_TEXT:
            raise ValueError(text)
        return text


@dataclass(frozen=True)
class Number(CellKind):
    low: float = 0
    high: float = 10_000
    decimals: int = DECIMALS
    may_be_unlimited: bool = False

    @property
    def expected(self) -> str:
        text = f"a number from {number(self.low)} to {number(self.high)}"
        return f"{text}, or “{UNLIMITED}”" if self.may_be_unlimited else text

    def parse(self, text: str) -> float:
        if self.may_be_unlimited and text.casefold() == UNLIMITED:
            return math.inf
        text = unicodedata.normalize("NFKC", text).replace("−", "-").removesuffix("°")
        if not _NUMBER.fullmatch(text):
            raise ValueError(text)
        if self._is_ambiguous(text):
            raise AmbiguousError(f"The comma in “{text}” may be for thousands or for decimals.")
        value = round(float(text.replace(",", ".")), self.decimals)
        if not self.low <= value <= self.high:
            raise ValueError(text)
        return value

    def _is_ambiguous(self, text: str) -> bool:
        """Whether `1,200` could be either twelve hundred or 1.2 here."""
        return bool(_COMMA_OR_THOUSANDS.fullmatch(text)) and int(text.replace(",", "")) <= self.high

    def show(self, value: float) -> str:
        return UNLIMITED if value == math.inf else number(value, self.decimals)


@dataclass(frozen=True)
class Money(Number):
    high: float = 100_000

    def doubt(self, text: str) -> str:
        if not _POINT_OR_THOUSANDS.fullmatch(text):
            return ""
        return f"The point in “{text}” is read as a decimal point, and not as one for thousands."


@dataclass(frozen=True)
class Minutes(Number):
    @property
    def expected(self) -> str:
        return f"minutes, as {super().expected}"

    def parse(self, text: str) -> float:
        is_plain = _NUMBER.fullmatch(text) or text.casefold() == UNLIMITED
        return super().parse(text if is_plain else number(parse_duration(text)))


@dataclass(frozen=True)
class Clock(CellKind):
    may_be_unlimited: bool = False
    expected = "a time such as 08:30 (02:00+1 is the next morning)"

    def parse(self, text: str) -> float:
        if self.may_be_unlimited and text.casefold() == UNLIMITED:
            return math.inf
        return parse_clock(text)

    def show(self, value: float) -> str:
        return UNLIMITED if value == math.inf else exact_clock(value)


class Windows(CellKind):
    expected = "windows such as 14:00-15:00;17:00-18:00"

    def parse(self, text: str) -> tuple[tuple[float, float], ...]:
        windows = []
        for window in _split(text, ";"):
            start, end = map(parse_clock, re.split("[-–]", window))
            windows.append((start, end_after(start, end)))
        return tuple(windows)

    def show(self, value: tuple[tuple[float, float], ...]) -> str:
        return ";".join(f"{exact_clock(start)}-{exact_clock(end)}" for start, end in value)


class Flag(CellKind):
    expected = "yes or no"

    def parse(self, text: str) -> bool:
        if means("yes", text):
            return True
        if means("no", text):
            return False
        raise ValueError(text)

    def show(self, value: bool) -> str:
        return "yes" if value else "no"


@dataclass(frozen=True)
class Choice(CellKind):
    options: tuple[str, ...] | tuple[int, ...]

    @property
    def expected(self) -> str:
        return "one of " + ", ".join(map(str, self.options))

    def parse(self, text: str) -> Any:
        spelling = re.sub(r"[\s-]+", "_", re.sub(r"[.,]0+$", "", text.casefold()))
        return self.options[[str(option) for option in self.options].index(spelling)]


class Names(CellKind):
    expected = "a list separated by “;”, whose entries hold no “;” themselves"

    def parse(self, text: str) -> tuple[str, ...]:
        return _split(text, ";")

    def show(self, value: tuple[str, ...]) -> str:
        return ";".join(value)

    def names(self, value: tuple[str, ...]) -> tuple[str, ...]:
        return value

    def renamed(self, value: tuple[str, ...], old: str, new: str) -> tuple[str, ...]:
        return tuple(filter(None, (new if name == old else name for name in value)))


class TeamWorkers(CellKind):
    """Workers by position in a team. An open position is an empty string."""

    expected = "workers by position, such as W1, W1 + W4 or + W4, whose ids hold no “+”"

    def parse(self, text: str) -> tuple[str, ...]:
        return self.trimmed(tuple(part.strip() for part in text.split("+")))

    def show(self, value: tuple[str, ...]) -> str:
        return " + ".join(value).strip()

    def names(self, value: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(filter(None, value))

    def renamed(self, value: tuple[str, ...], old: str, new: str) -> tuple[str, ...]:
        return self.trimmed(tuple(new if name == old else name for name in value))

    @staticmethod
    def trimmed(crew: tuple[str, ...]) -> tuple[str, ...]:
        while crew and not crew[-1]:
            crew = crew[:-1]
        return crew


Needs = tuple[tuple[str, ...], ...]


class TeamSkills(CellKind):
    """For each person of a care, the skills that this person must have."""

    expected = "skills such as nurse, nurse + aide (two people) or nurse & female (one person)"

    def parse(self, text: str) -> Needs:
        people = tuple(_split(person, "&") for person in text.split("+"))
        if not all(people) or ";" in text:
            raise ValueError(text)
        return people

    def show(self, value: Needs) -> str:
        return " + ".join(" & ".join(person) for person in value)

    def names(self, value: Needs) -> tuple[str, ...]:
        return tuple(skill for person in value for skill in person)

    def renamed(self, value: Needs, old: str, new: str) -> Needs:
        return tuple(Names().renamed(person, old, new) or (ANY_SKILL,) for person in value)


class Date(CellKind):
    expected = "a date such as 2027-03-01"

    def parse(self, text: str) -> datetime.date:
        return parse_date(text)


class Dates(CellKind):
    expected = "dates such as 2027-03-01;2027-03-08"

    def parse(self, text: str) -> tuple[datetime.date, ...]:
        return tuple(sorted(set(map(parse_date, _split(text, ";")))))

    def show(self, value: tuple[datetime.date, ...]) -> str:
        return ";".join(map(str, value))


class Weekdays(CellKind):
    expected = "weekdays such as Mon;Wed or Mon-Fri"

    def parse(self, text: str) -> tuple[int, ...]:
        return parse_weekdays(text)

    def show(self, value: tuple[int, ...]) -> str:
        names = [WEEKDAY_NAMES[day % 7] for day in value]
        is_run = len(value) > 2 and list(value) == list(range(value[0], value[-1] + 1))
        return f"{names[0]}-{names[-1]}" if is_run else ";".join(names)


class TimeZone(CellKind):
    expected = "a time zone such as Europe/Paris"

    def parse(self, text: str) -> str:
        try:
            return zoneinfo.ZoneInfo(text).key
        except (zoneinfo.ZoneInfoNotFoundError, OSError, ImportError, TypeError) as error:
            raise ValueError(text) from error
