import datetime
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import hhc_core as hhc
from hhc_core.cli import main
from hhc_core.export.sheets import route_sheets
from hhc_core.geo.addresses.locating import located, look_up
from hhc_core.geo.streets import library
from hhc_core.geo.streets.profiles import speeds
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.editing.edits import change_row
from hhc_core.model.tables import Patient
from hhc_core.model.travel import kilometres_between
from tests.days import QUICK, SHARED, care, needs_public_data
from tests.geo.tiny_map import patient_at, spot, town_day, write_map

CARES = care("C", "09:00-09:00"), care("D", "09:33-09:33", patient="Q")


@pytest.fixture
def osm(tmp_path):
    return write_map(tmp_path / "town.osm.pbf")


def minutes(day, by, origin, goal):
    return travel_times(day).minutes(day.worker[by], origin, goal)


def test_each_transport_has_its_own_way(osm):
    day = hhc.with_street_map(town_day(*CARES, transports=("car", "bike", "walk")), osm)
    # 1 km along the street. Against it a car goes 5 km round, and a bike is pushed.
    assert [minutes(day, by, "P", "Q") for by in day.worker] == [3, 4, 12]
    assert [minutes(day, by, "Q", "P") for by in day.worker] == [12, 15, 12]
    slow = replace(day, settings=replace(day.settings, parking_minutes=2, traffic_factor=2))
    assert [minutes(slow, by, "P", "Q") for by in day.worker] == [10, 8, 24]
    assert minutes(slow, "car", "P", "P") == 0


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({"highway": "motorway"}, [(90, 0), (0, 0), (0, 0)]),
        ({"highway": "primary", "maxspeed": "50"}, [(40, 40), (15, 15), (5, 5)]),
        (
            {"highway": "tertiary", "oneway": "-1", "oneway:bicycle": "no"},
            [(0, 40), (15, 15), (5, 5)],
        ),
        ({"highway": "service", "junction": "roundabout"}, [(15, 0), (15, 4), (5, 5)]),
        ({"highway": "service", "access": "no", "foot": "yes"}, [(0, 0), (4, 4), (5, 5)]),
        (
            {"highway": "service", "vehicle": "no", "motorcar": "destination"},
            [(10, 10), (4, 4), (5, 5)],
        ),
        ({"highway": "road", "access": "agricultural; forestry"}, [(0, 0), (0, 0), (0, 0)]),
        ({"highway": "footway", "bicycle": "no"}, [(0, 0), (0, 0), (5, 5)]),
        ({"highway": "construction", "bicycle": "yes"}, [(0, 0), (0, 0), (0, 0)]),
    ],
)
def test_tags_give_speeds_along_and_against(tags, expected):
    assert speeds(tags) == expected


@pytest.mark.parametrize(
    ("at", "cause"),
    [
        ((30, 0), "cut off"),
        ((-15, 0), "cut off"),
        ((10, 5), "400 m from any road"),
        ((90, 90), "outside the street map"),
    ],
)
def test_a_point_that_cannot_be_reached_is_named(osm, at, cause):
    day = town_day(*CARES, patients=(patient_at("P", *at, name="Zoé"), patient_at("Q", *at)))
    with pytest.raises(hhc.InputError, match=f"Zoé is .*{cause}") as caught:
        hhc.solve(hhc.with_street_map(day, osm), QUICK)
    assert {fault.table for fault in caught.value.faults} == {"patients"}


def test_a_house_before_a_bollard_is_reached_and_a_doubtful_one_is_named(osm):
    patients = (patient_at("P", -9, 0), patient_at("Q", 10, 13), patient_at("R", -10.4, 0))
    day = hhc.with_street_map(town_day(*CARES, care("E", patient="R"), patients=patients), osm)
    assert minutes(day, "car", "car", "P") == 3
    assert [fault.message[:20] for fault in travel_times(day).cautions] == [
        "Q is 300 m from a ro",
        "R is on a road that ",
    ]


def test_an_island_is_left_to_those_who_can_cross_the_footbridge(osm):
    day = town_day(care("C"), transports=("car", "walk"), patients=(patient_at("P", 30, 0),))
    day = hhc.with_street_map(day, osm)
    assert hhc.solve(day, QUICK).teams() == {"C": ("walk",)}
    assert "nobody goes there by car" in travel_times(day).cautions[0].message


def test_a_new_patient_costs_one_row_and_one_column(osm, monkeypatch):
    day = hhc.with_street_map(town_day(*CARES), osm)
    travel_times(day)
    network, asked = library.network(day.settings.street_map), []
    real = network.seconds
    monkeypatch.setattr(
        network, "seconds", lambda by, *ends: asked.append([*map(len, ends)]) or real(by, *ends)
    )
    more = replace(
        day,
        patients=(*day.patients, patient_at("R", 20, 5)),
        cares=(*CARES, care("E", patient="R")),
    )
    assert (minutes(more, "car", "Q", "R"), asked) == (3, [[3, 1], [1, 4]])


def test_a_map_serves_any_thread(osm):
    network = library.network(library.prepare(osm))

    def ask(east):
        ends = spot(0, 0), spot(east, 0)
        return network.minutes("walk", ends)[0, 1], round(network.kilometres("walk", *ends), 2)

    with ThreadPoolExecutor(1) as pool:
        assert (ask(4), pool.submit(ask, 9).result()) == ((5, 0.4), (11, 0.9))


def test_a_plan_follows_the_streets_and_outlives_its_map(osm, tmp_path):
    day = hhc.with_street_map(town_day(*CARES), osm)
    hhc.write_plan(hhc.solve(day, QUICK), tmp_path / "plan.json")
    plan = hhc.read_plan(tmp_path / "plan.json")
    (sheet,) = route_sheets(day, plan).sheets
    assert sheet.km == pytest.approx(6, abs=0.02)
    assert min(kilometres_between(point, spot(20, 10)) for point in sheet.path) < 0.005
    risks = hhc.risks(day, plan)
    library.remove(day.settings.street_map)
    for without in (day, town_day(*CARES)):
        assert hhc.risks(without, plan) == risks
        assert hhc.check(without, plan).holds
        assert route_sheets(without, plan).sheets[0].lines == sheet.lines
    assert "“town”" in route_sheets(day, plan).travel_source
    with pytest.raises(hhc.InputError, match="not on this machine"):
        hhc.solve(day, QUICK)
    with pytest.raises(hhc.InputError, match="one of them has moved"):
        hhc.check(change_row(day, "patients", day.patients[0], patient_at("P", 6, 0)), plan)


@pytest.mark.parametrize("has_map", [True, False])
def test_a_plan_cannot_vouch_for_its_own_times_while_their_source_is_here(osm, has_map):
    day = hhc.with_street_map(town_day(*CARES), osm) if has_map else town_day(*CARES)
    plan = hhc.solve(day, QUICK)
    forged = replace(plan, cost=0, legs=tuple(replace(leg, minutes=0) for leg in plan.legs))
    assert "cost" in [violation.rule for violation in hhc.check(day, forged).violations]
    with pytest.raises(hhc.InputError, match="no possible travel time"):
        hhc.check(town_day(*CARES), replace(forged, travel_basis="gone 1"))


@pytest.mark.parametrize(
    ("typed", "status", "at"),
    [
        ("EINBAHNSTRAßE 15A, 9990 Althoefen", "exact", (15, 0)),
        ("15 a einbahn str., althofen", "exact", (15, 0)),
        ("Flat 2, 4 Einbahnstr, LI-9990", "exact", (5, 0)),
        ("Obere G. 3 Althöfen", "exact", (10, 10)),
        ("St.-Anna-Pl. 1, Inseldorf", "exact", (30, 0)),
        ("Ostweg 30/1, 2. OG links, Althöfen, DE", "exact", (20, 8)),
        ("12 B Top Rd, SW1A", "exact", (19, 10)),
        ("Ostweg 30/2", "street", (20, 8)),
        ("Ostweg 1", "street", (20, 8)),
        ("12b Top Road, Althöfen", "ambiguous", None),
        ("Einbahnstrasse 15", "street", (15, 0)),
        ("Westweg 7", "street", (0, 5)),
        ("Sankt Anna Platz 1", "ambiguous", None),
        ("Obere Gasse 9, Inseldorf", "ambiguous", None),
        ("Obere Gasse 9, 1234 Elsewhere", "ambiguous", None),
        ("Alte Einbahnstrasse 15a", "ambiguous", None),
        ("Einbanstrasse 15a", "ambiguous", None),
        ("Nirgendweg 999, 9990 Althöfen", "not found", None),
    ],
)
def test_addresses(osm, typed, status, at):
    day = hhc.with_street_map(town_day(patients=(Patient(id="P", address=typed),)), osm)
    found = look_up(day)
    position = located(day, found).patients[0].position
    assert (found[typed].status, position) == (status, at and pytest.approx(spot(*at), abs=1e-5))


def test_a_found_position_follows_its_address_and_one_set_by_hand_stays(osm):
    day = hhc.with_street_map(town_day(patients=(Patient(id="P", address="Obere Gasse 3"),)), osm)

    def edited(day, **cells):
        day = change_row(day, "patients", day.patients[0], replace(day.patients[0], **cells))
        return located(day, look_up(day))

    moved = edited(edited(day), address="Obere Gasse 9")
    assert moved.patients[0].position == pytest.approx(spot(12, 10), abs=1e-5)
    assert edited(edited(moved, lat=1.001), address="Obere Gasse 3").patients[0].lat == 1.001


def test_the_background_has_roads_water_and_names_as_text(osm):
    tiles = library.tiles(library.prepare(osm))
    picture = ElementTree.fromstring(tiles.svg(16, 34590, 32585))
    assert {"Althöfen", "<b>&"} <= {element.text for element in picture}
    wide = ElementTree.fromstring(tiles.svg(12, 2161, 2036))
    assert sum(len(element.get("d", "")) > 20 for element in wide) >= 2


@pytest.mark.parametrize(
    "damage", [lambda whole: whole[:-20], lambda _: b"", lambda _: b"id,x\n1,2\n"]
)
def test_a_cut_off_or_wrong_file_gets_a_clear_error(osm, damage):
    osm.write_bytes(damage(osm.read_bytes()))
    with pytest.raises(hhc.InputError, match=r"town\.osm\.pbf.*cut off"):
        library.prepare(osm)
    assert library.maps() == []


def test_every_command_takes_a_map(osm, tmp_path, capsys):
    day, plan, again = (str(tmp_path / name) for name in ("day", "plan.json", "again.json"))
    hhc.write_day(town_day(*CARES), day)
    quick = ["--iterations", "100", "--osm", str(osm)]
    assert main(["solve", day, "--method", "search", "--out", plan, *quick]) == 0
    assert (
        main(["replan", day, plan, "--now", "09:10", "--cancel", "D", "--out", again, *quick]) == 0
    )
    assert [main(["check", day, again, *flags]) for flags in ([], quick[2:])] == [0, 0]
    assert main(["export", day, plan, "--out", str(tmp_path / "r.geojson"), *quick[2:]]) == 0
    assert "OpenStreetMap" in json.loads((tmp_path / "r.geojson").read_bytes())["about"]
    assert "kept in the plan" in capsys.readouterr().err


@needs_public_data
def test_liechtenstein(tmp_path):
    osm, folder = SHARED / "osm" / "liechtenstein.osm.pbf", SHARED / "imports"
    date = datetime.date(2027, 3, 1).isoformat()
    assert (
        main(
            [
                "import",
                str(folder / "einsaetze.csv"),
                "--date",
                date,
                "--osm",
                str(osm),
                "--out",
                str(tmp_path / "d"),
            ]
        )
        == 0
    )
    expected = json.loads((folder / "expected.json").read_bytes())["einsaetze.csv"]["positions"]
    for patient in hhc.read_day(tmp_path / "d").day.patients:
        at = expected[patient.name]
        assert patient.position == (at and pytest.approx(tuple(at), abs=2e-4))
    vaduz, malbun = (47.1392, 9.5227), (47.1027, 9.6083)
    network = library.network(library.prepare(osm))
    assert network.kilometres("car", vaduz, malbun) > 1.7 * kilometres_between(vaduz, malbun)
