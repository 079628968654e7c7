"""Takes out of a typed address what does not help to find the house."""

import re

_NOISE = re.compile(
    r"""\b(?:flat|apt|apartment|app|appt|unit|floor|bât|whg|wohnung|top|lgh|lägenhet|cedex)\b\.?\s*
            (?:\d{1,4}[a-z]?|[a-z])\b
      | \b\d+(?:\.|e|er|ème|st|nd|rd|th)?\s*(?:og|stock|[eé]tage|floor|tr)\b\.?
            (?:\s+(?:links|rechts))?
      | \b(?:eg|no|nr|n°|cedex)\b\.?
      | \b[a-z]{1,2}-(?=\d{3}\s?\d)  # The country, before a postcode.
    """,
    re.IGNORECASE | re.VERBOSE,
)
# 2-4 and 39a/b are found by their first number. Before the street, 3/12 may be flat 3 of 12.
_MORE_NUMBERS = re.compile(
    r"(?<=[^\W\d]\s|\.\s)(\d+[a-z]?)(?:\s?[-;/]\s?(?:\d{1,3}[a-z]?|[a-z])\b)+", re.IGNORECASE
)


def tidied(text: str) -> tuple[str, str]:
    """The text, and its whole house number where that has a slash, as 30/1 does."""
    text = _NOISE.sub(" ", text)
    numbers = _MORE_NUMBERS.search(text)
    whole = numbers[0].replace(" ", "") if numbers else ""
    return _MORE_NUMBERS.sub(r"\1", text), whole if re.fullmatch(r"\d+/\d+", whole) else ""
