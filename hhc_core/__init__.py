"""Plans the routes of a home health care agency.

The names in `__all__` are the public API, and docs/python-api.md describes them. Every module below
this one is private, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from hhc_core.advise.by_hand.moves import move
    from hhc_core.advise.by_hand.openings import alternatives, openings
    from hhc_core.advise.explain.conflict import why_not
    from hhc_core.advise.explain.fixes import fixes
    from hhc_core.advise.explain.rule_costs import rule_costs
    from hhc_core.advise.repair.replan import replan
    from hhc_core.advise.reports.changes import call_list, visit_changes
    from hhc_core.advise.reports.risk import risks
    from hhc_core.advise.scenarios.what_if import what_if
    from hhc_core.advise.week.changes import week_call_list
    from hhc_core.advise.week.following import follow_on
    from hhc_core.advise.week.questions import (
        LeftOutVisit,
        NewPatient,
        OneMoreWorker,
        TimeOff,
        ask_week,
    )
    from hhc_core.advise.week.repair import repair_week
    from hhc_core.checking import check, check_week
    from hhc_core.export.formats import write_sheets
    from hhc_core.export.week.formats import write_week_sheets
    from hhc_core.files.day_file import read_day, write_day
    from hhc_core.files.plan_file import read_plan, write_plan
    from hhc_core.files.week_plan_file import read_week_plan, write_week_plan
    from hhc_core.geo.sources import with_street_map
    from hhc_core.model.day import Day
    from hhc_core.model.faults import InputError
    from hhc_core.model.plan import Pins, Plan
    from hhc_core.model.week.standing import day_on
    from hhc_core.model.week.whole import Week, WeekPlan, week_on
    from hhc_core.solving.options import Options, PaperSwitches
    from hhc_core.solving.solve import solve
    from hhc_core.solving.week.solve import solve_week

__all__ = [
    "Day",
    "InputError",
    "LeftOutVisit",
    "NewPatient",
    "OneMoreWorker",
    "Options",
    "PaperSwitches",
    "Pins",
    "Plan",
    "TimeOff",
    "Week",
    "WeekPlan",
    "alternatives",
    "ask_week",
    "call_list",
    "check",
    "check_week",
    "day_on",
    "fixes",
    "follow_on",
    "move",
    "openings",
    "read_day",
    "read_plan",
    "read_week_plan",
    "repair_week",
    "replan",
    "risks",
    "rule_costs",
    "solve",
    "solve_week",
    "visit_changes",
    "week_call_list",
    "week_on",
    "what_if",
    "why_not",
    "with_street_map",
    "write_day",
    "write_plan",
    "write_sheets",
    "write_week_plan",
    "write_week_sheets",
]

# Each is imported on first use, so that `hhc --help` and the solver's process start at once.
_HOMES = {
    "advise.by_hand.moves": ("move",),
    "advise.by_hand.openings": ("alternatives", "openings"),
    "advise.explain.conflict": ("why_not",),
    "advise.explain.fixes": ("fixes",),
    "advise.explain.rule_costs": ("rule_costs",),
    "advise.repair.replan": ("replan",),
    "advise.reports.changes": ("call_list", "visit_changes"),
    "advise.reports.risk": ("risks",),
    "advise.scenarios.what_if": ("what_if",),
    "advise.week.changes": ("week_call_list",),
    "advise.week.following": ("follow_on",),
    "advise.week.questions": ("LeftOutVisit", "NewPatient", "OneMoreWorker", "TimeOff", "ask_week"),
    "advise.week.repair": ("repair_week",),
    "checking": ("check", "check_week"),
    "export.formats": ("write_sheets",),
    "export.week.formats": ("write_week_sheets",),
    "files.day_file": ("read_day", "write_day"),
    "files.plan_file": ("read_plan", "write_plan"),
    "files.week_plan_file": ("read_week_plan", "write_week_plan"),
    "geo.sources": ("with_street_map",),
    "model.day": ("Day",),
    "model.faults": ("InputError",),
    "model.plan": ("Pins", "Plan"),
    "model.week.standing": ("day_on",),
    "model.week.whole": ("Week", "WeekPlan", "week_on"),
    "solving.options": ("Options", "PaperSwitches"),
    "solving.solve": ("solve",),
    "solving.week.solve": ("solve_week",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
