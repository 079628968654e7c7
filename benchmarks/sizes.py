"""The largest days: each command from its start to its exit, with its time and its memory."""

import os
import re
import resource
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from typing import Any

import hhc_core as hhc
from benchmarks.common import Settings, head, row
from hhc_core.generate import generate
from hhc_core.model.aims import with_starting_aim

_CAP_BYTES = 2 << 30  # On the address space, which is more than the memory in use.
_SKILLS = 3
_DEGREES_A_MINUTE = 0.004


def sizes(settings: Settings) -> None:
    subprocess.run([sys.executable, "-m", "hhc_core.solving.warm_up"], check=True)
    head("Day", "Command", "Result", "Seconds", "Processor seconds", "Peak MB")
    for services, limit in ((5000, 1), (10_000, settings.seconds)):
        plain = generate(services, _SKILLS, settings.seed)
        for kind, day in (("plain", plain), ("paid", _paid(plain))):
            if re.search(settings.only, name := f"{services} {kind}"):
                _measure(name, day, limit)


def _paid(day: hhc.Day) -> hhc.Day:
    """With latitudes and longitudes, pay and a break."""

    def placed(site: Any) -> Any:
        lat, lon = (round(_DEGREES_A_MINUTE * part, 6) for part in (site.y, site.x))
        return replace(site, x=None, y=None, lat=lat, lon=lon)

    workers = tuple(replace(placed(worker), hourly_pay=15) for worker in day.workers)
    return with_starting_aim(
        replace(day, workers=workers, patients=tuple(map(placed, day.patients)))
    )


def _measure(name: str, day: hhc.Day, limit: float) -> None:
    with tempfile.TemporaryDirectory() as folder:
        tables, plan, sheet = (Path(folder, file) for file in ("day", "plan.json", "sheet.pdf"))
        hhc.write_day(day, tables)
        solved = _command("solve", tables, "--time-limit", limit, "--out", plan)
        if not plan.exists():
            row(name, f"solve, {limit:g} s", "no plan", *solved[1:])
            return
        made = hhc.read_plan(plan)
        row(name, f"solve, {limit:g} s", f"{len(made.unassigned)} left out", *solved[1:])
        row(name, "check", *_command("check", tables, plan))
        worker = next(route.worker for route in made.routes if route.stops)
        printed = _command("export", tables, plan, "--worker", worker, "--out", sheet)
        row(name, "one worker's PDF", *printed)


def _command(*arguments: object) -> tuple[str, float, float, int]:
    began = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, "-m", "hhc_core", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (_CAP_BYTES, _CAP_BYTES)),
    ) as process:
        _, status, used = os.wait4(process.pid, 0)
    seconds, processor = time.perf_counter() - began, used.ru_utime + used.ru_stime
    return "failed" if status else "done", seconds, processor, used.ru_maxrss // 1024
