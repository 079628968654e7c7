"""Finds addresses through a Nominatim server."""

import re
import threading
import time
from functools import lru_cache
from typing import Any

from hhc_core.geo.addresses.found import SAME_HOUSE_KM, Candidate, Found, distinct
from hhc_core.geo.addresses.spelling import house_numbers, name_key
from hhc_core.geo.web import answer, refusal

SECONDS_BETWEEN_REQUESTS = 1.0  # Nominatim's usage policy.
_STREET_RANK = 26  # Lower ranks are districts and towns.
_SAME_STREET_KM = 2.5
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
    typed, numbers = name_key(text), house_numbers(re.sub(r"(?<=\d)\s+(?=\w\w)", ",", text))
    precise = [result for result in results if int(result["place_rank"]) >= _STREET_RANK]
    on_street = [r for r in precise if name_key(r.get("address", {}).get("road", "?")) in typed]
    on_street = [r for r in on_street if r.get("address", {}).get("road")]
    houses = [r for r in on_street if house_numbers(r["address"].get("house_number", "")) & numbers]
    if found := distinct(map(_candidate, houses), SAME_HOUSE_KM):
        return Found("exact" if len(found) == 1 else "ambiguous", found)
    if len(streets := distinct(map(_candidate, on_street), _SAME_STREET_KM)) == 1:
        return Found("street", streets)
    offered = distinct(map(_candidate, precise), SAME_HOUSE_KM)
    return Found("ambiguous", offered) if offered else Found("not found")


def _candidate(result: Any) -> Candidate:
    position = round(float(result["lat"]), 6), round(float(result["lon"]), 6)
    return Candidate(str(result["display_name"]), position)
