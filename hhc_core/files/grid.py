"""What every kind of file is reduced to before it is understood: named grids of text."""

import re
from collections.abc import Sequence

from hhc_core.model.cells import tidy

Grid = Sequence[Sequence[str]]


def plain_name(text: str) -> str:
    """A table's or a column's name, whatever its letter case and spacing."""
    return re.sub(r"[\s-]+", "_", tidy(text).casefold())
