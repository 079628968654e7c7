"""Instances and solutions in the format of github.com/iolab-uniud/hhcrsp."""

import math
from collections.abc import Iterator
from typing import Any

from hhc_core.files.json_node import Node
from hhc_core.model.day import Day
from hhc_core.model.plan import CareStop, Plan, Route
from hhc_core.model.tables import Care, Constraint, Patient, Place, Settings, Travel, Worker
from hhc_core.model.text.clock import DECIMALS

_SOLUTION_ROUNDING = 0.002


def read_instance(root: Node) -> Day:
    patients, geographic = root["patients"].items(), bool(root["area"])
    office = root["central_offices"].items(1)[0]
    durations = {s["id"].text(): s["default_duration"] for s in root["services"].optional_items()}
    return Day(
        patients=tuple(
            Patient(**_site(patient, geographic), banned_workers=_banned(patient))
            for patient in patients
        ),
        places=(Place(**_site(office, geographic)),),
        workers=tuple(_worker(node, office["id"].text()) for node in root["caregivers"].items()),
        cares=tuple(care for patient in patients for care in _cares(patient, durations)),
        constraints=tuple(rule for patient in patients for rule in _constraints(patient)),
        travel=tuple(_travel(root["distances"], [n["id"].text() for n in (office, *patients)])),
        settings=Settings(late_weight=1, worst_late_weight=1),
    )


def is_solution(root: Node) -> bool:
    routes = root["routes"].optional_items()
    return any(route["caregiver_id"] or route["caregiver"] for route in routes)


def read_solution(root: Node) -> Plan:
    routes = (
        Route(
            _either(route, "caregiver_id", "caregiver").text(),
            tuple(_stop(location) for location in route["locations"].optional_items()),
        )
        for route in root["routes"].items()
    )
    return Plan(routes=tuple(routes), rounding=_SOLUTION_ROUNDING)


def _stop(location: Node) -> CareStop:
    patient = _either(location, "patient", "patient_id")
    service = _either(location, "service", "service_id")
    return CareStop(_care_id(patient, service), location["arrival_time"].number())


def _either(node: Node, usual: str, other: str) -> Node:
    return node[other] or node[usual]


def _care_id(patient: Node, service: Node) -> str:
    return f"{patient.text()}-{service.text()}"


def _minutes(node: Node) -> float:
    return round(node.number(), DECIMALS)


def _site(node: Node, geographic: bool) -> dict[str, Any]:
    site: dict[str, Any] = {"id": node["id"].text()}
    if node["location"]:
        coordinates = (round(part.number(), 7) for part in node["location"].items(2))
        site |= zip(("lon", "lat") if geographic else ("x", "y"), coordinates, strict=True)
    return site


def _banned(patient: Node) -> tuple[str, ...]:
    return tuple(node.text() for node in patient["incompatible_caregivers"].optional_items())


def _worker(node: Node, office: str) -> Worker:
    if node["working_shift"]:
        node["working_shift"].refuse("no shift, as this format has none")
    return Worker(
        id=node["id"].text(),
        skills=tuple(skill.text() for skill in node["abilities"].items()),
        shift_start=0,
        shift_end=math.inf,
        start_place=office,
    )


def _cares(patient: Node, default_durations: dict[str, Node]) -> Iterator[Care]:
    opens, closes = map(_minutes, patient["time_window"].items(2))
    for need in patient["required_caregivers"].items():
        service = need["service"].text()
        yield Care(
            id=_care_id(patient["id"], need["service"]),
            patient=patient["id"].text(),
            skills=((service,),),
            duration=_minutes(need["duration"] or default_durations.get(service, need["duration"])),
            earliest_start=opens,
            latest_start=closes,
            max_late=math.inf,
        )


def _constraints(patient: Node) -> Iterator[Constraint]:
    needs = patient["required_caregivers"].items()
    if len(needs) < 2:
        return
    cares = tuple(_care_id(patient["id"], need["service"]) for need in needs)
    sync = patient["synchronization"]
    least = most = 0.0
    if sync["type"].one_of("simultaneous", "sequential") == "sequential":
        least, most = map(_minutes, sync["distance"].items(2))
    yield Constraint(kind="sync", cares=cares, min_minutes=least, max_minutes=most)
    yield Constraint(kind="different_worker", cares=cares)


def _travel(distances: Node, sites: list[str]) -> Iterator[Travel]:
    for origin, row in zip(sites, distances.items(len(sites)), strict=True):
        for destination, cell in zip(sites, row.items(len(sites)), strict=True):
            if origin != destination:
                yield Travel(origin=origin, destination=destination, minutes=_minutes(cell))
