"""The time that a solve has, and when it should tell of its progress."""

import threading
import time

SECONDS_BETWEEN_REPORTS = 0.2


class SolveClock:
    def __init__(self, seconds: float, stop: threading.Event | None = None) -> None:
        self.seconds = seconds
        self._began = time.monotonic()
        self._stop = stop or threading.Event()

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        return self.seconds - self.elapsed

    @property
    def is_over(self) -> bool:
        return self.remaining <= 0 or self._stop.is_set()
