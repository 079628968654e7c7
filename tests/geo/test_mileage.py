"""The kilometres that mileage is priced by, from each source of travel times."""

import random
from dataclasses import replace
from itertools import permutations

import pytest

import hhc_core as hhc
from hhc_core.advise.by_hand.moves import restated
from hhc_core.geo.legs import rests_on_legs
from hhc_core.geo.sources import router_of
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.plan import CareStop, Route
from hhc_core.model.tables import TRANSPORTS, Patient, Travel
from tests.days import care, small_day, worker
from tests.geo.test_servers import osrm, serve  # noqa: F401
from tests.geo.tiny_map import patient_at, town_day, write_map

CARES = care("C"), care("D", "10:00-11:00", patient="Q")
PLAN = hhc.Plan(routes=(Route("car", (CareStop("C", 540), CareStop("D", 630))),))


def paid(day, *transports):
    workers = (replace(w, cost_per_km=0.5 * (w.transport in transports)) for w in day.workers)
    return replace(day, workers=tuple(workers))


def cautions(day):
    return [fault.message for fault in travel_times(day).cautions]


def test_only_transports_with_mileage_get_kilometres_and_plans_keep_them():
    day = paid(town_day(*CARES, transports=("car", "bike")), "car")
    travel = travel_times(day)
    assert (list(travel.kilometres), travel.cautions) == (["car"], ())
    plan = restated(day, PLAN, travel)
    assert sorted(leg.km for leg in plan.legs) == [
        0.69,
        1.38,
        2.07,
    ]  # 1.38 times the straight line.
    assert hhc.check(day, plan).figures.mileage == 2.07


def test_a_commute_that_is_not_work_earns_no_mileage():
    day = paid(town_day(*CARES), "car")
    day = replace(day, workers=(replace(day.workers[0], commute_is_work=False),))
    assert hhc.check(day, PLAN).figures.mileage == 0.69


def test_a_street_map_gives_the_length_of_each_quickest_way(tmp_path):
    rng = random.Random(0)
    patients = tuple(patient_at(f"P{n}", rng.uniform(0, 20), rng.choice([0, 10])) for n in range(9))
    cares = (care(patient.id, patient=patient.id) for patient in patients)
    day = paid(town_day(*cares, patients=patients, transports=TRANSPORTS), *TRANSPORTS)
    day = hhc.with_street_map(day, write_map(tmp_path / "town.osm.pbf"))
    travel, router = travel_times(day), router_of(day)
    for transport in TRANSPORTS:
        for one, other in permutations(patients, 2):
            km = travel.kilometres[transport][travel.index[one.id], travel.index[other.id]]
            unpacked = router.kilometres(transport, one.position, other.position)
            assert km == pytest.approx(unpacked, abs=0.006)


def test_mileage_by_osrm_outlives_the_server(serve, monkeypatch):  # noqa: F811
    requests, day = serve("HHC_OSRM_URL", osrm()), paid(town_day(*CARES), "car")
    plan = restated(day, PLAN, travel_times(day))
    monkeypatch.delenv("HHC_OSRM_URL")
    verdict = hhc.check(day, plan)
    assert rests_on_legs(day, plan)
    assert (verdict.holds, verdict.figures.mileage, len(requests)) == (True, 1.5, 1)


def test_mileage_without_distances_gets_a_caution():
    planar = small_day(care("C"), workers=(worker("A"), worker("B", cost_per_km=1)))
    assert cautions(planar) == [
        "Mileage is not counted: travel comes from planar distances, with no kilometres."
    ]
    assert cautions(small_day(care("C"))) == []
    rows = (
        Travel(origin=origin, destination=goal, minutes=5)
        for origin, goal in permutations(("car", "P", "Q"), 2)
        if "Q" in (origin, goal)
    )
    patients = (patient_at("P", 5, 0), Patient(id="Q"))
    day = paid(replace(town_day(*CARES), patients=patients, travel=tuple(rows)), "car")
    assert cautions(day) == ["Mileage is not counted to or from Q: a position is needed."]
    assert hhc.check(day, PLAN).figures.mileage == pytest.approx(0.5 * 0.69)
