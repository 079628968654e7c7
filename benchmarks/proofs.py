"""How long it takes to settle a day: to prove the best plan, or that no complete plan exists."""

import re
from dataclasses import asdict, replace
from statistics import geometric_mean, mean, median, pstdev

import hhc_core as hhc
from benchmarks.common import Run, Settings, checked_cost, head, in_processes, row, run
from hhc_core.generate import generate

_CLASSES = ((10, 3), (10, 2), (10, 1), (20, 3), (20, 2), (20, 1), (30, 3), (30, 2), (40, 3))
_PLAIN = hhc.PaperSwitches(window_cuts=False, team_cuts=False, symmetry=False)


def proofs(settings: Settings) -> None:
    head("Day", "Complete", "Cost", "Bound", "Status", "auto, s", "paper, s", "CP-SAT, s")
    ours, ratios = [], []
    for name, entry in settings.records():
        day = hhc.read_day(settings.folder / name).day
        # The peers stop once no complete plan can exist, so beside them we do too.
        result = (_settling if settings.peer_seconds else run)(day, settings.options())
        _compare_with_record(name, result, entry)
        ours.append(result)
        rivals: list[float] = []
        if limit := settings.peer_seconds:
            rivals.append(
                _settling(day, replace(settings.options("paper"), time_limit=limit)).seconds
            )
            ((plan, seconds),) = in_processes("cp_sat", (day, limit))
            if plan and checked_cost(day, plan) < (result.plan.bound or 0):
                raise RuntimeError(f"{name}: CP-SAT found a plan below our bound.")
            rivals.append(seconds)
            ratios.append([seconds / result.seconds for seconds in rivals])
        plan = result.plan
        row(
            name,
            plan.complete,
            result.cost,
            plan.bound,
            plan.status,
            result.seconds,
            *rivals or (None, None),
        )
    seconds = [result.seconds for result in ours]
    print(f"\nProven best on {sum(r.plan.status == 'optimal' for r in ours)} of {len(ours)}.")
    print(f"Median {median(seconds):.2f} s, longest {max(seconds):.2f} s.")
    for rival, factors in zip(
        ("the paper's ILP", "CP-SAT"), zip(*ratios, strict=True), strict=False
    ):
        print(f"Geometric mean: {geometric_mean(factors):.1f} times as fast as {rival}.")


def table1(settings: Settings) -> None:
    variants = {"plain": settings.options("paper", paper=_PLAIN)}
    for switch in (name for name, is_on in asdict(_PLAIN).items() if not is_on):
        variants[switch.replace("_", " ")] = settings.options(
            "paper", paper=replace(_PLAIN, **{switch: True})
        )
    variants |= {"improved": settings.options("paper"), "auto": settings.options()}
    print(
        "Each cell: mean seconds ± σ, the share settled, "
        "and the mean gap of the unsettled that have a plan.\n"
    )
    head("Services × skills", *variants)
    for services, skills in _CLASSES:
        if not re.search(settings.only, f"{services}-{skills}"):
            continue
        days = [
            generate(services, skills, settings.seed + number) for number in range(settings.days)
        ]
        row(
            f"{services}×{skills}",
            *(_summary([_settling(day, o) for day in days]) for o in variants.values()),
        )


def _settling(day: hhc.Day, options: hhc.Options) -> Run:
    return run(day, options, until=lambda progress: progress.complete == "impossible")


def _summary(runs: list[Run]) -> str:
    seconds = [result.seconds for result in runs]
    open_ = [r for r in runs if r.plan.status != "optimal" and r.plan.complete != "impossible"]
    gaps = [1 - (r.plan.bound or 0) / r.cost for r in open_ if not r.plan.unassigned]
    gap = f", gap {mean(gaps):.0%}" if gaps else ""
    return f"{mean(seconds):.2f} ± {pstdev(seconds):.2f}, {1 - len(open_) / len(runs):.0%}{gap}"


def _compare_with_record(name: str, ours: Run, entry: dict[str, str]) -> None:
    plan, record = ours.plan, float(entry["cost"] or "inf")
    contradicts = {plan.complete, entry["complete"]} == {"found", "impossible"}
    if plan.complete == "found":
        contradicts |= (plan.bound or 0) > record or (
            entry["proven"] == "yes" and ours.cost < record
        )
    if contradicts:
        raise RuntimeError(f"{name}: our claims contradict the record.")
