"""What the commands do with a whole week and its plan."""

import datetime
import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import hhc_core as hhc
from hhc_core.cli.arguments import SECONDS
from hhc_core.cli.console import (
    report_calls,
    report_left_out,
    report_violations,
    say,
    warn,
    warn_of_another_source,
)
from hhc_core.cli.running import progress_lines, search_options, stoppable
from hhc_core.cli.week_files import other_weeks, read_standing, week_beside, week_of_plan
from hhc_core.files.week_plan_file import week_plan_bytes
from hhc_core.geo.legs import rests_on_legs
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.in_force import repair_notices
from hhc_core.model.plan import Plan
from hhc_core.model.schema.cautions import dropped_pauses
from hhc_core.model.text.clock import number
from hhc_core.model.text.sentences import counted, date_text
from hhc_core.model.week.cautions import left_without_a_date, week_cautions
from hhc_core.model.week.checker import WeekTotals
from hhc_core.model.week.whole import Week, WeekPlan


def solve(arguments: Namespace) -> int:
    from hhc_core.advise.week.following import CLEAR_GAIN_STEADINESS, follow_on  # Slow to import.

    options = search_options(arguments, SECONDS["week"], method=arguments.method)
    standing = read_standing(arguments)
    if (date := arguments.date or standing.settings.date) is None:
        raise InputError(Fault("Say which week with --date. Any of its dates will do."))
    beside = other_weeks(arguments, date)
    week = week_beside(standing, date, beside)
    _warn_before_planning(week)
    known = follow_on(beside, week)
    steadiness = CLEAR_GAIN_STEADINESS if arguments.steadiness is None else arguments.steadiness
    with stoppable(options) as stop:
        plan = hhc.solve_week(
            week,
            options,
            start_from=known if known.days else None,
            steadiness=steadiness if known.days else 0,
            on_progress=progress_lines(standing),
            stop=stop,
        )
    _deliver(week, plan, arguments.out)
    return 0


def replan(arguments: Namespace, before: WeekPlan) -> int:
    from hhc_core.advise.week.changes import pin_notices  # Slow to import.

    if arguments.absent or arguments.cancel or arguments.overrun:
        message = (
            "--absent, --cancel and --overrun go with --now. For --from, change the week itself."
        )
        raise InputError(Fault(message))
    options = search_options(arguments, SECONDS["week repair"])
    week = week_of_plan(arguments, before, to_replan=True)
    warn_of_another_source(before.days[min(before.days)], travel_times(week.days[week.monday]))
    _warn_before_planning(week)
    with stoppable(options) as stop:
        plan = hhc.repair_week(
            week,
            before,
            arguments.from_date,
            steadiness=arguments.steadiness,
            options=options,
            on_progress=progress_lines(week.standing),
            stop=stop,
        )
    _deliver(week, plan, arguments.out)
    warn(pin_notices(week, before, plan))
    report_calls(hhc.week_call_list(week, before, plan))
    return 0


def check(arguments: Namespace, plan: WeekPlan) -> int:
    week = _week_to_judge(arguments, plan)
    verdict = hhc.check_week(week, plan)
    if verdict.holds and (totals := verdict.figures):
        left_out = sum(totals.left_out) + totals.skipped
        planned = f"{counted(totals.planned, 'visit')} planned, {left_out} left out"
        print(f"The week's plan holds: {planned}, cost {number(totals.cost)}.")
        _report_figures(week, plan)
    return report_violations(verdict.violations)


def export(arguments: Namespace, plan: WeekPlan) -> int:
    if arguments.since:
        raise InputError(Fault("--since compares the plans of one day. Choose it with --date."))
    week = _week_to_judge(arguments, plan)
    verdict = hhc.check_week(week, plan)
    if verdict.figures:
        choices = {
            name: getattr(arguments, name) for name in ("what", "worker", "patient", "paper")
        }
        warn(hhc.write_week_sheets(week, plan, arguments.out, **choices))
        say(f"Wrote {arguments.out}{'' if verdict.holds else ', marked as breaking rules'}.")
    return report_violations(verdict.violations)


def _deliver(week: Week, plan: WeekPlan, out: Path | None) -> None:
    if out:
        hhc.write_week_plan(plan, out)
    elif sys.stdout.isatty():
        from hhc_core.cli.plan_table import print_week  # Slow to import.

        print_week(week, plan)
        say("This plan is not saved. To keep a plan, add --out week.json.")
    else:
        sys.stdout.write(week_plan_bytes(plan).decode())
    for date, (day, own) in week.as_planned(plan).items():
        report_left_out(day, own, f" on {date:%A}")
    _report_figures(week, plan)
    for source in dict.fromkeys(own.travel_source for own in plan.days.values()):
        say(f"Travel times come from {source}.")


def deliver_date(
    week: Week, before: WeekPlan, date: datetime.date, plan: Plan, out: Path | None
) -> None:
    """The week's plan, with another plan for one date."""
    changed = replace(before, days={**before.days, date: plan}, cost=None)
    totals = hhc.check_week(week, changed).figures
    cost = totals.cost if totals else None
    _deliver(week, replace(changed, cost=cost, familiar=week.met_before), out)


def _report_figures(week: Week, plan: WeekPlan) -> None:
    from hhc_core.advise.reports.week import week_figures  # Slow to import.
    from hhc_core.advise.reports.week_baseline import week_baseline, week_savings_text
    from hhc_core.advise.reports.week_tables import headline

    figures = week_figures(week, plan)
    for care, reason in left_without_a_date(week, week.without_a_date(plan)):
        say(f"Left out: {care}. {reason}")
    warn(figures.broken)
    say(f"The week of {date_text(week.monday)}: {_planned_text(figures.totals)}.")
    for label, value in headline(figures).items():
        if label != "Visits":
            say(f"  {label}: {value}")
    if theirs := week_baseline(week, plan):
        say(week_savings_text(theirs, figures))


def _planned_text(totals: WeekTotals) -> str:
    text = f"{counted(totals.planned, 'visit')} planned, {sum(totals.left_out)} left out"
    return text + f", {totals.skipped} optional not planned" * bool(totals.skipped)


def _warn_before_planning(week: Week) -> None:
    """What holds on several dates is said once."""
    found: list[Fault] = []
    for day in week.days.values():
        travel = travel_times(day)
        found += [*travel.cautions, *dropped_pauses(day, travel)]
    warn([*week_cautions(week), *(replace(fault, row=None) for fault in found)])


def _week_to_judge(arguments: Namespace, plan: WeekPlan) -> Week:
    week = week_of_plan(arguments, plan)
    planned = [(date, week.days[date], own) for date, own in plan.days.items()]
    for source in {own.travel_source for _, day, own in planned if rests_on_legs(day, own)}:
        say(f"Travel times are those kept in the plan, from {source}.")
    warn(week_cautions(week))
    warn(f"{date:%A}: {told}" for date, day, own in planned for told in repair_notices(day, own))
    return week
