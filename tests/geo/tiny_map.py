"""An invented town. Coordinates are hundreds of metres east and north of its south-west corner.

(0,10) ─────── Obere Gasse ────── (20,10)
   │                                 │
Westweg                           Ostweg
   │                                 │
 (0,0) ── Einbahnstrasse, one way → (20,0) ┄ footbridge ┄ (26,0) ─ Inselweg ─ (36,0)

A street also leads west from (0,0), with a bollard at (-10,0).
"""

import osmium
from osmium.osm import mutable

from hhc_core.model.tables import Patient
from tests.days import small_day, worker

WAYS = [
    ([(0, 0), (20, 0)], {"highway": "residential", "oneway": "yes", "name": "Einbahnstrasse"}),
    ([(20, 0), (20, 10)], {"highway": "residential", "name": "Ostweg"}),
    ([(20, 10), (0, 10)], {"highway": "residential", "name": "Obere Gasse"}),
    ([(0, 10), (0, 0)], {"highway": "residential", "name": "Westweg"}),
    ([(0, 0), (20, 10)], {"highway": "primary", "access": "private", "name": "<b>&"}),
    ([(20, 0), (26, 0)], {"highway": "footway", "bridge": "yes"}),
    ([(0, 0), (-10, 0), (-20, 0)], {"highway": "residential"}),
    ([(26, 0), (36, 0)], {"highway": "residential", "name": "Inselweg"}),
    ([(22, -5), (24, -5), (24, 5), (22, 5), (22, -5)], {"natural": "water"}),
]
HOUSES = [
    ("Einbahnstrasse", "2-6", "9990", "Althöfen", (5, 0)),
    ("Einbahnstrasse", "15a", "9990", "Althöfen", (15, 0)),
    ("Ostweg", "30/1", "9990", "Althöfen", (20, 8)),
    ("Top Road", "12 bis", "SW1A 1AA", "Overton", (19, 10)),
    ("Obere Gasse", "3", "", "", (10, 10)),
    ("Obere Gasse", "9", "9990", "Althöfen", (12, 10)),
    ("Sankt Anna Platz", "1", "9990", "Althöfen", (0, 5)),
    ("Sankt Anna Platz", "1", "9991", "Inseldorf", (30, 0)),
]


def spot(east, north):
    """Near the equator, where a degree is as wide as it is high."""
    return round(1 + north / 1111.95, 7), round(10 + east / 1111.95, 7)


def write_map(path):
    corners = list(dict.fromkeys(corner for line, _ in WAYS for corner in line))
    nodes = [
        (corner, {"barrier": "bollard"} if corner == (-10, 0) else {}) for corner in corners
    ] + [((10, 6), {"place": "village", "name": "Althöfen"})]
    keys = ("addr:street", "addr:housenumber", "addr:postcode", "addr:city")
    nodes += [
        (at, {k: text for k, text in zip(keys, texts, strict=True) if text})
        for *texts, at in HOUSES
    ]
    with osmium.SimpleWriter(str(path)) as writer:
        for id, (at, tags) in enumerate(nodes, 1):
            writer.add_node(mutable.Node(id=id, location=spot(*at)[::-1], tags=tags))
        for id, (line, tags) in enumerate(WAYS, 1):
            writer.add_way(
                mutable.Way(id=id, nodes=[corners.index(c) + 1 for c in line], tags=tags)
            )
    return path


def patient_at(id, east, north, **more):
    lat, lon = spot(east, north)
    return Patient(id=id, lat=lat, lon=lon, **more)


def town_day(*cares, transports=("car",), patients=None):
    """Everyone lives at (0,0). P is at (5,0) and Q at (15,0), both on the one-way street."""
    lat, lon = spot(0, 0)
    workers = tuple(worker(by, x=None, y=None, lat=lat, lon=lon, transport=by) for by in transports)
    patients = patients or (patient_at("P", 5, 0), patient_at("Q", 15, 0))
    return small_day(*cares, patients=patients, workers=workers)
