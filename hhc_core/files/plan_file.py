"""The plan file."""

import json
from dataclasses import asdict, fields
from pathlib import Path
from typing import Any, get_args, get_type_hints

from hhc_core.files import research_json
from hhc_core.files.disk import read_file, write_file
from hhc_core.files.json_node import Node, plain_number
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import (
    BreakStop,
    CareStop,
    LeftOut,
    Leg,
    PauseStop,
    Pins,
    Plan,
    Release,
    Repair,
    Route,
    Stop,
    Waypoint,
)
from hhc_core.model.tables import TRANSPORTS

FORMAT = 1


def read_plan(path: str | Path) -> Plan:
    """Reads a plan file or an HHCRSP or UHHC solution. Raises InputError."""
    return parse_plan(Path(path).name, read_file(Path(path)))


def write_plan(plan: Plan, path: str | Path) -> None:
    """Writes a plan file. Raises InputError where it cannot be written."""
    write_file(Path(path), plan_bytes(plan))


def parse_plan(name: str, content: bytes) -> Plan:
    root = Node.parse(name, content)
    if is_of_a_week(root):
        raise InputError(Fault("This is the plan of a week, and not of one day.", name))
    return plan_in(root)


def is_of_a_week(root: Node) -> bool:
    return bool(root["days"]) and not root["routes"]


def check_format(root: Node) -> None:
    if root["format"] and root["format"].value != FORMAT:
        root["format"].refuse(f"format {FORMAT} (a higher one needs a newer release)")


def plan_in(root: Node) -> Plan:
    if research_json.is_solution(root):
        return research_json.read_solution(root)
    check_format(root)
    status, complete = root["status"], root["complete"]
    return Plan(
        routes=tuple(
            Route(route["worker"].text(), tuple(map(_read_stop, route["stops"].items())))
            for route in root["routes"].items()
        ),
        unassigned=tuple(
            LeftOut(entry["care"].text(), entry["reason"].text() if entry["reason"] else "")
            for entry in root["unassigned"].optional_items()
        ),
        cost=root["cost"].number() if root["cost"] else None,
        bound=root["bound"].number() if root["bound"] else None,
        status=status.one_of("optimal", "feasible") if status else "feasible",
        complete=complete.one_of("found", "impossible", "unknown") if complete else "unknown",
        travel_source=root["travel_source"].text() if root["travel_source"] else "",
        travel_basis=root["travel_basis"].text() if root["travel_basis"] else "",
        legs=tuple(map(_read_leg, root["legs"].optional_items())),
        rounding=_read_rounding(root["rounding"]) if root["rounding"] else 0,
        lists_skipped=root["lists_skipped"].flag() if root["lists_skipped"] else True,
        repair=_read_repair(root) if root["now"] else None,
        pins=_read_pins(root["pins"]) if root["pins"] else Pins(),
    )


def plan_bytes(plan: Plan) -> bytes:
    return document_bytes(plan_document(plan))


def document_bytes(document: dict[str, Any]) -> bytes:
    return (json.dumps(document, indent=1) + "\n").encode()


def plan_document(plan: Plan) -> dict[str, Any]:
    document: dict[str, Any] = {
        "format": FORMAT,
        "status": plan.status,
        "complete": plan.complete,
        "cost": plain_number(plan.cost),
        "bound": plain_number(plan.bound),
        "travel_source": plan.travel_source,
        "routes": [
            {"worker": route.worker, "stops": [_write_stop(stop) for stop in route.stops]}
            for route in plan.routes
        ],
        "unassigned": [{"care": entry.care, "reason": entry.reason} for entry in plan.unassigned],
    }
    if plan.rounding:
        document["rounding"] = plan.rounding
    if not plan.lists_skipped:
        document["lists_skipped"] = False
    if plan.repair:
        document |= _write_repair(plan.repair)
    if plan.pins:
        document["pins"] = {name: sorted(ids) for name, ids in asdict(plan.pins).items()}
    if plan.travel_basis:
        document |= {"travel_basis": plan.travel_basis, "legs": list(map(_write_leg, plan.legs))}
    return document


def _read_rounding(node: Node) -> float:
    """The checker forgives this much, so a file may not ask for more."""
    if not 0 <= node.number() <= research_json.SOLUTION_ROUNDING:
        node.refuse(f"0 to {research_json.SOLUTION_ROUNDING} minutes")
    return node.number()


def _read_leg(node: Node) -> Leg:
    (lat, lon), (goal_lat, goal_lon) = (
        map(Node.number, node[end].items(2)) for end in ("from", "to")
    )
    for amount in (node["minutes"], node["km"]):
        if amount.number() < 0:
            amount.refuse("0 or more")
    transport, minutes = node["by"].one_of(*TRANSPORTS), node["minutes"].number()
    return Leg(transport, (lat, lon), (goal_lat, goal_lon), minutes, node["km"].number())


def _write_leg(leg: Leg) -> dict[str, Any]:
    ends = {"by": leg.transport, "from": leg.origin, "to": leg.goal}
    return ends | {"minutes": plain_number(leg.minutes), "km": leg.km}


def _texts(node: Node) -> tuple[str, ...]:
    return tuple(entry.text() for entry in node.optional_items())


def _read_pins(node: Node) -> Pins:
    return Pins(**{field.name: frozenset(_texts(node[field.name])) for field in fields(Pins)})


def _read_repair(root: Node) -> Repair:
    kinds = get_args(get_type_hints(Release)["kind"])
    return Repair(
        now=root["now"].number(),
        traffic_factor=root["traffic_factor"].number() if root["traffic_factor"] else 1,
        absent=_texts(root["absent"]),
        cancelled=_texts(root["cancelled"]),
        overruns=tuple(
            (entry["care"].text(), entry["duration"].number())
            for entry in root["overruns"].optional_items()
        ),
        released=tuple(
            Release(entry["kind"].one_of(*kinds), entry["id"].text())
            for entry in root["released"].optional_items()
        ),
        waypoints=tuple(
            Waypoint(entry["worker"].text(), entry["site"].text(), entry["free_from"].number())
            for entry in root["waypoints"].optional_items()
        ),
    )


def _write_repair(repair: Repair) -> dict[str, Any]:
    overruns = [
        {"care": care, "duration": plain_number(minutes)} for care, minutes in repair.overruns
    ]
    return asdict(repair) | {"now": plain_number(repair.now), "overruns": overruns}


def _read_stop(node: Node) -> Stop:
    is_break = bool(node["break"]) and node["break"].flag()
    if bool(node["care"]) + bool(node["pause"]) + is_break != 1:
        node.refuse("either a care, a pause or the break")
    if is_break:
        return BreakStop(node["start"].number())
    if node["pause"]:
        return PauseStop(node["pause"].text(), node["start"].number())
    position = node["position"].number() if node["position"] else 1.0
    if position < 1 or not position.is_integer():
        node["position"].refuse("a whole number from 1")
    return CareStop(node["care"].text(), node["start"].number(), int(position))


def _write_stop(stop: Stop) -> dict[str, Any]:
    if isinstance(stop, BreakStop):
        return {"break": True, "start": plain_number(stop.start)}
    if isinstance(stop, PauseStop):
        return {"pause": stop.pause, "start": plain_number(stop.start)}
    return {"care": stop.care, "position": stop.position, "start": plain_number(stop.start)}
