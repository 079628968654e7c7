"""The environment variables that name outside servers."""

import os

OSRM_VARIABLES = {"car": "HHC_OSRM_URL", "bike": "HHC_OSRM_BIKE_URL", "walk": "HHC_OSRM_WALK_URL"}
NOMINATIM_VARIABLE = "HHC_NOMINATIM_URL"


def osrm_urls() -> tuple[tuple[str, str], ...]:
    """Only whoever starts the program can name a server. A day's file cannot."""
    named = ((transport, os.environ.get(name)) for transport, name in OSRM_VARIABLES.items())
    return tuple((transport, url) for transport, url in named if url)
