"""The first plan on a machine: the command from its start to its exit, with an empty cache."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import Settings, head, row
from hhc_core.folders import SITE


def first(settings: Settings) -> None:
    head("Day", "Time limit, s", "Seconds to the plan", "Seconds until compiled")
    samples = SITE / "sample_data"
    _measure(samples / "small_day", 10)
    _measure(samples / "agency_day", 10)
    for name, _ in settings.records():
        _measure(settings.folder / name, settings.seconds)


def _measure(day: Path, seconds: float) -> None:
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-m", "hhc_core", "solve", str(day), f"--time-limit={seconds}"]
        environment, began = os.environ | {"NUMBA_CACHE_DIR": cache}, time.time()
        subprocess.run(command, check=True, capture_output=True, env=environment)
        planned = time.time() - began
        subprocess.run(
            [sys.executable, "-m", "hhc_core.solving.warm_up"], check=True, env=environment
        )
        compiled = max(note.stat().st_mtime for note in Path(cache).glob("*/*.done")) - began
    row(day.name, seconds, planned, compiled)
