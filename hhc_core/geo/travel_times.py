"""A day's travel times: its travel table, and otherwise what the positions give."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from hhc_core.geo.gaps import close_gaps
from hhc_core.geo.router import Matrix, Router
from hhc_core.geo.sources import router_of
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, InputError
from hhc_core.model.tables import SITE_TABLES
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.text.sentences import listed
from hhc_core.model.travel import Position, TravelTimes
from hhc_core.model.week.standing import require_one_day

GIVEN = "the travel table"


def travel_times(day: Day, kept: Router | None = None) -> TravelTimes:
    """Raises InputError where a site in use has no position, or cannot be reached.

    `kept` stands in for the day's own source, and may have gaps.
    """
    require_one_day(day)
    index = {site: number for number, site in enumerate(_sites_in_use(day))}
    given = _given_minutes(day, index)
    if faults := list(_missing_positions(day, index, np.isnan(given))):
        raise InputError(*faults)
    tables = dict.fromkeys(sorted({worker.transport for worker in day.on_duty}), given)
    has_rows = np.count_nonzero(~np.isnan(given)) > len(index)
    source, cautions, kilometres = GIVEN, [], {}
    paid = sorted({worker.transport for worker in day.on_duty if worker.cost_per_km})
    if day.is_planar and (np.isnan(given).any() or not has_rows):
        source = "planar distances"
        tables = dict.fromkeys(tables, np.where(np.isnan(given), _planar(day, index), given))
    elif np.isnan(given).any() or not has_rows:
        router = kept or router_of(day)
        source, tables = router.source, {t: _routed(day, index, given, router, t) for t in tables}
        cautions = [] if kept else close_gaps(day, list(index), tables, router)
        kilometres = {transport: _kilometres(day, index, router, transport) for transport in paid}
    if has_rows and not source.startswith(GIVEN):
        source = f"{GIVEN}, and otherwise {source}"
    factor = day.settings.traffic_factor
    tables = {transport: _in_traffic(table, factor) for transport, table in tables.items()}
    if paid:
        cautions += _unknown_distances(day, index, source, has_any=bool(kilometres))
    return TravelTimes(index, tables, source, tuple(cautions), kilometres)


def _sites_in_use(day: Day) -> list[str]:
    sites = [site for worker in day.on_duty for site in (worker.origin, worker.destination)]
    sites += [care.patient for care in day.active_cares]
    sites += [p.place for p in day.pauses if p.place and day.worker[p.worker].active]
    return list(dict.fromkeys(sites))


def _given_minutes(day: Day, index: dict[str, int]) -> Matrix:
    given = np.full((len(index), len(index)), np.nan)
    np.fill_diagonal(given, 0)
    for row in day.travel:
        if row.origin in index and row.destination in index:
            given[index[row.origin], index[row.destination]] = row.minutes
    return given


def _planar(day: Day, index: dict[str, int]) -> Matrix:
    positions = [day.site[site].position or (np.nan, np.nan) for site in index]
    north, east = np.array(positions, dtype=float).reshape(-1, 2).T
    distance: Matrix = np.hypot(north[:, None] - north, east[:, None] - east)
    return np.floor(distance + 0.5)


def _routed(day: Day, index: dict[str, int], given: Matrix, router: Router, by: str) -> Matrix:
    minutes = _between_positions(day, index, partial(router.minutes, by))
    if by == "car":
        minutes[minutes > 0] += day.settings.parking_minutes
    return np.where(np.isnan(given), minutes, given)


def _kilometres(day: Day, index: dict[str, int], router: Router, by: str) -> Matrix:
    return np.round(_between_positions(day, index, partial(router.kilometre_table, by)), 2)


def _between_positions(
    day: Day, index: dict[str, int], measure: Callable[[list[Position]], Matrix]
) -> Matrix:
    """NaN to and from a site that has no position."""
    placed = {row: at for site, row in index.items() if (at := day.site[site].position)}
    table, rows = np.full((len(index), len(index)), np.nan), np.array(list(placed), dtype=int)
    table[np.ix_(rows, rows)] = measure(list(placed.values()))
    return table


def _unknown_distances(
    day: Day, index: dict[str, int], source: str, *, has_any: bool
) -> list[Fault]:
    unplaced = [day.site[site].label for site in index if day.site[site].position is None]
    if not has_any:
        message = f"Mileage is not counted: travel comes from {source}, with no kilometres."
    elif unplaced:
        message = f"Mileage is not counted to or from {listed(unplaced, 4)}: a position is needed."
    else:
        return []
    row = next(n for n, w in enumerate(day.workers, FIRST_ROW) if w.active and w.cost_per_km)
    return [Fault(message, "workers", row, "cost_per_km")]


def _in_traffic(minutes: Matrix, factor: float) -> Matrix:
    """Whole minutes stay whole."""
    if factor == 1:
        return minutes
    slowed = np.round(minutes * factor, DECIMALS)
    return slowed if (minutes % 1 > 0).any() else np.floor(slowed + 0.5)


def _missing_positions(
    day: Day, index: dict[str, int], unknown: NDArray[np.bool_]
) -> Iterator[Fault]:
    ids = list(index)
    for table in SITE_TABLES if day.on_duty else ():
        for row, site in enumerate(getattr(day, table), FIRST_ROW):
            if site.id not in index or site.position is not None:
                continue
            others = np.flatnonzero(unknown[index[site.id]] | unknown[:, index[site.id]])
            if others.size:
                message = f"{site.label} has no position"
                if day.travel:
                    message += f", and the travel table lacks a time to or from {ids[others[0]]}"
                yield Fault(f"{message}.", table, row, "x" if day.is_planar else "lat")
