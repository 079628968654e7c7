"""What a list leaves unsaid, and an agency may set."""

from dataclasses import dataclass

from hhc_core.model.schema.cells import Windows

WINDOW_MINUTES = 30  # Either side of a single planned time.
PARTS_OF_THE_DAY = Windows().parse("07:00-10:00;11:30-13:30;16:00-18:00;19:00-22:00")


@dataclass(frozen=True)
class Conventions:
    window: float = WINDOW_MINUTES
    parts: tuple[tuple[float, float], ...] = PARTS_OF_THE_DAY


def parse_parts(text: str) -> tuple[tuple[float, float], ...]:
    parts = Windows().parse(text.replace(",", ";"))
    if len(parts) != len(PARTS_OF_THE_DAY):
        raise ValueError(text)
    return parts
