"""A plan for reading on a terminal: each worker's day as a table, worded like the route sheets."""

import sys
from collections.abc import Iterator, Sequence

from hhc_core.advise.reports.week import week_figures
from hhc_core.advise.reports.week_tables import workers_table
from hhc_core.cli.terminal import inert, width
from hhc_core.export.sheets import RouteSheet, SheetLine, route_sheets
from hhc_core.model.day import Day
from hhc_core.model.plan import Plan
from hhc_core.model.text.sentences import date_text, duration_text, listed
from hhc_core.model.week.whole import Week, WeekPlan

_HEADER = ("Time", "Travel", "Where", "What")
_GAP = "  "


def print_plan(day: Day, plan: Plan) -> None:
    _show(plan_table(day, plan))


def print_week(week: Week, plan: WeekPlan) -> None:
    """Each date's tables, and last the workers' hours, which is what stays on the screen."""
    for date, planned in week.as_planned(plan).items():
        _show(f"{date_text(date)}\n{'=' * len(date_text(date))}\n\n{plan_table(*planned)}")
    header, rows = workers_table(week_figures(week, plan), week.dates)
    _show("\n".join(_aligned([[*map(inert, row)] for row in (header, *rows)])) + "\n")


def _show(text: str) -> None:
    encoding = sys.stdout.encoding  # A letter that the terminal lacks must not lose the plan.
    print(text.encode(encoding, "replace").decode(encoding))


def plan_table(day: Day, plan: Plan) -> str:
    sheets = route_sheets(day, plan, with_paths=False).sheets
    blocks = ["\n".join(_worker_lines(sheet)) for sheet in sheets]
    busy = {sheet.worker for sheet in sheets}
    if idle := [worker.label for worker in day.workers if worker.active and worker.id not in busy]:
        blocks.append(inert(f"No visits: {listed(idle)}."))
    return "\n".join(f"{block}\n" for block in blocks)


def _worker_lines(sheet: RouteSheet) -> Iterator[str]:
    who = sheet.name if sheet.name == sheet.worker else f"{sheet.name} ({sheet.worker})"
    yield inert(f"{who}, shift {sheet.shift}")
    yield from map(inert, filter(None, (sheet.hours, sheet.totals)))
    yield from _aligned([_HEADER, *map(_cells, sheet.lines)])


def _cells(line: SheetLine) -> list[str]:
    """A care's id is shown because `hhc replan` asks for it."""
    what = f"{line.what} ({line.id})" if line.kind == "care" and line.what != line.id else line.what
    if line.company:
        what += f", with {line.company}"
    travel = duration_text(line.minutes_driven) if line.minutes_driven else ""
    return [inert(cell) for cell in (line.time, travel, line.where, what)]


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (cell + " " * (room - width(cell)) for cell, room in zip(row, widths, strict=True))
        yield (_GAP + _GAP.join(cells)).rstrip()
