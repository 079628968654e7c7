"""How quickly a coordinator is answered, and how little a repair disturbs."""

import random
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

import hhc_core as hhc
from benchmarks.common import Settings, checked_cost, head, row, run
from hhc_core.model.editing.edits import add_row

Answer = TypeVar("Answer")
_NOW = 10 * 60
_TRIALS = 5


def advice(settings: Settings) -> None:
    for name, _ in settings.records():
        day, rng = hhc.read_day(settings.folder / name).day, random.Random(settings.seed)
        plan = run(day, settings.options()).plan
        starts, teams = plan.starts(), plan.teams()
        ahead = [care for care in starts if starts[care] >= _NOW]
        busy = sorted({worker for care in ahead for worker in teams[care]})
        head(
            f"{name}: absent at 10:00",
            "Repair, s",
            "Left out",
            "Others' visits that keep their worker, %",
            "and their time, %",
            "Slots, s",
            "Move, s",
        )
        for worker in rng.sample(busy, _TRIALS):
            repaired, seconds = _timed(partial(hhc.replan, day, plan, _NOW, absent=[worker]))
            checked_cost(day, repaired)
            others = [care for care in ahead if worker not in teams[care]]
            kinds = [
                change.kind for change in hhc.visit_changes(plan, repaired) if change.care in others
            ]
            same_worker = 100 * (1 - sum(kind != "time" for kind in kinds) / len(others))
            care = rng.choice(ahead)
            busier = add_row(day, "cares", replace(day.care[care], id="new", worker=()))
            _, slots = _timed(partial(_slot_times, busier, plan))
            _, move = _timed(partial(_verdict, day, plan, care, teams[care][0], starts[care] + 20))
            row(
                worker,
                seconds,
                len(repaired.unassigned),
                same_worker,
                100 * (1 - len(kinds) / len(others)),
                slots,
                move,
            )


def _slot_times(day: hhc.Day, plan: hhc.Plan) -> list[float]:
    return [opening.start for opening in hhc.openings(day, plan, "new")]


def _verdict(day: hhc.Day, plan: hhc.Plan, care: str, worker: str, start: float) -> bool:
    return hhc.check(day, hhc.move(day, plan, care, worker, start)).holds


def _timed(ask: Callable[[], Answer]) -> tuple[Answer, float]:
    began = time.perf_counter()
    return ask(), time.perf_counter() - began
