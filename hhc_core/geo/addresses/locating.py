"""Gives positions to the sites of a day that have only an address."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from hhc_core.geo.addresses.found import Found
from hhc_core.geo.servers import NOMINATIM_VARIABLE
from hhc_core.geo.sources import on_map
from hhc_core.geo.streets import library
from hhc_core.model.day import Day
from hhc_core.model.faults import FIRST_ROW, Fault
from hhc_core.model.tables import SITE_TABLES, Site

Finder = Callable[[str], Found]


def finder_of(day: Day) -> Finder | None:
    if key := day.settings.street_map:
        return library.gazetteer(key).find if library.has(key) else None
    if (url := os.environ.get(NOMINATIM_VARIABLE)) and not day.is_planar:
        from hhc_core.geo.addresses.nominatim import search  # Slow to import.

        return partial(search, url)
    return None


def look_up(day: Day) -> dict[str, Found]:
    """By address, for each site with no position. Raises InputError where a server fails."""
    wanted = dict.fromkeys(s.address for s in day.site.values() if s.address and not s.position)
    find = finder_of(day) if wanted else None
    return {address: find(address) for address in wanted} if find else {}


def located(day: Day, found: Mapping[str, Found]) -> Day:
    """A position that is there already is never replaced."""

    def placed(site: Site) -> Site:
        result = found.get(site.address)
        if site.position or result is None or result.status not in ("exact", "street"):
            return site
        lat, lon = result.candidates[0].position
        return replace(site, lat=lat, lon=lon, found_as=result.status)

    tables: dict[str, Any] = {t: tuple(map(placed, getattr(day, t))) for t in SITE_TABLES}
    return replace(day, **tables) if found else day


def to_review(day: Day) -> Iterator[tuple[str, int, Site]]:
    """The table, row and site of each position that is missing, or right only to the street."""
    bases = {site for worker in day.workers for site in (worker.origin, worker.destination)}
    for table in SITE_TABLES:
        for row, site in enumerate(getattr(day, table), FIRST_ROW):
            is_needed = table != "workers" or site.id in bases
            if site.found_as == "street" or (is_needed and not site.position):
                yield table, row, site


def review_sentence(site: Site, found: Found | None) -> str:
    if site.position:
        return f"Only the street of “{site.address}” was found."
    if found is None:
        return "It has no position" + (" yet." if site.address else ", and no address.")
    if found.status == "ambiguous":
        options = "; ".join(candidate.label for candidate in found.candidates)
        return f"“{site.address}” is ambiguous. It may be: {options}."
    return f"“{site.address}” was not found."


def position_warnings(day: Day, found: Mapping[str, Found]) -> list[Fault]:
    return [
        Fault(f"{site.label}: {review_sentence(site, found.get(site.address))}", table, row)
        for table, row, site in to_review(day)
    ]


def located_on_its_map(day: Day) -> Day:
    """It asks no server."""
    return located(day, look_up(day)) if day.settings.street_map else day


def with_a_fitting_map(day: Day) -> Day:
    """A new day takes the newest map on this machine that holds most of its sites."""
    if day.is_planar or day.settings.street_map:
        return located_on_its_map(day)
    for entry in library.maps():
        mapped = located_on_its_map(on_map(day, entry.key))
        inside = sum(entry.covers(s.position) for s in mapped.site.values() if s.position)
        if 2 * inside > len(day.site):
            return mapped
    return day
