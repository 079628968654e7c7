import html
import json
import re
from dataclasses import replace
from typing import NamedTuple

import folium
import pytest

from hhc_core.dashboard.charts.base_map import base_map, layer
from hhc_core.dashboard.charts.gantt import BROKEN, INK, TRAVEL, WINDOW, gantt
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.dashboard.charts.route_map import RouteMap
from hhc_core.dashboard.charts.site_map import site_pins
from hhc_core.export.palette import worker_colours
from hhc_core.geo.sources import on_map
from hhc_core.geo.streets import library
from hhc_core.model.plan import LeftOut, Plan
from hhc_core.model.tables import Patient, Place
from tests import paid_day
from tests.dashboard.drawn_day import DAY, HOSTILE_DAY, PLAN, ROUTE_OF_A, crowded_view
from tests.days import HOSTILE
from tests.geo.tiny_map import patient_at, spot, town_day, write_map

HOME, AT_P, AT_Q = [0, 0], [0, 10], [20, 0]  # North first, as Leaflet wants it.
COLOURS = worker_colours(DAY)


class Pin(NamedTuple):
    where: list
    shape: str
    colour: str
    text: str
    tip: str


def features(group):
    """Read back from the script that the browser gets."""
    page = folium.Map().add_child(group).get_root().render()
    return json.loads(re.search(r"tip\] of (.*)\) \{\n", page)[1])


def pins(group):
    icon = re.compile(r"<div class='pin (\w*)' style='background:(#\w+)'>([^<]*)</div>")
    return [
        Pin(where, *map(html.unescape, (*icon.fullmatch(options["icon"]["html"]).groups(), tip)))
        for kind, where, options, tip in features(group)
        if kind == "marker"
    ]


def routes(day=DAY, plan=PLAN, **focus):
    return RouteMap(
        PlanView(day, plan), Focus(**{kind: frozenset(ids) for kind, ids in focus.items()})
    )


def test_a_route_runs_from_home_through_its_stops_and_back():
    lines = {
        tip: ([p for n, p in enumerate(path) if path[n - 1 : n] != [p]], options["color"])
        for kind, path, options, tip in features(routes().layer)
        if kind == "polyline"
    }
    assert lines == {
        "Route of A": ([HOME, AT_P, HOME], COLOURS["A"]),
        "Route of B": ([HOME, AT_Q, HOME], COLOURS["B"]),
    }


def test_homes_and_numbered_stops_are_where_they_belong():
    assert pins(routes().layer) == [
        (HOME, "home", COLOURS["A"], "", "Home of A"),
        (AT_P, "", COLOURS["A"], "1", "A, stop 1, 09:00–09:30: wash"),
        (AT_P, "", COLOURS["A"], "2", "A, stop 2, 10:00–10:15: dose"),
        (HOME, "home", COLOURS["B"], "", "Home of B"),
        (AT_Q, "", COLOURS["B"], "1", "B, stop 1, 09:00–09:45: walk"),
    ]


def test_a_visit_has_the_same_colour_and_number_on_the_map_and_in_the_chart():
    chart = gantt(PlanView(DAY, PLAN), "BA", Focus(), 400)
    [bars] = chart.select_traces({"name": "Care"})
    captions = [words.split("<br>")[0] for words in bars.hovertext]
    in_chart = set(zip(captions, bars.marker.color, bars.text, strict=True))
    assert {(pin.tip, pin.colour, pin.text) for pin in pins(routes().layer) if pin.text} == in_chart
    assert len({colour for _, colour, _ in in_chart}) == 2


def test_stops_at_one_address_do_not_hide_each_other():
    anchors = [o["icon"]["iconAnchor"] for _, at, o, _ in features(routes().layer) if at == AT_P]
    assert anchors == [[10, 10], [2, -3]]


def test_a_visit_that_is_left_out_is_marked_by_more_than_colour():
    plan = Plan(routes=(ROUTE_OF_A,), unassigned=(LeftOut("walk", "Nobody is free."),))
    assert pins(routes(plan=plan).layer)[-1] == (AT_Q, "square", BROKEN, "!", "Left out: walk")


def test_an_optional_visit_that_is_left_out_is_no_alarm():
    drawn = RouteMap(PlanView(paid_day.DAY, paid_day.PLAN), Focus()).layer
    assert pins(drawn)[-1] == (AT_Q, "square", WINDOW, "–", "Optional, not planned: chat")


def test_a_chosen_visit_is_outlined_and_other_workers_fade():
    drawn = routes(workers={"A"}, cares={"dose"}).layer
    stops = [(pin.shape, pin.text) for pin in pins(drawn) if pin.shape != "home"]
    assert stops == [("", "1"), ("chosen", "2"), ("", "")]
    opacities = [options["opacity"] for _, _, options, _ in features(drawn)]
    assert opacities == pytest.approx([0.85, 1, 1, 1, 0.17, 0.2, 0.2])


def test_a_crowded_map_numbers_only_a_chosen_workers_stops():
    def numbered(visits, focus):
        return sum(bool(pin.text) for pin in pins(RouteMap(crowded_view(visits), focus).layer))

    assert (numbered(160, Focus()), numbered(161, Focus())) == (160, 0)
    assert numbered(161, Focus(frozenset("B"))) == 1


@pytest.mark.parametrize("day", [DAY, HOSTILE_DAY], ids=["plain", "one hostile name for all"])
def test_a_click_finds_its_worker_and_visit(day):
    drawn = routes(day)
    assert [drawn.clicked(tip) for *_, tip in features(drawn.layer)[:7]] == [
        *[("A", "")] * 2,
        ("A", "wash"),
        ("A", "dose"),
        *[("B", "")] * 2,
        ("B", "walk"),
    ]
    assert drawn.clicked("") is None


def test_sites_are_shown_before_there_is_a_plan_unless_they_have_no_position():
    day = replace(
        DAY,
        patients=(*DAY.patients, Patient(id="R", address="Not looked up yet")),
        places=(Place(id="office", x=3, y=4),),
    )
    assert {pin.tip: pin[:4] for pin in pins(layer(site_pins(day)))} == {
        "P": (AT_P, "", TRAVEL, ""),
        "Q": (AT_Q, "", TRAVEL, ""),
        "Home of A": (HOME, "home", COLOURS["A"], ""),
        "Home of B": (HOME, "home", COLOURS["B"], ""),
        "office": ([4, 3], "square", INK, "+"),
    }


@pytest.mark.parametrize("draw", [lambda day: routes(day).layer, lambda day: layer(site_pins(day))])
def test_users_text_stays_text(draw):
    for *_, tip in features(draw(HOSTILE_DAY)):
        assert HOSTILE in html.unescape(tip)
        assert set(tip).isdisjoint("<>{}`$\\'\"")


def page_of(day, *, online_tiles):
    return base_map(day, "/tiles", online_tiles=online_tiles).get_root().render()


def view_of(page):
    return json.loads(re.search(r"fitBounds\(\s*(.*),\n", page)[1])


def test_a_planar_map_is_flat_fits_its_sites_and_has_no_background():
    page = page_of(DAY, online_tiles=True)
    assert view_of(page) == [[0, 0], [20, 10]]
    assert ("L.CRS.Simple" in page, "L.tileLayer" in page) == (True, False)


def test_a_map_asks_the_internet_for_nothing_unless_its_background_is_switched_on():
    page = page_of(town_day(), online_tiles=False)
    assert re.findall(r'(?:src|href)="(\w*)', page) == ["data"] * 3
    assert "L.tileLayer" not in page
    assert "tile.openstreetmap.org" in page_of(town_day(), online_tiles=True)


def test_a_street_map_is_the_only_background_and_a_stray_site_does_not_widen_the_view(tmp_path):
    key = library.prepare(write_map(tmp_path / "town.osm.pbf"))
    day = town_day(patients=(patient_at("P", 5, 0), patient_at("far", 5000, 5000)))
    page = page_of(on_map(day, key), online_tiles=True)
    assert re.findall(r'L\.tileLayer\(\s*"(.*)"', page) == [f"/tiles/{key}/{{z}}/{{x}}/{{y}}.svg"]
    assert view_of(page) == [list(spot(0, 0)), list(spot(5, 0))]
