"""Reduces the spellings of a name to one."""

import re
from collections.abc import Sequence

from hhc_core.model.text.vocabulary import folded_words

_SHORT = {
    "street": "st", "saint": "st", "sankt": "st", "sainte": "ste", "road": "rd", "avenue": "av",
    "ave": "av", "lane": "ln", "drive": "dr", "doktor": "dr", "docteur": "dr", "close": "cl",
    "court": "ct", "crescent": "cres", "gardens": "gdns", "square": "sq", "terrace": "ter",
    "place": "pl", "boulevard": "bd", "blvd": "bd", "rue": "r", "chemin": "ch", "route": "rte",
    "impasse": "imp", "allee": "all", "faubourg": "fg", "north": "n", "south": "s", "east": "e",
    "west": "w", "professor": "prof", "general": "gal", "marechal": "mal", "de": "", "du": "",
    "des": "", "la": "", "le": "", "first": "1st", "second": "2nd", "third": "3rd",
    "fourth": "4th", "fifth": "5th", "sixth": "6th", "seventh": "7th", "eighth": "8th",
    "ninth": "9th", "tenth": "10th",
}  # fmt: skip
_ENDINGS = {
    "strasse": "str",
    "gasse": "g",
    "gatan": "g",
    "platz": "pl",
    "vagen": "v",
    "vag": "v",
    "gata": "g",
    "weg": "w",
}
_ENDING = re.compile(f"({'|'.join(_ENDINGS)})$")
_UMLAUT = re.compile(r"(?<=[aou])e+|(?<=a)a")  # ö is typed o or oe, and å a or aa.
_NUMBER = re.compile(r"(\d+)\s*(bis|ter|[a-z])?")
_LONGEST_RANGE = 20


def key_of(words: Sequence[str]) -> str:
    """Spaces do not count: Josef-Murr-Weg is Josef Murrweg."""
    return "".join(map(_reduced, words)) or "".join(words)


def name_key(name: str) -> str:
    return key_of(folded_words(name))


def house_number(digits: str, letter: str) -> str:
    return digits.lstrip("0") + {"bis": "b", "ter": "c"}.get(letter, letter)


def house_numbers(text: str) -> set[str]:
    """All that a building's `addr:housenumber` stands for, such as `2-6` or `7a;7b`."""
    if re.fullmatch(r"[\d ]+/ ?\d+", text):  # 30/1 and 12 1/2 are houses of their own.
        return {text.replace(" /", "/").replace("/ ", "/")}
    numbers = {house_number(*parts) for parts in _NUMBER.findall(text.casefold())}
    if span := re.fullmatch(r"(\d{1,5})\s*-\s*(\d{1,5})", text):
        first, last = int(span[1]), int(span[2])
        if last - first <= _LONGEST_RANGE:
            numbers |= set(map(str, range(first, last, 1 if (last - first) % 2 else 2)))
    return numbers


def _reduced(word: str) -> str:
    word = _SHORT.get(word, _SHORT.get(_UMLAUT.sub("", word), word))
    return _ENDING.sub(lambda ending: _ENDINGS[ending[1]], _UMLAUT.sub("", word))
