"""Who may use a way, in which direction and how fast. The speeds follow OSRM's profiles."""

import re
from collections.abc import Mapping

from hhc_core.model.tables import TRANSPORTS

Tags = Mapping[str, str]

_CAR_KMH = {
    "motorway": 90, "trunk": 85, "primary": 65, "secondary": 55, "tertiary": 40,
    "motorway_link": 45, "trunk_link": 40, "primary_link": 30, "secondary_link": 25,
    "tertiary_link": 20, "unclassified": 25, "residential": 25, "road": 25, "service": 15,
    "living_street": 10,
}  # fmt: skip
_MOTORWAYS = ("motorway", "motorway_link")
_STREETS = [road for road in _CAR_KMH if road not in _MOTORWAYS]
_FOOTWAYS = ("footway", "pedestrian", "steps", "path", "track", "cycleway", "bridleway")
_PUSHING_KMH = 4
_KMH: dict[str, Mapping[str, float]] = {
    "car": _CAR_KMH,
    "bike": dict.fromkeys([*_STREETS, "cycleway"], 15) | {"path": 13, "track": 12},
    "walk": dict.fromkeys([*_STREETS, *_FOOTWAYS], 5),
}
_KMH_BY_PERMISSION = {"car": 10, "bike": 15, "walk": 5}  # On a way that is meant for others.
_SHARE_OF_LIMIT = 0.8
_UNPAVED = (
    "unpaved",
    "gravel",
    "dirt",
    "earth",
    "ground",
    "grass",
    "sand",
    "mud",
    "pebblestone",
    "cobblestone",
)
_UNPAVED_KMH = {"car": 30, "bike": 8, "walk": 5}

# The most specific tag decides.
_ACCESS_TAGS = {
    "car": ("motorcar", "motor_vehicle", "vehicle", "access"),
    "bike": ("bicycle", "vehicle", "access"),
    "walk": ("foot", "access"),
}
_DENIED = {
    "no",
    "private",
    "agricultural",
    "forestry",
    "emergency",
    "psv",
    "military",
    "use_sidepath",
}
_NO_THROUGH_ROAD = ("destination", "delivery", "customers")  # Slow, so that they are no short cut.
_GRANTED = {"yes", "permissive", "designated", "destination"}
_OPEN_TO_CARS = ("gate", "cattle_grid", "border_control", "toll_booth", "entrance", "no", "kerb",
                 "lift_gate", "swing_gate", "sally_port", "arch", "height_restrictor")  # fmt: skip
_CLOSED_TO_ALL = ("wall", "fence", "yes")
_ONE_WAY = {"yes": (1, 0), "true": (1, 0), "1": (1, 0), "-1": (0, 1), "reversible": (0, 0)}

WAY_TAGS = frozenset(
    {"highway", "service", "area", "surface", "junction", "motorroad", "impassable", "sac_scale"}
    | {"maxspeed", "maxspeed:forward", "maxspeed:backward"}
    | {"oneway", "oneway:bicycle", "oneway:foot", "cycleway", "cycleway:left", "cycleway:right"}
    | {tag for tags in _ACCESS_TAGS.values() for tag in tags}
)


def speeds(tags: Tags) -> list[tuple[float, float]]:
    """For each transport, km/h along the way and against it. 0 is closed."""
    found = []
    for transport in TRANSPORTS:
        kmh, (along, against) = _speed(transport, tags), _directions(transport, tags)
        limits = [
            _limit(tags.get(f"maxspeed:{way}") or tags.get("maxspeed", ""))
            for way in ("forward", "backward")
        ]
        if transport != "car":
            limits = [kmh, kmh]
        found.append((along * min(kmh, limits[0]), against * min(kmh, limits[1])))
    if _access("bike", tags, specific=True) not in _DENIED:  # Where one may walk, one may push.
        pushed = (min(kmh, _PUSHING_KMH) for kmh in found[2])
        along_kmh, against_kmh = map(max, found[1], pushed)
        found[1] = (along_kmh, against_kmh)
    return found


def is_blocked(transport: str, barrier: Tags) -> bool:
    if access := _access(transport, barrier):
        return access in _DENIED
    kind = "wall" if barrier.get("locked") == "yes" else barrier["barrier"]
    return kind not in _OPEN_TO_CARS if transport == "car" else kind in _CLOSED_TO_ALL


def has_no_doors(tags: Tags) -> bool:
    """Nobody lives on a motorway or in a tunnel, however near it is."""
    return tags["highway"] in _MOTORWAYS or tags.get("tunnel") == "yes"


def _speed(transport: str, tags: Tags) -> float:
    road, access = tags["highway"], _access(transport, tags)
    is_climb = tags.get("sac_scale", "hiking") not in ("hiking", "mountain_hiking")
    if access in _DENIED or tags.get("impassable") == "yes" or is_climb:
        return 0
    if transport == "car" and (
        tags.get("area") == "yes" or tags.get("service") == "emergency_access"
    ):
        return 0
    is_granted = _access(transport, tags, specific=True) in _GRANTED
    if transport != "car" and tags.get("motorroad") == "yes" and not is_granted:
        return 0
    is_granted |= road == "track" and access in _GRANTED
    is_way = road in _CAR_KMH or road in _FOOTWAYS
    kmh = _KMH[transport].get(road) or _KMH_BY_PERMISSION[transport] * (is_granted and is_way)
    if transport == "car" and access in _NO_THROUGH_ROAD:
        return min(kmh, _KMH_BY_PERMISSION[transport])
    if transport == "bike" and access == "dismount":
        return min(kmh, _PUSHING_KMH)
    return min(kmh, _UNPAVED_KMH[transport]) if tags.get("surface") in _UNPAVED else kmh


def _access(transport: str, tags: Tags, *, specific: bool = False) -> str:
    names = _ACCESS_TAGS[transport][: (2 if transport == "car" else 1) if specific else None]
    values = next((tags[name].replace(" ", "").split(";") for name in names if name in tags), [""])
    return next((value for value in values if value not in _DENIED), values[0])


def _directions(transport: str, tags: Tags) -> tuple[int, int]:
    if transport == "walk":
        return _ONE_WAY.get(tags.get("oneway:foot", ""), (1, 1))
    is_implied = tags["highway"] == "motorway" or tags.get("junction") in ("roundabout", "circular")
    rule = tags.get("oneway", "yes" if is_implied else "no")
    if transport == "bike":
        lanes = (tags.get(f"cycleway{side}", "") for side in ("", ":left", ":right"))
        has_contraflow = any(lane.startswith("opposite") for lane in lanes)
        rule = tags.get("oneway:bicycle", "no" if has_contraflow else rule)
    return _ONE_WAY.get(rule, (1, 1))


def _limit(maxspeed: str) -> float:
    """A limit only ever slows a road: a mountain pass is not driven at the 80 that it allows."""
    if maxspeed == "walk":
        return 5
    match = re.fullmatch(r"(?:\w+:zone:?)?([1-9]\d{0,2})(?:\.\d+)? ?(mph|km/h)?", maxspeed)
    if match is None:
        return float("inf")
    return _SHARE_OF_LIMIT * int(match[1]) * (1.609 if match[2] == "mph" else 1)
