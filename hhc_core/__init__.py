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
    from hhc_core.checking import check
    from hhc_core.export.formats import write_sheets
    from hhc_core.files.day_file import read_day, write_day
    from hhc_core.files.plan_file import read_plan, write_plan
    from hhc_core.geo.sources import with_street_map
    from hhc_core.model.day import Day
    from hhc_core.model.faults import InputError
    from hhc_core.model.plan import Pins, Plan
    from hhc_core.model.week.standing import day_on
    from hhc_core.solving.options import Options, PaperSwitches
    from hhc_core.solving.solve import solve

__all__ = [
    "Day",
    "InputError",
    "Options",
    "PaperSwitches",
    "Pins",
    "Plan",
    "alternatives",
    "call_list",
    "check",
    "day_on",
    "fixes",
    "move",
    "openings",
    "read_day",
    "read_plan",
    "replan",
    "risks",
    "rule_costs",
    "solve",
    "visit_changes",
    "what_if",
    "why_not",
    "with_street_map",
    "write_day",
    "write_plan",
    "write_sheets",
]

# Each is imported on first use, so that `hhc --help` and the solver's process start at once.
_HOMES = {
    "advise.reports.changes": ("call_list", "visit_changes"),
    "advise.explain.conflict": ("why_not",),
    "advise.explain.fixes": ("fixes",),
    "advise.by_hand.moves": ("move",),
    "advise.by_hand.openings": ("alternatives", "openings"),
    "advise.repair.replan": ("replan",),
    "advise.reports.risk": ("risks",),
    "advise.explain.rule_costs": ("rule_costs",),
    "advise.scenarios.what_if": ("what_if",),
    "checking": ("check",),
    "export.formats": ("write_sheets",),
    "files.day_file": ("read_day", "write_day"),
    "files.plan_file": ("read_plan", "write_plan"),
    "geo.sources": ("with_street_map",),
    "model.day": ("Day",),
    "model.faults": ("InputError",),
    "model.plan": ("Pins", "Plan"),
    "model.week.standing": ("day_on",),
    "solving.options": ("Options", "PaperSwitches"),
    "solving.solve": ("solve",),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
