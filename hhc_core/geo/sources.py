"""Which source a day's travel times come from."""

import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from hhc_core.geo.estimate import Estimate
from hhc_core.geo.router import Router
from hhc_core.geo.servers import NOMINATIM_VARIABLE, osrm_urls
from hhc_core.geo.streets import library
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError


def with_street_map(day: Day, path: str | Path) -> Day:
    """The day, with travel by the streets of an .osm.pbf file. Raises InputError."""
    return on_map(day, library.prepare(Path(path)))


def on_map(day: Day, key: str) -> Day:
    if key and day.is_planar:
        raise InputError(Fault("This day has planar positions, so a street map cannot be used."))
    return replace(day, settings=replace(day.settings, street_map=key))


def router_of(day: Day) -> Router:
    """Raises InputError where the day names a street map that is not on this machine."""
    if key := day.settings.street_map:
        return library.network(key)
    return _osrm(urls) if (urls := osrm_urls()) else Estimate()


def privacy_notices(day: Day, *, for_addresses: bool = False) -> list[str]:
    """What leaves the machine for this day."""
    if day.is_planar or day.settings.street_map:
        return []
    notices = [
        f"Positions of patients and workers, without names, are sent to the OSRM server {url}."
        for url in dict.fromkeys(url for _, url in osrm_urls())
    ]
    if for_addresses and (url := os.environ.get(NOMINATIM_VARIABLE)):
        notices.append(f"Addresses, without names, are sent to the Nominatim server {url}.")
    return notices


def forget_positions() -> None:
    """Drops the positions and addresses that are held in memory."""
    from hhc_core.geo.addresses.nominatim import search

    _osrm.cache_clear()
    search.cache_clear()
    library.close_all()


@cache
def _osrm(urls: tuple[tuple[str, str], ...]) -> Router:
    from hhc_core.geo.osrm import Osrm  # Slow to import.

    return Osrm(dict(urls))
