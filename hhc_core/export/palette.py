"""One colour a worker, the same on the map, the chart and the sheet."""

import colorsys

from hhc_core.model.day import Day

# Each is dark enough for white text.
_FIRST = (
    "#1f6fb2", "#d1560f", "#1d8348", "#8e44ad", "#b8860b", "#c2185b",
    "#00838f", "#6d4c41", "#3f51b5", "#6b8e23", "#b71c1c", "#546e7a",
)  # fmt: skip
_GOLDEN_ANGLE = 0.381966


def worker_colours(day: Day) -> dict[str, str]:
    """Workers who are off keep their place, so switching one off changes no colour."""
    return {worker.id: _colour(number) for number, worker in enumerate(day.workers)}


def _colour(number: int) -> str:
    if number < len(_FIRST):
        return _FIRST[number]
    shade = colorsys.hls_to_rgb(number * _GOLDEN_ANGLE % 1, 0.28 + 0.05 * (number % 3), 0.65)
    return "#" + "".join(f"{round(255 * part):02x}" for part in shade)
