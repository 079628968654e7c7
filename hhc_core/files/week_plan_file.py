"""The plan file of a week, which holds a plan for each date."""

import datetime
from pathlib import Path
from typing import Any

from hhc_core.files.disk import read_file, write_file
from hhc_core.files.json_node import Node, plain_number
from hhc_core.files.plan_file import (
    FORMAT,
    check_format,
    document_bytes,
    is_of_a_week,
    plan_document,
    plan_in,
)
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan
from hhc_core.model.text.dates import parse_date, week_of
from hhc_core.model.week.whole import WeekPlan


def read_week_plan(path: str | Path) -> WeekPlan:
    """Raises InputError."""
    if isinstance(plan := read_either_plan(Path(path)), Plan):
        raise InputError(Fault("This is the plan of one day, and not of a week.", Path(path).name))
    return plan


def read_either_plan(path: Path) -> Plan | WeekPlan:
    root = Node.parse(path.name, read_file(path))
    return _week_plan_in(root) if is_of_a_week(root) else plan_in(root)


def write_week_plan(plan: WeekPlan, path: str | Path) -> None:
    """Raises InputError where it cannot be written."""
    write_file(Path(path), week_plan_bytes(plan))


def week_plan_bytes(plan: WeekPlan) -> bytes:
    document: dict[str, Any] = {"format": FORMAT, "cost": plain_number(plan.cost)}
    if plan.repaired_from:
        document["repaired_from"] = str(plan.repaired_from)
    if plan.familiar:
        document["familiar"] = dict(plan.familiar)
    document["days"] = {str(date): plan_document(plan.days[date]) for date in sorted(plan.days)}
    return document_bytes(document)


def _week_plan_in(root: Node) -> WeekPlan:
    check_format(root)
    days: dict[datetime.date, Plan] = {}
    for key, node in root["days"].entries():
        date = _date(key)
        if date in days:
            key.refuse("each date once")
        if days and date not in week_of(min(days)):
            key.refuse(f"a date in the week of {week_of(min(days))[0]}")
        days[date] = plan_in(node)
    if not days:
        root["days"].refuse("the plan of at least one date")
    familiar = root["familiar"].entries() if root["familiar"] else []
    return WeekPlan(
        days=dict(sorted(days.items())),
        cost=root["cost"].number() if root["cost"] else None,
        repaired_from=_date(root["repaired_from"]) if root["repaired_from"] else None,
        familiar={key.text(): tuple(map(Node.text, node.items())) for key, node in familiar},
    )


def _date(key: Node) -> datetime.date:
    try:
        return parse_date(key.text())
    except ValueError:
        key.refuse("a date such as 2027-03-01")
