"""What the commands share. Messages go to standard error, and only results to standard output."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path

import hhc_core as hhc
from hhc_core.cli.terminal import inert
from hhc_core.geo.addresses.locating import located, look_up, position_warnings
from hhc_core.geo.sources import on_map, privacy_notices
from hhc_core.geo.streets import library
from hhc_core.model.checker import Violation
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.week.standing import day_on


def say(message: str) -> None:
    print(inert(message), file=sys.stderr)


def warn(warnings: Iterable[Fault | str]) -> None:
    for warning in dict.fromkeys(warnings):
        say(f"Warning: {warning}")


def read_one_day(arguments: Namespace) -> Day:
    """The command's DAY, on its --date and with its --osm."""
    reading = hhc.read_day(arguments.day)
    warn(reading.warnings)
    day, date = reading.day, arguments.date or reading.day.settings.date
    if day.recurs and date is None:
        raise InputError(Fault("This is a standing week. Choose a day of it with --date."))
    if date and (day.recurs or arguments.date):
        day = day_on(day, date)
    return with_positions(day, arguments.osm)


def with_positions(day: Day, osm: Path | None, *, warns_of_all: bool = False) -> Day:
    if osm:
        day = on_map(day, library.prepare(osm, on_progress=say))
    for notice in privacy_notices(day, for_addresses=True):
        say(notice)
    found = look_up(day)
    day = located(day, found)
    if found or warns_of_all:
        warn(position_warnings(day, found))
    return day


def report_violations(violations: Sequence[Violation]) -> int:
    """Returns the command's exit status."""
    for violation in violations:
        say(f"Broken: {violation.sentence}")
    return 1 if violations else 0
