"""The commands and their flags."""

from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import fields
from importlib.metadata import version
from pathlib import Path

from hhc_core.model.clock import parse_clock
from hhc_core.solving.options import METHODS, Options, PaperSwitches

_DAY = "an .xlsx workbook, a folder or .zip of CSV files, or an HHCRSP .json file"


def parser() -> ArgumentParser:
    root = ArgumentParser(prog="hhc", description="Plans the routes of a home health care agency.")
    root.add_argument("--version", action="version", version=f"hhc {version('hhc-planner')}")
    commands = root.add_subparsers(dest="command", required=True)

    def command(name: str, purpose: str, *files: str) -> ArgumentParser:
        sub = commands.add_parser(
            name,
            help=purpose,
            description=f"{purpose[0].upper()}{purpose[1:]}.",
            allow_abbrev=False,
        )
        for file in files:
            sub.add_argument(
                file, type=Path, metavar=file.upper(), help=_DAY if file == "day" else "a plan file"
            )
        return sub

    serve = command("serve", "open the dashboard")
    serve.add_argument("--port", type=_port, help="default: 8501, or the next that is free")
    serve.add_argument(
        "--host", default="127.0.0.1", metavar="ADDRESS", help="default: this machine only"
    )

    solve = command("solve", "plan a day", "day")
    _add_search_flags(solve, Options.time_limit)
    solve.add_argument("--method", choices=METHODS, default="auto")
    for switch in fields(PaperSwitches):
        words = switch.name.replace("_", "-")
        solve.add_argument(
            f"--no-{words}", dest=switch.name, action="store_false", help="for --method paper"
        )

    command("check", "list the rules that a plan breaks", "day", "plan")

    export = command("export", "write route sheets", "day", "plan")
    export.add_argument("--out", type=Path, required=True, metavar="FILE", help=".xlsx or .html")

    model = command("model", "write a day's ILP for another solver", "day")
    model.add_argument("--out", type=Path, required=True, metavar="FILE", help=".lp or .mps")

    generate = command("generate", "make a random day by the paper's recipe")
    generate.add_argument("--services", type=int, required=True, metavar="N")
    generate.add_argument("--skills", type=int, default=1, metavar="N")
    generate.add_argument("--seed", type=int, default=0, metavar="N")
    generate.add_argument(
        "--out", type=Path, required=True, metavar="DAY", help=".xlsx, .zip or a folder"
    )

    replan = command("replan", "repair a plan from a time of day onward", "day", "plan")
    replan.add_argument("--now", type=_time, required=True, metavar="HH:MM")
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
    _add_search_flags(replan, 4)
    return root


def _add_search_flags(command: ArgumentParser, seconds: float) -> None:
    command.add_argument(
        "--time-limit", type=float, default=seconds, metavar="SECONDS", help=f"default: {seconds}"
    )
    command.add_argument("--seed", type=int, default=0, metavar="N")
    command.add_argument(
        "--iterations", type=int, metavar="N", help="end the search after N steps, repeatably"
    )
    command.add_argument("--out", type=Path, metavar="PLAN", help="default: standard output")


def _time(text: str) -> float:
    try:
        return parse_clock(text)
    except ValueError:
        raise ArgumentTypeError(f"expected a time such as 10:00, but found “{text}”") from None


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
