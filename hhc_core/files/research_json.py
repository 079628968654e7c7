"""What the JSON of the HHCRSP and UHHC collections has in common, solutions included."""

from collections.abc import Iterator, Mapping
from typing import Any

from hhc_core.files.json_node import Node
from hhc_core.model.plan import CareStop, PauseStop, Plan, Route, Stop
from hhc_core.model.tables import Constraint, Travel
from hhc_core.model.text.clock import DECIMALS

LUNCH_SERVICE = "lunch_break"
SOLUTION_ROUNDING = 0.002


def care_id(patient: str, service: str) -> str:
    return f"{patient}-{service}"


def lunch_id(worker: str) -> str:
    return f"{worker}-lunch"


def minutes(node: Node) -> float:
    return round(node.number(), DECIMALS)


def names(node: Node) -> tuple[str, ...]:
    return tuple(entry.text() for entry in node.optional_items())


def site_columns(node: Node, *, is_geographic: bool) -> dict[str, Any]:
    site: dict[str, Any] = {"id": node["id"].text()}
    if node["location"]:
        coordinates = (round(part.number(), 7) for part in node["location"].items(2))
        site |= zip(("lon", "lat") if is_geographic else ("x", "y"), coordinates, strict=True)
    return site


def default_durations(root: Node) -> dict[str, Node]:
    return {s["id"].text(): s["default_duration"] for s in root["services"].optional_items()}


def service_columns(patient: Node, need: Node, defaults: Mapping[str, Node]) -> dict[str, Any]:
    """The columns of the care for one of a patient's services, but for its windows."""
    service = need["service"].text()
    return {
        "id": care_id(patient["id"].text(), service),
        "patient": patient["id"].text(),
        "skills": ((service,),),
        "duration": minutes(need["duration"] or defaults.get(service, need["duration"])),
    }


def links(cares: tuple[str, ...], kind: str, delays: tuple[float, float]) -> Iterator[Constraint]:
    """Between the services of one patient. `kind` is the collections' type of synchronisation."""
    if kind == "independent":
        yield Constraint(kind="all_or_none", cares=cares)
    else:
        yield Constraint(kind="sync", cares=cares, min_minutes=delays[0], max_minutes=delays[1])
    yield Constraint(kind="different_worker", cares=cares)


def travel_rows(distances: Node, rows: Mapping[str, int], size: int) -> Iterator[Travel]:
    """`rows` has each site's row and column in a square table of that `size`."""
    table = distances.items(size)
    for origin, row in rows.items():
        cells = table[row].items(size)
        for destination, column in rows.items():
            if origin != destination:
                yield Travel(origin=origin, destination=destination, minutes=minutes(cells[column]))


def is_solution(root: Node) -> bool:
    routes = root["routes"].optional_items()
    return any(route["caregiver_id"] or route["caregiver"] for route in routes)


def read_solution(root: Node) -> Plan:
    routes = []
    for route in root["routes"].items():
        worker = _either(route, "caregiver_id", "caregiver").text()
        stops = (_stop(worker, location) for location in route["locations"].optional_items())
        routes.append(Route(worker, tuple(sorted(stops, key=lambda stop: stop.start))))
    return Plan(routes=tuple(routes), rounding=SOLUTION_ROUNDING, lists_skipped=False)


def _stop(worker: str, location: Node) -> Stop:
    service = _either(location, "service", "service_id").text()
    start = _either(location, "arrival_time", "start_time").number()
    if service == LUNCH_SERVICE:
        return PauseStop(lunch_id(worker), start)
    return CareStop(care_id(_either(location, "patient", "patient_id").text(), service), start)


def _either(node: Node, usual: str, other: str) -> Node:
    return node[usual] or node[other] or node[usual]
