"""Finds addresses through a Nominatim server."""

import threading
import time
from functools import lru_cache
from typing import Any

from hhc_core.geo.addresses.found import SAME_HOUSE_KM, Candidate, Found, distinct
from hhc_core.geo.addresses.gazetteer import Gazetteer
from hhc_core.geo.streets.prepared import Address, Label
from hhc_core.geo.web import answer, refusal

SECONDS_BETWEEN_REQUESTS = 1.0  # Nominatim's usage policy.
_STREET_RANK = 26  # Lower ranks are districts and towns.
_lock = threading.Lock()
_last_request = [0.0]


@lru_cache(maxsize=10_000)
def search(url: str, text: str) -> Found:
    query = {"q": text, "format": "jsonv2", "addressdetails": "1", "limit": "5"}
    with _lock:
        time.sleep(max(0, _last_request[0] + SECONDS_BETWEEN_REQUESTS - time.monotonic()))
        try:
            with answer("Nominatim", f"{url.rstrip('/')}/search", query) as (status, results):
                if status != 200 or not isinstance(results, list):
                    raise refusal("Nominatim", f"answered with an error (status {status})")
                return _found(text, results)
        finally:
            _last_request[0] = time.monotonic()


def _found(text: str, results: list[Any]) -> Found:
    """Nominatim drops words that it cannot match, so its answers are held against the text."""
    precise = [result for result in results if int(result["place_rank"]) >= _STREET_RANK]
    addresses, places = [], []
    for result in precise:
        parts, position = dict(result.get("address", {})), _candidate(result).position
        road, number, postcode = (
            parts.pop(name, "") for name in ("road", "house_number", "postcode")
        )
        town = next((parts[name] for name in ("city", "town", "village") if name in parts), "")
        addresses += [Address(road, number, postcode, town, *position)] if road else []
        places += [Label(name, *position, 0, "place") for name in parts.values()]
    if (found := Gazetteer(addresses, places).find(text)).candidates:
        return found
    offered = distinct(map(_candidate, precise), SAME_HOUSE_KM)
    return Found("ambiguous", offered) if offered else found


def _candidate(result: Any) -> Candidate:
    position = round(float(result["lat"]), 6), round(float(result["lon"]), 6)
    return Candidate(str(result["display_name"]), position)
