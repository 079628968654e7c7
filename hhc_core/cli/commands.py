"""What each command does. Messages go to standard error, and only results to standard output."""

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Any

import hhc_core as hhc
from hhc_core.files.disk import check_writable, write_file
from hhc_core.files.plan_file import plan_bytes
from hhc_core.generate import generate as random_day
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.cautions import dropped_pauses
from hhc_core.model.checker import Verdict
from hhc_core.model.clock import number
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault
from hhc_core.model.plan import Plan
from hhc_core.model.repairs import moment_meant, repair_notices
from hhc_core.model.wording import care_label, counted, quality_text
from hhc_core.solving.exact.process import start_a_spare
from hhc_core.solving.options import Options, PaperSwitches, Progress
from hhc_core.solving.warm_up import is_compiled

_SECONDS_BETWEEN_LINES = 2


def serve(arguments: Namespace) -> int:
    from hhc_core.dashboard.server import serve as run_server  # Slow to import.

    return run_server(arguments.host, arguments.port)


def solve(arguments: Namespace) -> int:
    switches = PaperSwitches(**{f.name: getattr(arguments, f.name) for f in fields(PaperSwitches)})
    options = _options(arguments, method=arguments.method, paper=switches)
    start_a_spare(options.method)  # Its imports then overlap with ours.
    day = _read_day(arguments.day)
    with _stoppable(options) as stop:
        plan = hhc.solve(day, options, on_progress=_progress_lines(), stop=stop)
    _deliver(day, plan, arguments.out)
    return 0


def replan(arguments: Namespace) -> int:
    options = _options(arguments)
    day, before = _read_day(arguments.day), hhc.read_plan(arguments.plan)
    with _stoppable(options) as stop:
        plan = hhc.replan(
            day,
            before,
            moment_meant(day, before, arguments.now),
            absent=arguments.absent,
            cancelled=arguments.cancel,
            overruns=dict(arguments.overrun),
            steadiness=arguments.steadiness,
            options=options,
            on_progress=_progress_lines(),
            stop=stop,
        )
    _deliver(day, plan, arguments.out)
    warn(violation.sentence for violation in hhc.check(day, plan).violations)
    for call in hhc.call_list(day, before, plan):
        _say(f"Call {call.name} ({call.phone or call.role}): {' '.join(call.messages)}")
    return 0


def check(arguments: Namespace) -> int:
    day, plan = _read_day(arguments.day), hhc.read_plan(arguments.plan)
    verdict = hhc.check(day, plan)
    warn(repair_notices(day, plan))
    if verdict.holds and (figures := verdict.figures):
        planned = f"{counted(figures.planned, 'care')} planned, {sum(figures.left_out)} left out"
        print(f"The plan holds: {planned}, cost {number(figures.cost)}.")
    return _report_violations(verdict)


def export(arguments: Namespace) -> int:
    day, plan = _read_day(arguments.day), hhc.read_plan(arguments.plan)
    verdict = hhc.check(day, plan)
    if verdict.figures:
        hhc.write_sheets(day, plan, arguments.out)
        _say(f"Wrote {arguments.out}{'' if verdict.holds else ', marked as breaking rules'}.")
    return _report_violations(verdict)


def model(arguments: Namespace) -> int:
    from hhc_core.solving.exact.model_file import model_bytes  # Slow to import.

    write_file(arguments.out, model_bytes(_read_day(arguments.day), arguments.out.suffix))
    _say(f"Wrote {arguments.out}.")
    return 0


def generate(arguments: Namespace) -> int:
    day = random_day(arguments.services, arguments.skills, arguments.seed)
    hhc.write_day(day, arguments.out)
    _say(
        f"Wrote {arguments.out}: {counted(len(day.cares), 'care')}, "
        f"{counted(len(day.workers), 'worker')}."
    )
    return 0


COMMANDS = {f.__name__: f for f in (serve, solve, replan, check, export, model, generate)}


def warn(warnings: Iterable[Fault | str]) -> None:
    for warning in warnings:
        _say(f"Warning: {warning}")


def _say(message: str) -> None:
    print(message, file=sys.stderr)


def _options(arguments: Namespace, **more: Any) -> Options:
    if arguments.out:
        check_writable(arguments.out)  # Before the solve, whose plan would be lost.
    shared = {name: getattr(arguments, name) for name in ("time_limit", "seed", "iterations")}
    return Options(**shared | more)


def _read_day(path: Path) -> Day:
    reading = hhc.read_day(path)
    warn(reading.warnings)
    warn(dropped_pauses(reading.day, travel_times(reading.day)))
    return reading.day


@contextmanager
def _stoppable(options: Options) -> Iterator[threading.Event]:
    """The first Ctrl-C keeps the best plan so far, and a second gives up."""
    if options.method != "paper" and not is_compiled():
        _say("Compiling the search. This takes about a minute, the first time only.")
    stop = threading.Event()

    def on_interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, usual)
        stop.set()

    usual = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, usual)


def _progress_lines() -> Callable[[Progress], None]:
    last = 0.0

    def show(progress: Progress) -> None:
        nonlocal last
        if progress.seconds >= last + _SECONDS_BETWEEN_LINES:
            last = progress.seconds
            cost = "" if progress.cost is None else f", cost {number(progress.cost)}"
            _say(f"{progress.seconds:4.0f} s: {progress.left_out} left out{cost}")

    return show


def _deliver(day: Day, plan: Plan, out: Path | None) -> None:
    if out:
        hhc.write_plan(plan, out)
    else:
        sys.stdout.write(plan_bytes(plan).decode())
    warn(repair_notices(day, plan))
    for entry in plan.unassigned:
        _say(f"Left out: {care_label(day, entry.care)}. {entry.reason}")
    planned = f"{counted(len(plan.visits()), 'care')} planned, {len(plan.unassigned)} left out"
    _say(f"{planned}, cost {number(plan.cost or 0)}: {quality_text(plan)}.")
    _say(f"Travel times come from {plan.travel_source}.")


def _report_violations(verdict: Verdict) -> int:
    for violation in verdict.violations:
        _say(f"Broken: {violation.sentence}")
    return 0 if verdict.holds else 1
