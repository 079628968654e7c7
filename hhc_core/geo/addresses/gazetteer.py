"""Finds addresses in a street map.

A result is exact only where every word that was typed is accounted for, and one house fits.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches

import numpy as np
from scipy.spatial import KDTree

from hhc_core.geo.addresses.found import SAME_HOUSE_KM, Candidate, Found, distinct
from hhc_core.geo.addresses.spelling import house_numbers, key_of, name_key
from hhc_core.geo.router import Matrix
from hhc_core.geo.streets.prepared import Address, Label
from hhc_core.geo.streets.snapping import on_globe
from hhc_core.model.words import folded_words

_MOST_WORDS, _MOST_IN_A_NAME = 30, 7
_NEIGHBOUR_METRES = 700  # A house with no town of its own takes that of a neighbour.
_PLACE_METRES = 2500
_SAME_STREET_KM = 2.5
_FLAT = re.compile(
    r"\b(flat|apt|apartment|app|appt|unit|floor|étage|bât|whg|wohnung|top|lgh|lägenhet)\b\.?\s*\w{1,4}\b"
    r"|\b\d+\.?\s*(og|stock|etage|tr)\b\.?|\b(eg|no|nr|n°)\b\.?",
    re.IGNORECASE,
)
# 2-4 and 39a/b are found by their first number. Before the street, 3/12 may be flat 3 of 12.
_MORE_NUMBERS = re.compile(
    r"(?<=[^\W\d]\s|\.\s)(\d+[a-z]?)(?:\s?[-;/]\s?(?:\d{1,3}[a-z]?|[a-z])\b)+", re.I
)
_COUNTRY_CODE = re.compile(r"\b[A-Za-z]{1,2}-(?=\d{4})")
_COUNTRIES = set(
    map(
        name_key,
        [
            "Liechtenstein",
            "FL",
            "LI",
            "Schweiz",
            "Suisse",
            "Switzerland",
            "CH",
            "Deutschland",
            "Germany",
            "Österreich",
            "Austria",
            "France",
            "Belgique",
            "Belgium",
            "Sverige",
            "Sweden",
            "UK",
            "United Kingdom",
            "England",
            "Scotland",
            "Wales",
            "Ireland",
            "USA",
            "Canada",
            "Australia",
        ],
    )
)


@dataclass(frozen=True)
class _Typed:
    street: str
    number: str
    postcodes: frozenset[str]
    towns: frozenset[str]
    unexplained: int  # Words.


class Gazetteer:
    def __init__(self, addresses: Sequence[Address], places: Sequence[Label]) -> None:
        self._streets: dict[str, list[Address]] = {}
        completed = _completed(addresses, places)
        keys = {name: name_key(name) for a in completed for name in (a.street, a.postcode, a.town)}
        for address in completed:
            self._streets.setdefault(keys[address.street], []).append(address)
        self._postcodes = {keys[address.postcode] for address in completed} - {""}
        self._places: dict[str, list[Label]] = {keys[a.town]: [] for a in completed if a.town}
        for place in places:
            self._places.setdefault(name_key(place.text), []).append(place)

    def find(self, text: str) -> Found:
        plain = _MORE_NUMBERS.sub(r"\1", _COUNTRY_CODE.sub(" ", _FLAT.sub(" ", text)))
        words = folded_words(plain)[:_MOST_WORDS]
        readings = [
            self._reading(words, *span)
            for span in _spans(words)
            if key_of(words[slice(*span)]) in self._streets
        ]
        typed = min(
            readings, key=lambda r: (r.unexplained, not r.number, -len(r.street)), default=None
        )
        if typed and not typed.unexplained:
            return self._result(typed)
        guesses = [*self._misspelt(words), *filter(None, [typed])]
        guesses.sort(key=lambda guess: guess.unexplained)
        offered = distinct(
            (c for guess in guesses for c in self._result(guess).candidates), SAME_HOUSE_KM
        )
        return Found("ambiguous", offered) if offered else Found("not found")

    def _reading(self, words: Sequence[str], first: int, end: int, street: str = "") -> _Typed:
        before, after = list(words[:first]), list(words[end:])
        number = self._take_number(after, at_start=True) or self._take_number(
            before, at_start=False
        )
        postcodes, towns, unexplained = set(), set(), 0
        for rest in (before, after):
            while rest:
                keys = {
                    size: key_of(rest[:size])
                    for size in range(min(len(rest), _MOST_IN_A_NAME), 0, -1)
                }
                size = next((n for n, key in keys.items() if self._is_locality(key)), 0)
                if size and keys[size] in self._postcodes:
                    postcodes.add(keys[size])
                elif size and keys[size] in self._places:
                    towns.add(keys[size])
                unexplained += not size
                del rest[: size or 1]
        street = street or key_of(words[first:end])
        return _Typed(street, number, frozenset(postcodes), frozenset(towns), unexplained)

    def _is_locality(self, key: str) -> bool:
        return key in self._postcodes or key in self._places or key in _COUNTRIES

    def _take_number(self, words: list[str], *, at_start: bool) -> str:
        """Removes the house number, with its letter, from the end that touches the street."""
        for size in (2, 1):
            place = slice(0, size) if at_start else slice(-size, None)
            digits, *letter = words[place] or [""]
            is_number = digits.isdecimal() and len(digits) < 5 and len(letter) == size - 1
            starts_postcode = at_start and any(
                key_of(words[:n]) in self._postcodes for n in (1, 2, 3, 4)
            )
            is_postcode = digits in self._postcodes or (starts_postcode and len(digits) > 2)
            if (
                is_number
                and not is_postcode
                and all((len(x) == 1 and x.isalpha()) or x in ("bis", "ter") for x in letter)
            ):
                del words[place]
                return digits.lstrip("0") + "".join(letter)
        return ""

    def _misspelt(self, words: Sequence[str]) -> Iterator[_Typed]:
        for first, end in _spans(words):
            key = key_of(words[first:end])
            if end - first <= 4 and key.isalpha() and not self._is_locality(key):
                alike = [street for street in self._streets if street[:1] == key[0]]
                for street in get_close_matches(key, alike, n=2, cutoff=0.85):
                    yield self._reading(words, first, end, street)

    def _result(self, typed: _Typed) -> Found:
        entries = self._streets[typed.street]
        local = [entry for entry in entries if self._is_in(entry, typed)]
        if houses := distinct(_houses(local, typed.number), SAME_HOUSE_KM):
            return Found("exact" if len(houses) == 1 else "ambiguous", houses)
        by_nearness = sorted(
            local or entries, key=lambda entry: _numbers_apart(entry, typed.number)
        )
        streets = distinct(
            (_candidate(e._replace(number="")) for e in by_nearness), _SAME_STREET_KM
        )
        if local and len(streets) == 1:
            return Found("street", streets)
        elsewhere = () if local else distinct(_houses(entries, typed.number), SAME_HOUSE_KM)
        return Found("ambiguous", elsewhere or streets)

    def _is_in(self, entry: Address, typed: _Typed) -> bool:
        """A village within a postcode counts as its town, as long as it is near."""
        has_postcode = name_key(entry.postcode) in typed.postcodes
        if name_key(entry.town) in typed.towns:
            return has_postcode or not (typed.postcodes and entry.postcode)
        places = [(p.lat, p.lon) for town in typed.towns for p in self._places[town]]
        apart = np.linalg.norm(
            on_globe(np.array(places).reshape(-1, 2)) - on_globe(np.array(entry[4:])), axis=1
        )
        if typed.postcodes:
            return has_postcode and (not typed.towns or bool((apart < _PLACE_METRES).any()))
        return not typed.towns or bool((apart < _NEIGHBOUR_METRES).any())


def _spans(words: Sequence[str]) -> Iterator[tuple[int, int]]:
    for first in range(len(words)):
        for end in range(first + 1, min(len(words), first + _MOST_IN_A_NAME) + 1):
            yield first, end


def _houses(entries: Sequence[Address], number: str) -> list[Candidate]:
    return [_candidate(entry) for entry in entries if number in house_numbers(entry.number)]


def _numbers_apart(entry: Address, number: str) -> float:
    own, wanted = (re.match(r"\d{1,5}", text) for text in (entry.number, number))
    if own and wanted:
        return abs(int(own[0]) - int(wanted[0]))
    return 1e6 + bool(own)


def _candidate(entry: Address) -> Candidate:
    parts = (f"{entry.street} {entry.number}".strip(), f"{entry.postcode} {entry.town}".strip())
    return Candidate(", ".join(filter(None, parts)), (round(entry.lat, 6), round(entry.lon, 6)))


def _completed(addresses: Sequence[Address], places: Sequence[Label]) -> list[Address]:
    """Many houses are mapped without a postcode or a town."""
    done = list(addresses)
    towns = [Address("", "", "", place.text, place.lat, place.lon) for place in places]
    streets = {name: number for number, name in enumerate({a.street for a in addresses})}

    def spots(entries: Sequence[Address], by_street: bool) -> Matrix:
        """A fourth axis sets streets far apart, so that a neighbour is on the same one."""
        apart = [1e5 * streets[entry.street] if by_street else 0 for entry in entries]
        return np.column_stack([on_globe(np.array([entry[4:] for entry in entries])), apart])

    for field, sources, metres, by_street in (
        *((field, addresses, _PLACE_METRES / 2, True) for field in ("postcode", "town")),
        *((field, addresses, _NEIGHBOUR_METRES, False) for field in ("postcode", "town")),
        ("town", towns, _PLACE_METRES, False),
    ):
        known = [source for source in sources if getattr(source, field)]
        lacking = [index for index, address in enumerate(done) if not getattr(address, field)]
        if known and lacking:
            wanted = spots([done[index] for index in lacking], by_street)
            _, nearest = KDTree(spots(known, by_street)).query(wanted, distance_upper_bound=metres)
            for index, source in zip(lacking, nearest.tolist(), strict=True):
                if source < len(known):
                    done[index] = done[index]._replace(**{field: getattr(known[source], field)})
    return done
