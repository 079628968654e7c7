"""Routes for other programs: a flat table, and GeoJSON."""

import datetime
import json
from collections.abc import Iterator, Sequence
from typing import Any

from hhc_core.export.sheets import RouteSheet, RouteSheets
from hhc_core.files.csv_text import write_csv
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.clock import DAY_MINUTES, clock, number

_HEADERS = (
    "date", "worker", "worker_name", "stop", "kind", "id", "care", "patient", "patient_name",
    "address", "start_date", "start", "end", "minutes", "travel_minutes", "travel_km", "with",
    "revision", "warning", "place", "place_name", "set_off", "work_start", "work_end",
    "work_minutes",
)  # fmt: skip


def csv_bytes(days: Sequence[RouteSheets]) -> bytes:
    """A row for each visit, pause, break and return, so that the travel adds up to the day's."""
    rows = (row for day in days for sheet in day.sheets for row in _rows(day, sheet))
    return write_csv([_HEADERS, *rows])


def geojson_bytes(sheets: RouteSheets) -> bytes:
    if sheets.is_planar or not any(sheet.path for sheet in sheets.sheets):
        raise InputError(Fault("GeoJSON needs routes with latitudes and longitudes."))
    collection = {
        "type": "FeatureCollection",
        "about": (
            f"{sheets.dateline}. Travel times come from {sheets.travel_source}. {sheets.warning}"
        ),
        "features": [feature for sheet in sheets.sheets for feature in _features(sheet)],
    }
    return json.dumps(collection, ensure_ascii=False).encode()


def _rows(sheets: RouteSheets, sheet: RouteSheet) -> Iterator[tuple[str, ...]]:
    def time(minutes: float) -> str:
        return clock(minutes)[: 5 if sheets.date else None]

    for line in sheet.lines:
        if line.kind == "leave":
            continue
        days = datetime.timedelta(round(line.start) // DAY_MINUTES)
        site, blank = (line.site, line.where), ("", "")
        care = line.what if line.number else ""
        patient = site if line.number and not line.is_errand else blank
        set_off = next(own.start for own in sheet.lines if own.kind == "leave")
        yield (
            *(str(sheets.date or ""), sheet.worker, sheet.name, line.number, line.kind, line.id),
            *(care, *patient),
            line.address,
            str(sheets.date + days) if sheets.date else "",
            *(time(line.start), time(line.end)),
            number(line.end - line.start),
            number(line.minutes_driven),
            "" if line.km_driven is None else number(line.km_driven),
            *(line.company, sheets.revision, sheets.warning),
            *(site if line.is_errand else blank),
            clock(set_off),
            *(map(clock, sheet.working_day) if sheet.working_day else blank),
            number(sheet.work),
        )


def _features(sheet: RouteSheet) -> Iterator[dict[str, Any]]:
    def feature(kind: str, coordinates: object, **properties: object) -> dict[str, Any]:
        return {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": coordinates},
            "properties": {"worker": sheet.worker, "worker_name": sheet.name, **properties},
        }

    if len(sheet.path) > 1:
        points = [position[::-1] for position in sheet.path]
        yield feature("LineString", points, km=sheet.km and round(sheet.km, 2), stroke=sheet.colour)
    for line in sheet.lines:
        if line.number and line.position:
            whom = "place" if line.is_errand else "patient"
            texts = {"care": line.what, whom: line.where, "address": line.address}
            times = {"start": clock(line.start), "end": clock(line.end)}
            yield feature(
                "Point", line.position[::-1], stop=int(line.number), id=line.id, **texts, **times
            )
