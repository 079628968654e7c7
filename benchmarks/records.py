"""Public instances, against their published records."""

from dataclasses import replace
from statistics import mean

import hhc_core as hhc
from benchmarks.common import Settings, best_of_two, head, row, run

_ROUNDING = 0.005


def hhcrsp(settings: Settings) -> None:
    _compare(settings, "instances", divisor=3)


def uhhc(settings: Settings) -> None:
    """Without the peer, whose model has no waiting, idle time or lunches."""
    _compare(replace(settings, peer_seconds=0), "instances", divisor=1)


def bazirha(settings: Settings) -> None:
    _compare(settings, "", divisor=1)


def _compare(settings: Settings, subfolder: str, divisor: int) -> None:
    head(
        "Day",
        "Patients",
        "Record",
        "Ours",
        "Against the record, %",
        "Status",
        "Seconds",
        "OR-Tools",
    )
    gaps, reached = [], 0
    for name, entry in settings.records():
        path = settings.folder / subfolder / name
        day = hhc.read_day(path if path.exists() else path.with_suffix(".json")).day
        record = float(entry["record"])
        if not settings.sizes[0] <= len(day.patients) <= settings.sizes[1]:
            continue
        ours = run(day, settings.options())
        if any(not day.care[entry.care].is_optional for entry in ours.plan.unassigned):
            raise RuntimeError(f"{name}: cares were left out, so the cost cannot be compared.")
        cost = ours.cost / divisor
        peer = (
            best_of_two("routing", day, settings.peer_seconds, settings.seed)
            if settings.peer_seconds
            else None
        )
        gaps.append(100 * (cost / record - 1))
        reached += cost <= record + _ROUNDING
        row(
            name,
            len(day.patients),
            record,
            cost,
            gaps[-1],
            ours.plan.status,
            ours.seconds,
            peer and peer / divisor,
        )
    print(
        f"\nMean {mean(gaps):+.2f}%, worst {max(gaps):+.2f}%. "
        f"The record or better on {reached} of {len(gaps)}."
    )
