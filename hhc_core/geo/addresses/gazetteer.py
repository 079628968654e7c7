"""Finds addresses in a street map.

A result is exact only where every word that was typed is accounted for, and one house fits.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np
from scipy.spatial import KDTree

from hhc_core.geo.addresses.found import SAME_HOUSE_KM, Candidate, Found, distinct
from hhc_core.geo.addresses.spelling import house_number, house_numbers, key_of, name_key
from hhc_core.geo.addresses.tidying import tidied
from hhc_core.geo.router import Matrix
from hhc_core.geo.streets.prepared import Address, Label
from hhc_core.geo.streets.snapping import on_globe
from hhc_core.model.text.vocabulary import folded_words

_MOST_WORDS, _MOST_IN_A_NAME = 30, 7
_NEIGHBOUR_METRES = 700  # A house with no town of its own takes that of a neighbour.
_PLACE_METRES = 2500
_SAME_STREET_KM = 2.5
_COUNTRY_NAMES = (
    "Liechtenstein|FL|LI|Schweiz|Suisse|Switzerland|CH|Deutschland|Germany|DE|Österreich|Austria|"
    "AT|France|FR|Belgique|Belgium|Sverige|Sweden|SE|United Kingdom|UK|GB|England|Scotland|Wales|"
    "Ireland|USA|US|Canada|Australia"
)
_COUNTRIES = set(map(name_key, _COUNTRY_NAMES.split("|")))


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
        self._districts: dict[str, set[str]] = {}  # SW1A, of SW1A 1AA.
        for postcode in {address.postcode for address in completed}:
            if re.fullmatch(r"[A-Z]{1,2}\d\w? \d[A-Z]{2}", postcode):
                self._districts.setdefault(name_key(postcode[:-4]), set()).add(keys[postcode])
        self._towns = {keys[address.town] for address in addresses if address.town}
        self._untagged = {address[4:] for address in addresses if not address.town}
        self._places: dict[str, list[Label]] = {keys[a.town]: [] for a in completed if a.town}
        for place in places:
            self._places.setdefault(name_key(place.text), []).append(place)

    def find(self, text: str) -> Found:
        plain, slashed = tidied(text)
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
            # Where the street has such numbers, 30/2 is not the door 2 of number 30.
            is_own = any(
                e.number.startswith(f"{typed.number}/") for e in self._streets[typed.street]
            )
            return self._result(replace(typed, number=slashed) if slashed and is_own else typed)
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
                elif size and keys[size] in self._districts:
                    postcodes |= self._districts[keys[size]]
                elif size and keys[size] in self._places:
                    towns.add(keys[size])
                unexplained += not size
                del rest[: size or 1]
        street = street or key_of(words[first:end])
        return _Typed(street, number, frozenset(postcodes), frozenset(towns), unexplained)

    def _is_locality(self, key: str) -> bool:
        return any(
            key in known for known in (self._postcodes, self._districts, self._places, _COUNTRIES)
        )

    def _take_number(self, words: list[str], *, at_start: bool) -> str:
        """Removes the house number, with its letter, from the end that touches the street."""
        for size in (2, 1):
            place = slice(0, size) if at_start else slice(-size, None)
            digits, *letter = words[place] or [""]
            is_number = digits.isdecimal() and len(digits) < 6 and len(letter) == size - 1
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
                return house_number(digits, "".join(letter))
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
        if typed.towns & self._towns and entry[4:] not in self._untagged:
            return False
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
