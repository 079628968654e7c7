"""Finds a patient's name, address and phone number in other text, however they are spaced."""

import re
from collections.abc import Iterable, Iterator

from hhc_core.model.schema.cells import LONGEST_TEXT
from hhc_core.model.tables import Patient

ERASED = "(erased)"
_WORD = re.compile(r"[^\W_]+")
_UNSPACED = re.compile("[\u0e00-\u0eff\u2e80-\ud7ff]")  # Thai, Lao, and East Asian scripts.
_SHORTEST_ID, _SHORTEST_PHONE = 6, 6


def patterns(people: Iterable[Patient]) -> set[str]:
    """Only what identifies someone. A patient numbered 2 must not cost others their “2 tablets”."""
    return {pattern for person in people for pattern in _patterns(person)}


def without(text: str, mentions: Iterable[str]) -> str:
    for pattern in sorted(mentions, key=lambda pattern: (-len(pattern), pattern)):
        text = re.sub(pattern, ERASED, text)
    return text[:LONGEST_TEXT].strip()


def _patterns(person: Patient) -> Iterator[str]:
    name, address = _WORD.findall(person.name), _WORD.findall(person.address)
    if len(name) > 1:
        yield from map(_phrase, (name, [name[-1], *name[:-1]], [*name[1:], name[0]]))
    elif name and name[0].isalpha() and len(name[0]) > 1:
        yield _phrase(name, ignores_case=False)  # May is a name, and “may” is not.
    if len(person.id) >= _SHORTEST_ID and (words := _WORD.findall(person.id)):
        yield _phrase(words, ignores_case=False)
    if len("".join(address)) > 7 and (len(address) > 1 or _UNSPACED.search(person.address)):
        yield _phrase(address)
    if len(digits := re.findall(r"\d", person.phone)) >= _SHORTEST_PHONE:
        yield r"(?<!\d)" + r"[ ./()-]*".join(digits) + r"(?!\d)"


def _phrase(words: list[str], *, ignores_case: bool = True) -> str:
    body = r"[\W_]*".join(words)
    whole = body if _UNSPACED.search(body) else rf"(?<![^\W_]){body}(?![^\W_])"
    return f"(?i){whole}" if ignores_case else whole
