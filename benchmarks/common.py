"""What the sets share."""

import csv
import datetime
import multiprocessing
import re
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import Any

import hhc_core as hhc
from hhc_core.generate import generate
from hhc_core.solving.options import Method, Progress

ROTA_MONDAY = datetime.date(2027, 3, 1)  # The week that the rotas were made for.


@dataclass(frozen=True, kw_only=True)
class Settings:
    folder: Path
    seconds: float
    seed: int
    only: str
    sizes: Sequence[int]
    peer_seconds: float
    days: int

    def records(self) -> list[tuple[str, dict[str, str]]]:
        rows = csv.DictReader(
            (self.folder / "records.csv").read_text(encoding="utf-8").splitlines()
        )
        named = ((next(iter(row.values())), row) for row in rows)
        return [(name, row) for name, row in named if re.search(self.only, name)]

    def options(self, method: Method = "auto", **more: Any) -> hhc.Options:
        return hhc.Options(time_limit=self.seconds, seed=self.seed, method=method, **more)


@dataclass(frozen=True)
class Run:
    plan: hhc.Plan
    cost: float
    seconds: float
    progress: list[Progress]


def run(day: hhc.Day, options: hhc.Options, until: Callable[[Progress], bool] | None = None) -> Run:
    """The clock starts with the search compiled, and with the solver's process idle and ready."""
    hhc.solve(generate(4, 1, 0), hhc.Options(method=options.method, time_limit=120))
    progress: list[Progress] = []
    stop = threading.Event()

    def on_progress(now: Progress) -> None:
        progress.append(now)
        if until and until(now):
            stop.set()

    began = time.perf_counter()
    plan = hhc.solve(day, options, on_progress=on_progress, stop=stop)
    return Run(plan, checked_cost(day, plan), time.perf_counter() - began, progress)


def checked_cost(day: hhc.Day, plan: hhc.Plan) -> float:
    verdict = hhc.check(day, plan)
    if not verdict.holds or verdict.figures is None:
        raise RuntimeError(verdict.violations[0].sentence)
    return verdict.figures.cost


def in_processes(peer: str, *calls: tuple[Any, ...]) -> list[Any]:
    """Runs a peer's `solve` side by side. OR-Tools and python-mip each load their own HiGHS."""
    with ProcessPoolExecutor(len(calls), multiprocessing.get_context("spawn")) as pool:
        return [future.result() for future in [pool.submit(_call, peer, *call) for call in calls]]


def best_of_two(peer: str, day: hhc.Day, seconds: float, seed: int) -> float | None:
    """A peer that uses one core runs twice at once. None where neither run planned every care."""
    plans = in_processes(peer, (day, seconds, 2 * seed), (day, seconds, 2 * seed + 1))
    return min((checked_cost(day, plan) for plan in plans if plan), default=None)


def _call(peer: str, *arguments: Any) -> Any:
    return import_module(f"benchmarks.peers.{peer}").solve(*arguments)


def head(*names: str) -> None:
    row(*names)
    print("|---" * len(names) + "|")


def row(*cells: object) -> None:
    texts = (
        "–" if c is None else f"{c:.2f}".removesuffix(".00") if isinstance(c, float) else str(c)
        for c in cells
    )
    print(f"| {' | '.join(texts)} |", flush=True)
