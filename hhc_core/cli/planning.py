"""The commands that work on a day and its plan."""

import sys
from argparse import Namespace
from contextlib import suppress
from dataclasses import fields
from pathlib import Path

import hhc_core as hhc
from hhc_core.cli.console import read_one_day, report_violations, say, warn, with_positions
from hhc_core.cli.running import progress_lines, search_options, stoppable
from hhc_core.files.disk import write_file
from hhc_core.files.plan_file import plan_bytes
from hhc_core.generate import generate as random_day
from hhc_core.geo.legs import map_of, rests_on_legs, travel_of
from hhc_core.geo.sources import on_map
from hhc_core.geo.streets import library
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.faults import InputError
from hhc_core.model.in_force import moment_meant, repair_notices
from hhc_core.model.left_out import optional_left_out, required_left_out
from hhc_core.model.plan import Plan
from hhc_core.model.schema.cautions import dropped_pauses
from hhc_core.model.text.clock import number
from hhc_core.model.text.figures import planned_text, quality_text, summary_text
from hhc_core.model.text.sentences import care_label, counted
from hhc_core.solving.exact.solver_client import start_a_spare
from hhc_core.solving.options import PaperSwitches


def solve(arguments: Namespace) -> int:
    switches = PaperSwitches(**{f.name: getattr(arguments, f.name) for f in fields(PaperSwitches)})
    options = search_options(arguments, method=arguments.method, paper=switches)
    start_a_spare(options.method)  # Its imports then overlap with ours.
    day = _day_to_plan(arguments)
    with stoppable(options) as stop:
        plan = hhc.solve(day, options, on_progress=progress_lines(day), stop=stop)
    _deliver(day, plan, arguments.out)
    if any(care.current_worker for care in day.cares):
        from hhc_core.advise.reports.baseline import baseline, savings_text  # Slow to import.

        if (theirs := baseline(day)) and (ours := hhc.check(day, plan).figures):
            say(savings_text(theirs, ours, day.settings.currency))
    return 0


def replan(arguments: Namespace) -> int:
    options = search_options(arguments)
    before = hhc.read_plan(arguments.plan)
    day = _day_to_plan(arguments, before)
    with stoppable(options) as stop:
        plan = hhc.replan(
            day,
            before,
            moment_meant(day, before, arguments.now),
            absent=arguments.absent,
            cancelled=arguments.cancel,
            overruns=dict(arguments.overrun),
            steadiness=arguments.steadiness,
            options=options,
            on_progress=progress_lines(day),
            stop=stop,
        )
    _deliver(day, plan, arguments.out)
    warn(violation.sentence for violation in hhc.check(day, plan).violations)
    for call in hhc.call_list(day, before, plan):
        say(f"Call {call.name} ({call.phone or call.role}): {' '.join(call.messages)}")
    return 0


def check(arguments: Namespace) -> int:
    day, plan = _day_and_plan(arguments)
    verdict = hhc.check(day, plan)
    warn(repair_notices(day, plan))
    if verdict.holds and (figures := verdict.figures):
        left_out = sum(figures.left_out) + figures.skipped
        planned = f"{counted(figures.planned, 'care')} planned, {left_out} left out"
        print(f"The plan holds: {planned}, cost {number(figures.cost)}.")
        say(f"It takes {summary_text(figures, day.settings.currency)}.")
    return report_violations(verdict.violations)


def export(arguments: Namespace) -> int:
    day, plan = _day_and_plan(arguments)
    verdict = hhc.check(day, plan)
    if verdict.figures:
        choices = {
            name: getattr(arguments, name) for name in ("what", "worker", "patient", "paper")
        }
        since = hhc.read_plan(arguments.since) if arguments.since else None
        warn(hhc.write_sheets(day, plan, arguments.out, since=since, **choices))
        say(f"Wrote {arguments.out}{'' if verdict.holds else ', marked as breaking rules'}.")
    return report_violations(verdict.violations)


def model(arguments: Namespace) -> int:
    from hhc_core.solving.exact.ilp.model_file import model_bytes  # Slow to import.

    write_file(arguments.out, model_bytes(_day_to_plan(arguments), arguments.out.suffix))
    say(f"Wrote {arguments.out}.")
    return 0


def generate(arguments: Namespace) -> int:
    day = random_day(arguments.services, arguments.skills, arguments.seed)
    hhc.write_day(day, arguments.out)
    say(
        f"Wrote {arguments.out}: {counted(len(day.cares), 'care')}, "
        f"{counted(len(day.workers), 'worker')}."
    )
    return 0


def _day_to_plan(arguments: Namespace, earlier: Plan | None = None) -> Day:
    day = read_one_day(arguments)
    if earlier and not day.settings.street_map and library.has(map_of(earlier)):
        day = with_positions(on_map(day, map_of(earlier)), None)
    travel = travel_times(day)
    if earlier and earlier.travel_basis and earlier.travel_source != travel.source:
        warn([f"The plan was made with {earlier.travel_source}. This repair uses {travel.source}."])
    warn([*travel.cautions, *dropped_pauses(day, travel)])
    return day


def _day_and_plan(arguments: Namespace) -> tuple[Day, Plan]:
    day, plan = read_one_day(arguments), hhc.read_plan(arguments.plan)
    if rests_on_legs(day, plan):
        say(f"Travel times are those kept in the plan, from {plan.travel_source}.")
    with suppress(InputError):  # Which the check then reports.
        warn(dropped_pauses(day, travel_of(day, plan)))
    return day, plan


def _deliver(day: Day, plan: Plan, out: Path | None) -> None:
    if out:
        hhc.write_plan(plan, out)
    elif sys.stdout.isatty():
        from hhc_core.cli.plan_table import print_plan  # Slow to import.

        print_plan(day, plan)
        say("This plan is not saved. To keep a plan, add --out plan.json.")
    else:
        sys.stdout.write(plan_bytes(plan).decode())
    warn(repair_notices(day, plan))
    for entry in required_left_out(day, plan):
        say(f"Left out: {care_label(day, entry.care)}. {entry.reason}")
    for entry in optional_left_out(day, plan):
        say(f"Optional, not planned: {care_label(day, entry.care)}. {entry.reason}")
    if figures := hhc.check(day, plan).figures:
        say(f"{planned_text(figures)}: {quality_text(plan, figures)}.")
        say(f"It takes {summary_text(figures, day.settings.currency)}.")
        if figures.planned and not figures.money:
            say("To see this in money, give the workers an hourly_pay.")
    say(f"Travel times come from {plan.travel_source}.")
