"""A day's travel times: its travel table, and otherwise what the positions give."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from hhc_core.geo.given import GivenMinutes
from hhc_core.geo.routed import Routed
from hhc_core.geo.router import Router
from hhc_core.geo.sources import router_of
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault, InputError
from hhc_core.model.site_table import MOST_SITES_HELD, Matrix, Measure, SiteTable
from hhc_core.model.tables import SITE_TABLES
from hhc_core.model.text.clock import DECIMALS
from hhc_core.model.text.sentences import listed
from hhc_core.model.travel import Position, TravelTimes
from hhc_core.model.week.standing import require_one_day

GIVEN = "the travel table"


def travel_times(
    day: Day, kept: Router | None = None, *, for_one_plan: bool = False
) -> TravelTimes:
    """Raises InputError where a site in use has no position, or cannot be reached.

    `kept` stands in for the day's own source, and may have gaps. `for_one_plan` spares a large day
    the search for sites that cannot be reached, unless one of the drives that are read has no way.
    """
    require_one_day(day)
    index = {site: number for number, site in enumerate(_sites_in_use(day))}
    given, positions = GivenMinutes(day, index), [day.site[site].position for site in index]
    if faults := list(_missing_positions(day, index, given)):
        raise InputError(*faults)
    transports = sorted({worker.transport for worker in day.on_duty})
    paid = sorted({worker.transport for worker in day.on_duty if worker.cost_per_km})
    source, cautions, kilometres = GIVEN, [], {}
    table = partial(_in_traffic, day, len(index), is_whole=given.is_whole)
    if given.has_rows and given.is_complete:
        tables = dict.fromkeys(transports, table(given.over(_unknown)))
    elif day.is_planar:
        source = "planar distances"
        tables = dict.fromkeys(transports, table(given.over(_planar(positions))))
    else:
        router = kept or router_of(day)
        source, routed = router.source, Routed(day, list(index), given, router)
        measure: Callable[[str, slice, slice], Matrix] = routed.minutes
        if not (kept or router.reaches_everywhere):
            measure = routed.minutes_without_gaps
            if not for_one_plan or len(index) <= MOST_SITES_HELD:
                cautions = routed.measure_all()
        parks_in_part = day.settings.parking_minutes % 1 > 0
        tables = {
            by: table(
                partial(measure, by),
                is_whole=given.is_whole and not (parks_in_part and by == "car"),
            )
            for by in transports
        }
        kilometres = {by: SiteTable(len(index), partial(routed.kilometres, by)) for by in paid}
    if given.has_rows and not source.startswith(GIVEN):
        source = f"{GIVEN}, and otherwise {source}"
    if paid:
        cautions = cautions + _unknown_distances(day, index, source, has_any=bool(kilometres))
    return TravelTimes(index, tables, source, tuple(cautions), kilometres)


def _sites_in_use(day: Day) -> list[str]:
    sites = [site for worker in day.on_duty for site in (worker.origin, worker.destination)]
    sites += [care.patient for care in day.active_cares]
    sites += [p.place for p in day.pauses if p.place and day.worker[p.worker].active]
    return list(dict.fromkeys(sites))


def _unknown(rows: slice, columns: slice) -> Matrix:
    return np.full((rows.stop - rows.start, columns.stop - columns.start), np.nan)


def _planar(positions: list[Position | None]) -> Measure:
    placed = [position or (np.nan, np.nan) for position in positions]
    north, east = np.array(placed, dtype=float).reshape(-1, 2).T.copy()

    def measure(rows: slice, columns: slice) -> Matrix:
        apart: Matrix = np.hypot(
            north[rows, None] - north[columns], east[rows, None] - east[columns]
        )
        return np.floor(apart + 0.5)

    return measure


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


def _in_traffic(day: Day, sites: int, minutes: Measure, *, is_whole: bool) -> SiteTable:
    """Whole minutes stay whole."""
    factor = day.settings.traffic_factor

    def measure(rows: slice, columns: slice) -> Matrix:
        slowed = np.round(minutes(rows, columns) * factor, DECIMALS)
        return np.floor(slowed + 0.5) if is_whole else slowed

    return SiteTable(sites, minutes if factor == 1 else measure)


def _missing_positions(day: Day, index: dict[str, int], given: GivenMinutes) -> Iterator[Fault]:
    ids = list(index)
    for table in SITE_TABLES if day.on_duty else ():
        for row, site in enumerate(getattr(day, table), FIRST_ROW):
            if site.id not in index or site.position is not None:
                continue
            if (other := given.first_unknown(index[site.id])) is not None:
                message = f"{site.label} has no position"
                if day.travel:
                    message += f", and the travel table lacks a time to or from {ids[other]}"
                yield Fault(f"{message}.", table, row, "x" if day.is_planar else "lat")
