"""Users' text on a terminal."""

import re
import unicodedata

# Control characters, line separators, and the marks that reorder the rest of a line.
_COMMANDS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")


def inert(text: str) -> str:
    """One line that cannot move the cursor, change colours or give the terminal any command."""
    return _COMMANDS.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def width(text: str) -> int:
    """In a terminal's cells: a Chinese character takes two, and a combining accent none."""
    return sum(
        2 if unicodedata.east_asian_width(letter) in ("W", "F") else 1
        for letter in text
        if unicodedata.category(letter) not in ("Mn", "Me", "Cf")
    )
