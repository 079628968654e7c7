"""What the commands share. Messages go to standard error, and only results to standard output."""

import sys
from argparse import Namespace
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import hhc_core as hhc
from hhc_core.cli.terminal import inert
from hhc_core.geo.addresses.locating import located, look_up, position_warnings
from hhc_core.geo.legs import map_of
from hhc_core.geo.sources import on_map, privacy_notices
from hhc_core.geo.streets import library
from hhc_core.model.checker import Violation
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.left_out import optional_left_out, required_left_out
from hhc_core.model.plan import Plan
from hhc_core.model.schema.cautions import clock_cautions
from hhc_core.model.text.sentences import care_label
from hhc_core.model.travel import TravelTimes
from hhc_core.model.week.cautions import visits_of_the_night_before
from hhc_core.model.week.standing import day_on

if TYPE_CHECKING:
    from hhc_core.advise.reports.changes import Call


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
    if date and (day.recurs or date != day.settings.date):
        warn(visits_of_the_night_before(day, date))
        day = day_on(day, date)
        warn(fault.message for fault in clock_cautions(day))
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


def on_map_of(day: Day, earlier: Plan) -> Day:
    """A repair uses the street map that the plan was made with, if this machine has it."""
    if day.settings.street_map or not library.has(map_of(earlier)):
        return day
    return with_positions(on_map(day, map_of(earlier)), None)


def warn_of_another_source(earlier: Plan, travel: TravelTimes) -> None:
    if earlier.travel_basis and earlier.travel_source != travel.source:
        warn([f"The plan was made with {earlier.travel_source}. This repair uses {travel.source}."])


def report_left_out(day: Day, plan: Plan, when: str = "") -> None:
    for entry in required_left_out(day, plan):
        say(f"Left out{when}: {care_label(day, entry.care)}. {entry.reason}")
    for entry in optional_left_out(day, plan):
        say(f"Optional, not planned{when}: {care_label(day, entry.care)}. {entry.reason}")


def report_calls(calls: Iterable["Call"]) -> None:
    for call in calls:
        say(f"Call {call.name} ({call.phone or call.role}): {' '.join(call.messages)}")


def report_violations(violations: Sequence[Violation]) -> int:
    """Returns the command's exit status."""
    for violation in violations:
        say(f"Broken: {violation.sentence}")
    return 1 if violations else 0
