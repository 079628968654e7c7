"""The commands that work on a day and its plan. They hand a whole week to `weeks`."""

import datetime
import sys
from argparse import Namespace
from contextlib import suppress
from dataclasses import fields
from functools import partial
from pathlib import Path

import hhc_core as hhc
from hhc_core.cli import weeks
from hhc_core.cli.arguments import SECONDS
from hhc_core.cli.console import (
    read_one_day,
    report_calls,
    report_left_out,
    report_violations,
    say,
    warn,
    warn_of_another_source,
)
from hhc_core.cli.one_date import OneDate
from hhc_core.cli.running import progress_lines, search_options, stoppable
from hhc_core.cli.week_files import week_of_plan
from hhc_core.files.disk import write_file
from hhc_core.files.plan_file import plan_bytes
from hhc_core.files.week_plan_file import read_either_plan
from hhc_core.generate import generate as random_day
from hhc_core.geo.legs import rests_on_legs, travel_of
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.in_force import moment_meant, repair_notices
from hhc_core.model.plan import Plan
from hhc_core.model.schema.cautions import dropped_pauses
from hhc_core.model.text.clock import number
from hhc_core.model.text.figures import planned_text, quality_text, summary_text
from hhc_core.model.text.sentences import counted
from hhc_core.model.week.whole import WeekPlan
from hhc_core.solving.exact.solver_client import start_a_spare
from hhc_core.solving.options import PaperSwitches


def solve(arguments: Namespace) -> int:
    if arguments.week:
        return weeks.solve(arguments)
    if arguments.steadiness is not None:
        raise InputError(Fault("--steadiness goes with --week."))
    switches = PaperSwitches(**{f.name: getattr(arguments, f.name) for f in fields(PaperSwitches)})
    options = search_options(arguments, SECONDS["day"], method=arguments.method, paper=switches)
    start_a_spare(options.method)  # Its imports then overlap with ours.
    one = OneDate.read(arguments)
    day = _ready_to_plan(one.day)
    with stoppable(options) as stop:
        plan = one.planned_by(
            partial(hhc.solve, options=options, on_progress=progress_lines(day), stop=stop)
        )
    _deliver(day, plan, arguments.out)
    warn(violation.sentence for violation in (one.violations(plan) if one.week else ()))
    if any(care.current_worker for care in day.cares):
        from hhc_core.advise.reports.baseline import baseline, savings_text  # Slow to import.

        if (theirs := baseline(day)) and (ours := hhc.check(day, plan).figures):
            say(savings_text(theirs, ours, day.settings.currency))
    return 0


def replan(arguments: Namespace) -> int:
    given = read_either_plan(arguments.plan)
    if arguments.from_date:
        if isinstance(given, Plan):
            raise InputError(Fault("--from repairs the plan of a week. For a day's, give --now."))
        return weeks.replan(arguments, given)
    options = search_options(arguments, SECONDS["day repair"])
    if isinstance(given, Plan):
        one, before = OneDate.read(arguments, given), given
    else:
        week = week_of_plan(arguments, given, to_replan=True)
        one, before = OneDate.of_plan(week, given, arguments.date), given.days[arguments.date]
    day = _ready_to_plan(one.day, before)
    with stoppable(options) as stop:
        repair = partial(
            hhc.replan,
            plan=before,
            now=moment_meant(day, before, arguments.now),
            absent=arguments.absent,
            cancelled=arguments.cancel,
            overruns=dict(arguments.overrun),
            steadiness=arguments.steadiness,
            options=options,
            on_progress=progress_lines(day),
            stop=stop,
        )
        plan = one.planned_by(repair, before)
    if isinstance(given, Plan):
        _deliver(day, plan, arguments.out)
        warn(violation.sentence for violation in one.violations(plan))
    else:
        weeks.deliver_date(week, given, arguments.date, plan, arguments.out)
        warn(repair_notices(day, plan))
    report_calls(hhc.call_list(day, before, plan))
    return 0


def check(arguments: Namespace) -> int:
    plan = read_either_plan(arguments.plan)
    if isinstance(plan, WeekPlan):
        return weeks.check(arguments, plan)
    one = OneDate.read(arguments)
    day = _ready_to_judge(one.day, plan)
    verdict = hhc.check(day, plan)
    violations = one.violations(plan) if one.week else verdict.violations
    warn(repair_notices(day, plan))
    if not violations and (figures := verdict.figures):
        left_out = sum(figures.left_out) + figures.skipped
        planned = f"{counted(figures.planned, 'care')} planned, {left_out} left out"
        print(f"The plan holds: {planned}, cost {number(figures.cost)}.")
        say(f"It takes {summary_text(figures, day.settings.currency)}.")
    return report_violations(violations)


def export(arguments: Namespace) -> int:
    given = read_either_plan(arguments.plan)
    if isinstance(given, Plan):
        one, plan = OneDate.read(arguments), given
    elif arguments.date is None:
        return weeks.export(arguments, given)
    else:
        one = OneDate.of_plan(week_of_plan(arguments, given), given, arguments.date)
        plan = given.days[arguments.date]
    day = _ready_to_judge(one.day, plan)
    verdict = hhc.check(day, plan)
    if verdict.figures:
        choices = {
            name: getattr(arguments, name) for name in ("what", "worker", "patient", "paper")
        }
        since = _plan_on(arguments.since, day.settings.date) if arguments.since else None
        warn(hhc.write_sheets(day, plan, arguments.out, since=since, **choices))
        say(f"Wrote {arguments.out}{'' if verdict.holds else ', marked as breaking rules'}.")
    return report_violations(one.violations(plan) if one.week else verdict.violations)


def model(arguments: Namespace) -> int:
    from hhc_core.solving.exact.ilp.model_file import model_bytes  # Slow to import.

    day = _ready_to_plan(read_one_day(arguments))
    write_file(arguments.out, model_bytes(day, arguments.out.suffix))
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


def _plan_on(path: Path, date: datetime.date | None) -> Plan:
    plan = read_either_plan(path)
    if isinstance(plan, Plan):
        return plan
    if date is None or date not in plan.days:
        raise InputError(Fault("This is the plan of a week that lacks the day's date.", path.name))
    return plan.days[date]


def _ready_to_plan(day: Day, earlier: Plan | None = None) -> Day:
    travel = travel_times(day)
    if earlier:
        warn_of_another_source(earlier, travel)
    warn([*travel.cautions, *dropped_pauses(day, travel)])
    return day


def _ready_to_judge(day: Day, plan: Plan) -> Day:
    if rests_on_legs(day, plan):
        say(f"Travel times are those kept in the plan, from {plan.travel_source}.")
    with suppress(InputError):  # Which the check then reports.
        warn(dropped_pauses(day, travel_of(day, plan)))
    return day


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
    report_left_out(day, plan)
    if figures := hhc.check(day, plan).figures:
        say(f"{planned_text(figures)}: {quality_text(plan, figures)}.")
        say(f"It takes {summary_text(figures, day.settings.currency)}.")
        if figures.planned and not figures.money:
            say("To see this in money, give the workers an hourly_pay.")
    say(f"Travel times come from {plan.travel_source}.")
