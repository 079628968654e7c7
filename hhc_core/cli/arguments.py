"""The commands and their flags."""

import datetime
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from dataclasses import fields
from importlib.metadata import version
from pathlib import Path
from typing import TypeVar

from hhc_core.files.encodings import CODE_PAGES
from hhc_core.imports.conventions import PARTS_OF_THE_DAY, WINDOW_MINUTES, parse_parts
from hhc_core.model.schema.cells import Minutes, Windows
from hhc_core.model.text.clock import parse_clock
from hhc_core.solving.options import METHODS, Options, PaperSwitches

Value = TypeVar("Value")

SECONDS = {"day": Options.time_limit, "day repair": 4, "week": 60, "week repair": 15}
_FILES = {
    "day": "a workbook, a folder or .zip of CSV files, or an HHCRSP or UHHC .json file",
    "plan": "the plan file of a day or a week",
    "backup": "a file that `hhc backup` or the dashboard wrote",
}


def parser() -> ArgumentParser:
    root = ArgumentParser(prog="hhc", description="Plans the routes of a home health care agency.")
    root.add_argument("--version", action="version", version=f"hhc {version('hhc-planner')}")
    commands = root.add_subparsers(dest="command", required=True)

    def command(function: str, purpose: str, *files: str) -> ArgumentParser:
        sub = commands.add_parser(
            function.partition(".")[2].rstrip("_"),
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            allow_abbrev=False,
        )
        sub.set_defaults(run=function)
        for file in files:
            sub.add_argument(file, type=Path, metavar=file.upper(), help=_FILES[file])
        if "day" in files:
            _add_day_flags(sub)
        return sub

    serve = command("keeping.serve", "open the dashboard")
    serve.add_argument("--port", type=_port, help="default: 8501, or the next that is free")
    serve.add_argument(
        "--host", default="127.0.0.1", metavar="ADDRESS", help="any but loopback needs sign-in"
    )
    _add_import_flags(command("keeping.import_", "make a day from an agency's own lists"))
    _add_planning_commands(command)
    _add_store_commands(command)
    return root


def _add_import_flags(command: ArgumentParser) -> None:
    add = command.add_argument
    add("files", type=Path, nargs="+", metavar="FILE", help="a list of visits, staff or patients")
    add("--out", type=Path, required=True, metavar="DAY", help=".xlsx, .zip or a folder")
    _add_day_flags(command)
    add("--week", action="store_true", help="write a standing week, with every date")
    add("--into", type=Path, metavar="DAY", help="merge into this day or week")
    add("--keep-unlisted", action="store_true", help="with --into: remove nothing")
    for flag, value in (("--day-first", True), ("--month-first", False)):
        add(flag, dest="is_day_first", action="store_const", const=value, help="for 01/03/2027")
    add("--encoding", choices=CODE_PAGES, default="", metavar="PAGE", help=", ".join(CODE_PAGES))
    add(
        "--window",
        type=_minutes,
        default=WINDOW_MINUTES,
        metavar="MINUTES",
        help=f"either side of a planned time (default: {WINDOW_MINUTES})",
    )
    add(
        "--parts",
        type=_parts,
        default=PARTS_OF_THE_DAY,
        metavar="WINDOWS",
        help=f"for morning, lunch, tea and bed (default: {Windows().show(PARTS_OF_THE_DAY)})",
    )


def _add_store_commands(command: Callable[..., ArgumentParser]) -> None:
    backup = command("keeping.backup", "copy all that the dashboard stores to one file")
    backup.add_argument("--out", type=Path, required=True, metavar="FILE")
    command("keeping.restore", "replace all that the dashboard stores", "backup")
    erase = command("keeping.erase", "remove a patient from every day, revision and plan")
    erase.add_argument("patient", metavar="PATIENT", help="a name or an id")
    purge = command("keeping.purge", "delete old days")
    purge.add_argument("--before", type=_date, required=True, metavar="YYYY-MM-DD")
    for final in (erase, purge):
        final.add_argument(
            "--yes", action="store_true", help="without this, it only says what it would do"
        )


def _add_planning_commands(command: Callable[..., ArgumentParser]) -> None:
    solve = command("planning.solve", "plan a day or a week", "day")
    solve.add_argument("--week", action="store_true", help="plan all of the week that holds --date")
    solve.add_argument(
        "--steadiness",
        type=float,
        metavar="0..1",
        help="with --week: how firmly to keep the workers and times of last week's --beside",
    )
    _add_search_flags(solve, SECONDS["day"], SECONDS["week"])
    solve.add_argument("--method", choices=METHODS, default="auto")
    for switch in fields(PaperSwitches):
        words = switch.name.replace("_", "-")
        solve.add_argument(
            f"--no-{words}", dest=switch.name, action="store_false", help="for --method paper"
        )

    check = command("planning.check", "list the rules that a plan breaks", "day", "plan")

    export = command("planning.export", "write route sheets", "day", "plan")
    export.add_argument(
        "--out",
        type=Path,
        required=True,
        metavar="FILE",
        help=".pdf, .xlsx, .html, .csv, .ics, .geojson, or .zip for all",
    )
    export.add_argument(
        "--what",
        choices=("routes", "patients", "overview", "uhhc", "rota", "all", "calendars", "payroll"),
        default="routes",
        help="what the file holds: overview and uhhc are for a day, and the last four for a week",
    )
    whose = export.add_mutually_exclusive_group()
    whose.add_argument("--worker", default="", metavar="ID", help="only this worker's")
    whose.add_argument("--patient", default="", metavar="ID", help="only this patient's schedule")
    export.add_argument(
        "--since", type=Path, metavar="PLAN", help="only what differs from this plan"
    )
    export.add_argument("--paper", choices=("a4", "letter"), default="a4")

    model = command("planning.model", "write a day's ILP for another solver", "day")
    model.add_argument("--out", type=Path, required=True, metavar="FILE", help=".lp or .mps")

    generate = command("planning.generate", "make a random day by the paper's recipe")
    generate.add_argument("--services", type=int, required=True, metavar="N")
    generate.add_argument("--skills", type=int, default=1, metavar="N")
    generate.add_argument("--seed", type=int, default=0, metavar="N")
    generate.add_argument(
        "--out", type=Path, required=True, metavar="DAY", help=".xlsx, .zip or a folder"
    )

    replan = command("planning.replan", "repair a plan from a time or a date onward", "day", "plan")
    when = replan.add_mutually_exclusive_group(required=True)
    when.add_argument("--now", type=_time, metavar="HH:MM", help="repair a day from this time")
    when.add_argument(
        "--from",
        dest="from_date",
        type=_date,
        metavar="YYYY-MM-DD",
        help="repair a week from this date",
    )
    replan.add_argument(
        "--absent", action="append", default=[], metavar="WORKER", help="may be repeated"
    )
    replan.add_argument(
        "--cancel", action="append", default=[], metavar="CARE", help="may be repeated"
    )
    replan.add_argument(
        "--overrun",
        type=_overrun,
        action="append",
        default=[],
        metavar="CARE=MINUTES",
        help="minutes more than planned",
    )
    replan.add_argument(
        "--steadiness",
        type=float,
        default=1,
        metavar="0..1",
        help="1 (default) changes least; 0 seeks the best plan",
    )
    _add_search_flags(replan, SECONDS["day repair"], SECONDS["week repair"])

    for planning in (solve, check, export, replan):
        planning.add_argument(
            "--beside",
            type=Path,
            action="append",
            default=[],
            metavar="PLAN",
            help="a week's plan that stands, such as last week's; may be repeated",
        )


def _add_day_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "--date", type=_date, metavar="YYYY-MM-DD", help="which day, where there are several"
    )
    command.add_argument(
        "--osm", type=Path, metavar="FILE", help="a street map (.osm.pbf), for travel and addresses"
    )


def _add_search_flags(command: ArgumentParser, for_a_day: float, for_a_week: float) -> None:
    default = f"default: {for_a_day}, or {for_a_week} for a week"
    command.add_argument("--time-limit", type=float, metavar="SECONDS", help=default)
    command.add_argument("--seed", type=int, default=0, metavar="N")
    command.add_argument(
        "--iterations", type=int, metavar="N", help="end the search after N steps, repeatably"
    )
    command.add_argument(
        "--out", type=Path, metavar="PLAN", help="default: a table on a terminal, or JSON to a pipe"
    )


def _typed(parse: Callable[[str], Value], expected: str) -> Callable[[str], Value]:
    def read(text: str) -> Value:
        try:
            return parse(text)
        except ValueError:
            raise ArgumentTypeError(f"expected {expected}, but found “{text}”") from None

    return read


_time = _typed(parse_clock, "a time such as 10:00")
_date = _typed(datetime.date.fromisoformat, "a date such as 2027-03-01")
_minutes = _typed(Minutes(high=720).parse, "minutes, up to 720")
_parts = _typed(parse_parts, "four windows, separated by “;”")


def _overrun(text: str) -> tuple[str, float]:
    care, _, minutes = text.rpartition("=")
    try:
        return care, float(minutes)
    except ValueError:
        raise ArgumentTypeError(f"expected CARE=MINUTES, but found “{text}”") from None


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise ArgumentTypeError(f"expected a port from 1 to 65535, but found “{text}”")
    return int(text)
