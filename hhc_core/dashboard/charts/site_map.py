"""A day's patients, homes and places, as pins."""

from collections.abc import Iterator

from hhc_core.dashboard.charts.base_map import Feature, pin
from hhc_core.dashboard.charts.gantt import INK, TRAVEL
from hhc_core.export.palette import worker_colours
from hhc_core.model.day import Day


def site_pins(day: Day) -> Iterator[Feature]:
    colours = worker_colours(day)
    for site in day.site.values():
        if site.position is None:
            continue
        if site.id in day.worker:
            yield pin(
                site.position, colours[site.id], f"Home of {site.label}", shape="home", size=18
            )
        elif site.id in day.patient:
            yield pin(site.position, TRAVEL, site.label, size=13)
        else:
            yield pin(site.position, INK, site.label, text="+", shape="square", size=18)
