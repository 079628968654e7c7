"""From a set of things that clash to a part of it in which each one is needed."""

import time
from collections.abc import Callable, Sequence
from typing import TypeVar

Item = TypeVar("Item")


def shrink(
    items: Sequence[Item], clash: Callable[[Sequence[Item]], bool], seconds: float
) -> tuple[list[Item], bool]:
    """Drops ever smaller chunks, the last first. Also says whether time allowed it to finish."""
    kept, deadline = list(items), time.monotonic() + seconds
    size = len(kept)
    while size:
        for end in range(len(kept), 0, -size):
            if time.monotonic() > deadline:
                return kept, False
            if clash(rest := kept[: max(0, end - size)] + kept[end:]):
                kept = rest
        size = 0 if size == 1 else (min(size, len(kept)) + 1) // 2
    return kept, True
