"""Instances and solutions in the format of github.com/iolab-uniud/uhhc."""

import json
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from hhc_core.files import research_json as shared
from hhc_core.files.json_node import Node, plain_number
from hhc_core.model.checker import judge
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.itinerary import Step, itineraries
from hhc_core.model.plan import Plan
from hhc_core.model.tables import Care, Constraint, Patient, Pause, Place, Settings, Travel, Worker
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.travel import TravelTimes

_SETTINGS = {
    "total_tardiness": "late_weight",
    "highest_tardiness": "worst_late_weight",
    "total_waiting_time": "waiting_weight",
    "total_extra_time": "overtime_weight",
    "max_idle_time": "worst_idle_weight",
    "caregiver_preferences": "continuity_weight",
}
_TERMS = (*_SETTINGS, "travel_time", "optional_patients", "missed_lunch_break")


def is_instance(root: Node) -> bool:
    return bool(root["terminal_points"])


def read_instance(root: Node) -> Day:
    return _Instance(root).day()


class _Instance:
    def __init__(self, root: Node) -> None:
        self._root, metadata = root, root["metadata"]
        self._weights = _weights(metadata["cost_components"])
        self._durations = shared.default_durations(root)
        self._is_geographic = bool(metadata["generator_info"])
        met = metadata["time_window_met"]
        self._ends_in_window = (
            bool(met) and met.one_of("at_service_start", "at_service_end") == "at_service_end"
        )

    def day(self) -> Day:
        root = self._root
        patients, workers = root["patients"].items(), root["caregivers"].items()
        terminals = root["terminal_points"].items()
        settings: dict[str, Any] = {name: self._weights[term] for term, name in _SETTINGS.items()}
        return Day(
            patients=tuple(map(self._patient, patients)),
            places=tuple(Place(**self._site(terminal)) for terminal in terminals),
            workers=tuple(map(self._worker, workers)),
            cares=tuple(care for patient in patients for care in self._cares(patient)),
            pauses=tuple(self._lunch(node) for node in workers if _is_set(node["lunch_break"])),
            constraints=tuple(rule for patient in patients for rule in _constraints(patient)),
            travel=tuple(_travel(root["distances"], [*terminals, *patients])),
            settings=Settings(**settings),
        )

    def _site(self, node: Node) -> dict[str, Any]:
        return shared.site_columns(node, is_geographic=self._is_geographic)

    def _patient(self, node: Node) -> Patient:
        return Patient(
            **self._site(node),
            usual_workers=shared.names(node["preferred_caregivers"]),
            banned_workers=shared.names(node["incompatible_caregivers"]),
        )

    def _worker(self, node: Node) -> Worker:
        starts, ends = _period(node["working_shift"])
        return Worker(
            id=node["id"].text(),
            skills=tuple(skill.text() for skill in node["abilities"].items()),
            shift_start=starts,
            shift_end=ends,
            start_place=node["departing_point"].text(),
            end_place=node["arrival_point"].text(),
            travel_cost=self._weights["travel_time"],
            max_overtime=math.inf,
        )

    def _cares(self, patient: Node) -> Iterator[Care]:
        (opens, closes), *others = _windows(patient["time_windows"])
        skip_cost = self._weights["optional_patients"] if _is_set(patient["optional"]) else None
        for need in patient["required_services"].items():
            yield Care(
                **shared.service_columns(patient, need, self._durations),
                earliest_start=opens,
                latest_start=closes,
                other_windows=tuple(others),
                max_late=math.inf,
                late_after_each_window=True,
                ends_in_window=self._ends_in_window,
                skip_cost=skip_cost,
            )
            if skip_cost is not None:
                skip_cost = 0  # A patient's services are left out together, and paid for once.

    def _lunch(self, worker: Node) -> Pause:
        lunch = self._root["lunch_breaks"]
        (opens, closes), duration = _period(lunch), shared.minutes(lunch["min_duration"])
        return Pause(
            id=shared.lunch_id(worker["id"].text()),
            worker=worker["id"].text(),
            duration=duration,
            earliest_start=opens,
            latest_start=round(closes - duration, DECIMALS) if self._ends_in_window else closes,
            skip_cost=self._weights["missed_lunch_break"],
        )


def _weights(components: Node) -> dict[str, float]:
    nodes = {term: components[term] for term in _TERMS}
    weights = {term: n.number() if term in components.value else 0 for term, n in nodes.items()}
    for term in components.value:
        if term not in weights and components[term].value:
            components[term].refuse("no weight, as the planner has no such term")
    return weights


def _is_set(node: Node) -> bool:
    return bool(node) and node.flag()


def _period(node: Node) -> tuple[float, float]:
    return shared.minutes(node["start"]), shared.minutes(node["end"])


def _windows(node: Node) -> list[tuple[float, float]]:
    windows = [_period(window) for window in node.items()]
    if not windows or any(b[0] < a[0] or b[1] < a[1] for a, b in pairwise(windows)):
        node.refuse("one or more windows, which open and close in order")
    return windows


def _constraints(patient: Node) -> Iterator[Constraint]:
    needs = patient["required_services"].items()
    if len(needs) < 2:
        return
    cares = tuple(shared.care_id(patient["id"].text(), need["service"].text()) for need in needs)
    sync, kind, delays = patient["synchronization"], "independent", (0.0, 0.0)
    if sync:
        kind = sync["type"].one_of("simultaneous", "sequential", "independent")
    if kind == "sequential":
        delays = shared.minutes(sync["distance"]["min"]), shared.minutes(sync["distance"]["max"])
    yield from shared.links(cares, kind, delays)


def _travel(distances: Node, sites: list[Node]) -> Iterator[Travel]:
    table = distances.items()
    size, rows = len(table), {}
    for site in sites:
        row = site["distance_matrix_index"]
        if row.number() not in range(size):
            row.refuse(f"a row of the distances, from 0 to {size - 1}")
        number = rows[site["id"].text()] = int(row.number())
        if (staying := table[number].items(size)[number]).number():
            staying.refuse("0 minutes from a site to itself")
    return shared.travel_rows(distances, rows, size)


def solution_bytes(day: Day, plan: Plan, travel: TravelTimes) -> bytes:
    """Raises InputError unless the day came from an instance, and the plan is one of that day."""
    if objection := next(_objections(day, plan), ""):
        message = f"Only a plan of a UHHC instance can be written as a UHHC solution: {objection}."
        raise InputError(Fault(message))
    verdict = judge(day, plan, travel)
    if verdict.figures is None:
        raise InputError(*(Fault(violation.sentence) for violation in verdict.violations))
    steps = {route.worker.id: route.steps for route in itineraries(day, plan, travel)}
    starts = plan.starts()
    in_order = (day.care[care].patient for care in sorted(starts, key=starts.__getitem__))
    document = {
        "cost": {
            "objective": plain_number(verdict.figures.cost),
            "violations": len(verdict.violations) + sum(verdict.figures.left_out),
        },
        "global_ordering": list(dict.fromkeys(in_order)),
        "routes": [
            {
                "caregiver_id": worker.id,
                "locations": [_location(day, step) for step in steps.get(worker.id, ()) if step.id],
            }
            for worker in day.workers
        ],
    }
    return (json.dumps(document, indent=1) + "\n").encode()


def _objections(day: Day, plan: Plan) -> Iterator[str]:
    for care in day.cares:
        service = care.skills[0][0]
        is_named = care.id == shared.care_id(care.patient, service)
        if not (is_named and care.skills == ((service,),) and care.late_after_each_window):
            yield f"the care “{care.id}” is not a service of such an instance"
    for pause in day.pauses:
        if pause.id != shared.lunch_id(pause.worker) or not pause.is_optional:
            yield f"the pause “{pause.id}” is not a lunch of such an instance"
    if day.settings.break_after is not None:
        yield "that format has no break"
    if plan.repair:
        yield "that format cannot record a repair"


def _location(day: Day, step: Step) -> dict[str, Any]:
    """A lunch's site is the patient on its side of the drive."""
    return {
        "patient": step.site,
        "service": day.care[step.id].skills[0][0] if step.kind == "care" else shared.LUNCH_SERVICE,
        "arrival_time": plain_number(step.start),
        "departure_time": plain_number(round(step.end, DECIMALS)),
    }
