"""A day's travel times: its travel table, and otherwise what the positions give."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from hhc_core.geo.estimate import estimated_minutes
from hhc_core.model.clock import DECIMALS
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, InputError
from hhc_core.model.tables import SITE_TABLES
from hhc_core.model.travel import TravelTimes

Matrix = NDArray[np.float64]


def travel_times(day: Day) -> TravelTimes:
    """Raises InputError where a site in use has neither a position nor its travel rows."""
    index = {site: number for number, site in enumerate(_sites_in_use(day))}
    positions = [day.site[site].position or (np.nan, np.nan) for site in index]
    points = np.array(positions, dtype=float).reshape(-1, 2)
    given = _given_minutes(day, index)
    tables = {}
    for transport in sorted({worker.transport for worker in day.on_duty}):
        computed = (
            _planar_minutes(points) if day.is_planar else estimated_minutes(points, transport)
        )
        np.fill_diagonal(computed, 0)
        tables[transport] = np.where(np.isnan(given), computed, given)
        if np.isnan(tables[transport]).any():
            raise InputError(*_missing_positions(day, index, np.isnan(tables[transport])))
        tables[transport] = _in_traffic(tables[transport], day.settings.traffic_factor)
    return TravelTimes(index, tables, _source(day, given))


def _sites_in_use(day: Day) -> list[str]:
    sites = [site for worker in day.on_duty for site in (worker.origin, worker.destination)]
    sites += [care.patient for care in day.active_cares]
    sites += [p.place for p in day.pauses if p.place and day.worker[p.worker].active]
    return list(dict.fromkeys(sites))


def _given_minutes(day: Day, index: dict[str, int]) -> Matrix:
    given = np.full((len(index), len(index)), np.nan)
    for row in day.travel:
        if row.origin in index and row.destination in index:
            given[index[row.origin], index[row.destination]] = row.minutes
    return given


def _planar_minutes(points: Matrix) -> Matrix:
    north, east = points.T
    distance: Matrix = np.hypot(north[:, None] - north, east[:, None] - east)
    return np.floor(distance + 0.5)


def _in_traffic(minutes: Matrix, factor: float) -> Matrix:
    """Whole minutes stay whole."""
    if factor == 1:
        return minutes
    slowed = np.round(minutes * factor, DECIMALS)
    return np.floor(slowed + 0.5) if (minutes % 1 == 0).all() else slowed


def _missing_positions(
    day: Day, index: dict[str, int], unknown: NDArray[np.bool_]
) -> Iterator[Fault]:
    ids = list(index)
    for table in SITE_TABLES:
        for row, site in enumerate(getattr(day, table), FIRST_ROW):
            if site.id not in index or site.position is not None:
                continue
            others = np.flatnonzero(unknown[index[site.id]] | unknown[:, index[site.id]])
            if others.size:
                message = f"{site.label} has no position"
                if day.travel:
                    message += f", and the travel table lacks a time to or from {ids[others[0]]}"
                yield Fault(f"{message}.", table, row, "x" if day.is_planar else "lat")


def _source(day: Day, given: Matrix) -> str:
    known = ~np.isnan(given)
    if known.any() and (known | np.eye(len(given), dtype=bool)).all():
        return "the travel table"
    computed = "planar distances" if day.is_planar else "an estimate from straight-line distances"
    return f"the travel table, and otherwise {computed}" if known.any() else computed
