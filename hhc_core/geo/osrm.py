"""Travel times from OSRM servers, one for each transport."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import numpy as np

from hhc_core.geo.router import (
    FAR_FROM_ROAD,
    FARTHEST_FROM_ROAD,
    WALKING_METRES_A_SECOND,
    Matrix,
    RememberingRouter,
    walk_doubt,
)
from hhc_core.geo.servers import OSRM_VARIABLES
from hhc_core.geo.streets.street_map import CREDIT
from hhc_core.geo.web import answer, refusal
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.travel import Position

_PROFILES = {"car": "driving", "bike": "bike", "walk": "foot"}
_BLOCK = 50  # Sources and destinations together stay within the default --max-table-size, 100.


class _TooBigError(InputError):
    pass


class Osrm(RememberingRouter):
    source = f"the OSRM server ({CREDIT})"
    basis = "osrm 1"

    def __init__(self, urls: dict[str, str]) -> None:
        super().__init__()
        self._urls, self._block = urls, _BLOCK
        self._metres: dict[tuple[str, Position], dict[Position, float]] = {}
        self._off_road: dict[tuple[str, Position], float] = {}
        self._paths: dict[tuple[str, tuple[Position, ...]], list[Position]] = {}

    def seconds(self, transport: str, origins: list[Position], goals: list[Position]) -> Matrix:
        table, size = np.empty((len(origins), len(goals))), self._block
        try:
            for row, column in product(range(0, len(origins), size), range(0, len(goals), size)):
                rows, columns = slice(row, row + size), slice(column, column + size)
                table[rows, columns] = self._table(transport, origins[rows], goals[columns])
        except _TooBigError:
            if size == 1:
                raise
            self._block = size // 2
            return self.seconds(transport, origins, goals)
        return table

    def kilometres(self, transport: str, origin: Position, goal: Position) -> float:
        return self._metres[transport, origin][goal] / 1000

    def path(self, transport: str, points: Sequence[Position]) -> list[Position]:
        if (key := (transport, tuple(points))) not in self._paths:
            query = {"overview": "full", "geometries": "geojson", "continue_straight": "false"}
            with answer("OSRM", self._url("route", transport, points), query) as (_, body):
                line = _checked(body)["routes"][0]["geometry"]["coordinates"]
                self._paths[key] = [points[0], *((lat, lon) for lon, lat in line), points[-1]]
        return self._paths[key]

    def objection(self, transport: str, point: Position) -> str:
        is_far = self._off_road.get((transport, point), 0) > FARTHEST_FROM_ROAD
        return FAR_FROM_ROAD if is_far else super().objection(transport, point)

    def doubt(self, transport: str, point: Position) -> str:
        return walk_doubt(self._off_road.get((transport, point), 0))

    def _table(self, transport: str, origins: list[Position], goals: list[Position]) -> Matrix:
        points = origins + goals
        query = {
            "sources": ";".join(map(str, range(len(origins)))),
            "destinations": ";".join(map(str, range(len(origins), len(points)))),
            "annotations": "duration,distance",
        }
        with answer("OSRM", self._url("table", transport, points), query) as (_, body):
            seconds, metres = (
                np.array(_checked(body)[name], dtype=float).reshape(len(origins), len(goals))
                for name in ("durations", "distances")
            )
            # OSRM snaps a point to a road however far away that is.
            off = np.array(
                [end["distance"] for end in body["sources"] + body["destinations"]], float
            )
            self._off_road.update(zip(((transport, p) for p in points), off.tolist(), strict=True))
        walk = np.where(off > FARTHEST_FROM_ROAD, np.nan, off) / WALKING_METRES_A_SECOND
        for origin, row in zip(origins, np.nan_to_num(metres).clip(min=0).tolist(), strict=True):
            self._metres.setdefault((transport, origin), {}).update(zip(goals, row, strict=True))
        total: Matrix = seconds + walk[: len(origins), None] + walk[len(origins) :]
        return total

    def _url(self, service: str, transport: str, points: Sequence[Position]) -> str:
        if transport not in self._urls:
            message = f"An OSRM server has one transport, and none is set for “{transport}”."
            raise InputError(Fault(f"{message} Set {OSRM_VARIABLES[transport]}."))
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lat, lon in points)
        return f"{self._urls[transport].rstrip('/')}/{service}/v1/{_PROFILES[transport]}/{places}"


def _checked(body: Any) -> Any:
    if body["code"] == "Ok":
        return body
    error = refusal("OSRM", f"answered {body['code']}: {body.get('message', 'no reason given')}")
    raise _TooBigError(*error.faults) if body["code"] == "TooBig" else error
