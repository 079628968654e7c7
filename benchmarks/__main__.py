"""Runs one set, checks every plan, and prints a Markdown table."""

import argparse
import os
import platform
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

from benchmarks.common import Settings

SETS = {
    "hhcrsp": ("records", "our cost beside the published records; the peer is OR-Tools routing"),
    "bazirha": ("records", "the same, with hard windows"),
    "uhhc": ("records", "the same, with waiting, idle time, lunches and optional patients"),
    "agency": (
        "agency",
        "days with every rule, paid or not: time to a complete plan, cost, bound, memory",
    ),
    "vrptw": ("agency", "the agency days without what PyVRP cannot express; the peer is PyVRP"),
    "rota": ("weeks", "whole weeks beside their rotas; the peer is planning date by date"),
    "steps": ("agency", "the time of one search step, by the size of the day"),
    "first": ("first_run", "the first plan on a machine, with an empty cache"),
    "sizes": ("sizes", "5,000 and 10,000 services in 2 GB: planning, checking and printing"),
    "curve": ("curve", "a chart of cost over time, on the first day chosen"),
    "advice": ("advice", "a repair, slots for a new care, and a move by hand"),
    "leave": ("leave", "the repair of a week in which one worker is away"),
    "dashboard": ("dashboard", "page changes and edits in a browser, on the first day chosen"),
    "crowd": ("crowd", "ten browser sessions, two of them planning, on the first day chosen"),
    "imports": ("imports", "a week of 2,000 visits"),
    "streets": ("streets", "the .osm.pbf file in the folder: tables, addresses, the estimate"),
    "network": ("streets", "a table on a generated network of a million nodes"),
    "proofs": ("proofs", "days of the paper's kind; the peers are the paper's ILP and CP-SAT"),
    "table1": ("proofs", "the paper's Table 1, on generated days"),
}


def main() -> None:
    listing = "\n".join(f"  {name:9} {about}" for name, (_, about) in SETS.items())
    parser = argparse.ArgumentParser(
        "python -m benchmarks",
        description=f"{__doc__}\n\n{listing}",
        formatter_class=argparse.RawTextHelpFormatter,
    )
    parser.add_argument("set", choices=SETS)
    parser.add_argument(
        "folder", nargs="?", type=Path, default=Path(), help="the set's data, with its records.csv"
    )
    parser.add_argument("--seconds", type=float, default=10, help="the time limit (default: 10)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", default="", metavar="REGEX", help="the days whose names match")
    parser.add_argument(
        "--sizes",
        type=int,
        nargs=2,
        default=(0, 10**6),
        metavar=("FROM", "TO"),
        help="for hhcrsp, bazirha and uhhc: patients; for network: nodes, and those along a block",
    )
    parser.add_argument(
        "--peer-seconds", type=float, default=0, help="also run the peers, for this long"
    )
    parser.add_argument(
        "--days", type=int, default=10, help="for table1: days a class (default: 10)"
    )
    arguments = vars(parser.parse_args())
    name, settings = arguments.pop("set"), Settings(**arguments)
    libraries = ", ".join(
        f"{library} {version(library)}" for library in ("numba", "mip", "highspy")
    )
    print(
        f"{name}: {settings.seconds:g} s, seed {settings.seed}, "
        f"{os.cpu_count()} cores of {_processor()}"
    )
    print(f"Python {platform.python_version()}, {libraries}\n")
    getattr(import_module(f"benchmarks.{SETS[name][0]}"), name)(settings)


def _processor() -> str:
    listing = Path("/proc/cpuinfo")
    names = (
        (
            line.partition(":")[2].strip()
            for line in listing.read_text().splitlines()
            if line.startswith("model name")
        )
        if listing.exists()
        else iter(())
    )
    return next(names, platform.processor())


if __name__ == "__main__":
    main()
