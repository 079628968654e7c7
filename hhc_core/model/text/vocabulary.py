"""Recognises the words of `vocabulary.toml`, however they are typed."""

import re
import tomllib
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from importlib.resources import files
from typing import TypeVar

Meaning = TypeVar("Meaning")

_PLAIN_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d"})


@lru_cache(maxsize=20_000)
def folded_words(text: str) -> tuple[str, ...]:
    """The words and numbers of a text, without letter case or accents."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN_LETTERS))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return tuple(re.findall(r"[^\W\d_]+|\d+|[✓✔]", bare))


def folded(text: str) -> str:
    return "".join(folded_words(text))


def same_name(name: str) -> str:
    """Equal for two spellings of a person's name. Accents count: Åsa is not Asa."""
    return " ".join(unicodedata.normalize("NFC", name.casefold()).split())


def spellings(meanings: Iterable[tuple[Meaning, str]]) -> dict[str, Meaning]:
    return {folded(word): meaning for meaning, words in meanings for word in words.split("|")}


_DATA = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text(encoding="utf-8"))
WEEKDAYS = spellings(enumerate(_DATA["weekdays"]))  # Monday is 0.
MONTHS = spellings(enumerate(_DATA["months"], 1))
PARTS_OF_DAY = spellings(enumerate(_DATA["parts_of_day"]))
SETS_OF_WEEKDAYS = spellings(
    (tuple(map(int, days)), words) for days, words in _DATA["sets_of_weekdays"].items()
)
MINUTES_IN = spellings((int(unit) or 1 / 60, words) for unit, words in _DATA["minutes_in"].items())
COUNTS = spellings((int(count), words) for count, words in _DATA["counts"].items())
_OTHER = {name: set(map(folded, words.split("|"))) for name, words in _DATA["other"].items()}


def means(meaning: str, text: str) -> bool:
    return folded(text) in _OTHER[meaning]


def without_unit(header: str) -> tuple[str, float | None]:
    """`Dauer (Sekunden)` is `dauer`, in sixtieths of a minute."""
    words = folded_words(header)
    if len(words) > 1 and words[-1] in MINUTES_IN:
        name = words[:-2] if words[-2] in ("in", "en", "i") else words[:-1]
        return "".join(name), MINUTES_IN[words[-1]]
    return "".join(words), None
