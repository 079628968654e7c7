import copy
import csv
import json
import runpy
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.cli import main
from hhc_core.model.plan import CareStop, Route
from tests.days import SHARED, care, needs_public_data, small_day


def patient(number, services, *windows, **more):
    return {
        "id": f"p{number}",
        "distance_matrix_index": number,
        "required_services": [{"service": service, "duration": 30} for service in services],
        "time_windows": [{"start": start, "end": end} for start, end in windows],
        **more,
    }


def caregiver(id, ability):
    return {
        "id": id,
        "abilities": [ability],
        "departing_point": "d",
        "arrival_point": "d",
        "working_shift": {"start": 0, "end": 200},
        "lunch_break": True,
    }


def location(patient, service, start):
    times = {"arrival_time": start, "departure_time": start + 30}
    return {"patient": patient, "service": service, **times}


INSTANCE = {
    "metadata": {
        "time_window_met": "at_service_end",
        "cost_components": {
            "travel_time": 2,
            "total_tardiness": 3,
            "highest_tardiness": 5,
            "total_waiting_time": 7,
            "total_extra_time": 11,
            "max_idle_time": 13,
            "caregiver_preferences": 17,
            "optional_patients": 190,
            "missed_lunch_break": 230,
        },
    },
    "distances": [[0, 10, 20, 9], [10, 0, 15, 9], [20, 15, 0, 9], [9, 9, 9, 0]],
    "terminal_points": [{"id": "d", "distance_matrix_index": 0}],
    "caregivers": [caregiver("a", "s"), caregiver("b", "t")],
    "patients": [
        patient(1, "s", (0, 60), (300, 400), preferred_caregivers=["b"]),
        patient(2, "s", (100, 300)),
        patient(3, "st", (0, 300), optional=True, synchronization={"type": "independent"}),
    ],
    "lunch_breaks": {"start": 0, "end": 240, "min_duration": 30},
}
VISITS = [location("p1", "s", 50), location("p2", "s", 160)]
# Travel, lateness twice, an unfamiliar worker, b's idle shift, p3, and b's lunch.
FIXED_COST = 2 * 45 + (3 + 5) * 20 + 17 + 13 * 200 + 190 + 230


def saved(path, document):
    path.write_text(json.dumps(document))
    return path


def exported(folder, instance, solution):
    out = folder / "out.json"
    assert main(["export", str(instance), str(solution), "--what", "uhhc", "--out", str(out)]) == 0
    return json.loads(out.read_text())


@pytest.mark.parametrize(
    ("at", "start", "waiting", "overtime"),
    [("p1", 10, 65, 10), ("p1", 85, 35, 10), ("p2", 100, 35, 10), ("p2", 195, 70, 45)],
)
def test_a_solution_is_priced_and_written_back_with_its_lunch(
    tmp_path, at, start, waiting, overtime
):
    locations = [*VISITS, location(at, "lunch_break", start)]
    instance = saved(tmp_path / "day.json", INSTANCE)
    solution = saved(
        tmp_path / "plan.json", {"routes": [{"caregiver_id": "a", "locations": locations}]}
    )
    verdict = hhc.check(hhc.read_day(instance).day, hhc.read_plan(solution))
    cost = FIXED_COST + 7 * waiting + 11 * overtime
    assert (verdict.violations, verdict.figures.cost, verdict.figures.skipped) == ((), cost, 2)
    written = exported(tmp_path, instance, solution)
    assert written["cost"] == {"objective": cost, "violations": 0}
    assert written["routes"][0]["locations"] == sorted(locations, key=lambda s: s["arrival_time"])


def test_a_solution_still_holds_once_it_is_saved_as_a_plan_file(tmp_path):
    day = hhc.read_day(saved(tmp_path / "day.json", INSTANCE)).day
    rounded = [location("p1", "s", 9.999), VISITS[1]]
    solution = {"routes": [{"caregiver_id": "a", "locations": rounded}]}
    theirs, ours = hhc.read_plan(saved(tmp_path / "theirs.json", solution)), tmp_path / "ours.json"
    hhc.write_plan(theirs, ours)
    assert hhc.read_plan(ours) == theirs
    assert hhc.check(day, hhc.read_plan(ours)).holds
    with pytest.raises(hhc.InputError, match=r"rounding: Expected 0 to 0\.002 minutes"):
        hhc.read_plan(saved(ours, json.loads(ours.read_text()) | {"rounding": 5}))


@pytest.mark.parametrize(
    ("locations", "broken"),
    [
        (VISITS[:1], "coverage"),
        ([*VISITS, location("p3", "s", 100)], "all_or_none"),
        ([*VISITS, location("p2", "lunch_break", 211)], "pause"),
    ],
)
def test_a_solution_that_breaks_a_rule_is_refused(tmp_path, locations, broken):
    day = hhc.read_day(saved(tmp_path / "day.json", INSTANCE)).day
    solution = saved(
        tmp_path / "plan.json", {"routes": [{"caregiver_id": "a", "locations": locations}]}
    )
    assert [v.rule for v in hhc.check(day, hhc.read_plan(solution)).violations] == [broken]


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (("metadata", "cost_components", "workload_balance"), 1, "no such term"),
        (
            ("metadata", "cost_components", "total_tardiness"),
            "HARD",
            "tardiness: Expected a number",
        ),
        (("patients", 0, "distance_matrix_index"), 4, "from 0 to 3"),
        (("patients", 0, "time_windows"), [], "one or more windows"),
        (("patients", 0, "optional"), "no", "true or false"),
        (("distances", 1, 1), 3, "from a site to itself"),
        (("metadata", "cost_components", "travel_time"), None, "but found nothing"),
        (("lunch_breaks",), None, "lunch_breaks: Expected an object"),
    ],
)
def test_what_cannot_be_expressed_is_refused_at_its_place(tmp_path, path, value, message):
    instance = node = copy.deepcopy(INSTANCE)
    for key in path[:-1]:
        node = node[key]
    node[path[-1]] = value
    with pytest.raises(hhc.InputError, match=message):
        hhc.read_day(saved(tmp_path / "day.json", instance))


def test_only_a_plan_of_an_instance_is_written(tmp_path):
    plan, out = hhc.Plan(routes=(Route("A", (CareStop("C", 540),)),)), tmp_path / "out.json"
    with pytest.raises(hhc.InputError, match="“C” is not a service of such an instance"):
        hhc.write_sheets(small_day(care("C")), plan, out, what="uhhc")
    assert not out.exists()
    day = hhc.read_day(saved(tmp_path / "day.json", INSTANCE)).day
    plan = replace(plan, routes=(Route("a", (CareStop("p1-s", 10),)),))
    (warning,) = hhc.write_sheets(day, plan, out, what="uhhc")
    assert "“p2-s” is left out" in warning.message


@needs_public_data
def test_published_solutions_cost_their_record_before_and_after_a_round_trip(tmp_path):
    folder, out = SHARED / "benchmarks" / "uhhc", tmp_path / "out.json"
    their_cost = runpy.run_path(str(SHARED / "judge" / "uhhc.py"))["cost"]
    records = list(csv.DictReader((folder / "records.csv").read_text().splitlines()))
    assert len(records) == 12
    for row in records:
        instance, solution = (
            folder / f / f"{row['instance']}.json" for f in ("instances", "solutions")
        )
        day, plan = hhc.read_day(instance).day, hhc.read_plan(solution)
        verdict = hhc.check(day, plan)
        assert (verdict.violations, verdict.figures.cost) == ((), int(row["record"])), instance
        hhc.write_sheets(day, plan, out, what="uhhc")
        documents = (json.loads(path.read_text()) for path in (instance, out))
        assert their_cost(*documents) == int(row["record"]), instance
