"""Instances in the format of github.com/iolab-uniud/hhcrsp."""

import math
from collections.abc import Iterator

from hhc_core.files import research_json as shared
from hhc_core.files.json_node import Node
from hhc_core.model.day import Day
from hhc_core.model.tables import Care, Constraint, Patient, Place, Settings, Worker


def read_instance(root: Node) -> Day:
    patients, is_geographic = root["patients"].items(), bool(root["area"])
    office, durations = root["central_offices"].items(1)[0], shared.default_durations(root)
    rows = {site["id"].text(): row for row, site in enumerate((office, *patients))}
    return Day(
        patients=tuple(
            Patient(
                **shared.site_columns(patient, is_geographic=is_geographic),
                banned_workers=shared.names(patient["incompatible_caregivers"]),
            )
            for patient in patients
        ),
        places=(Place(**shared.site_columns(office, is_geographic=is_geographic)),),
        workers=tuple(_worker(node, office["id"].text()) for node in root["caregivers"].items()),
        cares=tuple(care for patient in patients for care in _cares(patient, durations)),
        constraints=tuple(rule for patient in patients for rule in _constraints(patient)),
        travel=tuple(shared.travel_rows(root["distances"], rows, 1 + len(patients))),
        settings=Settings(late_weight=1, worst_late_weight=1),
    )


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
    opens, closes = map(shared.minutes, patient["time_window"].items(2))
    for need in patient["required_caregivers"].items():
        yield Care(
            **shared.service_columns(patient, need, default_durations),
            earliest_start=opens,
            latest_start=closes,
            max_late=math.inf,
        )


def _constraints(patient: Node) -> Iterator[Constraint]:
    needs = patient["required_caregivers"].items()
    if len(needs) < 2:
        return
    cares = tuple(shared.care_id(patient["id"].text(), need["service"].text()) for need in needs)
    sync = patient["synchronization"]
    least = most = 0.0
    if (kind := sync["type"].one_of("simultaneous", "sequential")) == "sequential":
        least, most = map(shared.minutes, sync["distance"].items(2))
    yield from shared.links(cares, kind, (least, most))
