"""The Streets page: the day's street map, and the addresses that need a look."""

import math
import os
import tempfile
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.charts.base_map import layer, pin
from hhc_core.dashboard.charts.gantt import BROKEN
from hhc_core.dashboard.charts.site_map import site_pins
from hhc_core.dashboard.common import canvases
from hhc_core.dashboard.common.map_clicks import MapClick
from hhc_core.dashboard.runtime import jobs
from hhc_core.files.disk import write_file
from hhc_core.geo.addresses.found import Found
from hhc_core.geo.addresses.locating import (
    located,
    located_on_its_map,
    look_up,
    review_sentence,
    to_review,
)
from hhc_core.geo.servers import NOMINATIM_VARIABLE, osrm_urls
from hhc_core.geo.sources import on_map, privacy_notices
from hhc_core.geo.streets import library
from hhc_core.model.day import Day
from hhc_core.model.editing.edits import change_row
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.tables import Site
from hhc_core.model.text.sentences import counted
from hhc_core.model.travel import Position
from hhc_core.store.store import Stored
from hhc_core.store.weeks import Weeks

_WHERE_FROM = (
    "Download your district as an .osm.pbf file from download.geofabrik.de, or draw an area at "
    "extract.bbbike.org. It gives travel times, addresses and the background, and nothing about "
    "your patients leaves this machine."
)


def street_map(stored: Stored) -> None:
    day, state = stored.day, st.session_state
    ui.heading("Street map")
    words = {"": "None: the OSRM server" if osrm_urls() else "None: estimate from straight lines"}
    words |= {
        m.key: f"{m.name} ({counted(m.addresses, 'address', 'addresses')})" for m in library.maps()
    }
    words.setdefault(current := day.settings.street_map, f"{current} (no longer on this machine)")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key = f"map-{stored.entry.revision}"
        chosen = st.selectbox(
            "This day uses", words, list(words).index(current), words.__getitem__, key
        )
        if chosen != current:
            arguments = (_edit, stored, "Changed the street map", partial(_on_streets, key=chosen))
            st.button("Use this", type="primary", on_click=session.attempt, args=arguments)
        if library.has(current):
            with st.popover("Remove"):
                ui.text("Stored plans still open and print. New ones need a map again.")
                st.button(
                    "Remove it from this machine",
                    on_click=session.attempt,
                    args=(library.remove, current),
                )
    upload_key = f"extract-{state.get('extracts', 0)}"
    st.file_uploader(
        "Add a street map",
        ["pbf"],
        key=upload_key,
        on_change=session.attempt,
        args=(_add, stored, upload_key),
    )
    ui.text(_WHERE_FROM, muted=True)
    for notice in privacy_notices(day, for_addresses=True):
        ui.note("info", notice)


def addresses(stored: Stored) -> tuple[str, Site, Found | None] | None:
    """Returns the entry that is being reviewed."""
    day, entries = stored.day, list(to_review(stored.day))
    ui.heading("Addresses to review")
    if not entries:
        ui.note("good", "Everyone has a position.")
        return None
    found = _found(stored)
    if located(day, found) != day:
        arguments = (_edit, stored, "Found addresses", partial(located, found=found))
        st.button(
            "Place those that were found", type="primary", on_click=session.attempt, args=arguments
        )
    labels = [f"{site.label}: {site.address or 'no address'}" for _, _, site in entries]
    table, _, site = entries[
        st.selectbox(f"{len(entries)} left", range(len(entries)), format_func=labels.__getitem__)
    ]
    result = found.get(site.address)
    candidates = result.candidates if result and not site.position else ()
    ui.text(
        "Choose one, or click the map."
        if candidates
        else f"{review_sentence(site, result)} "
        + ("Add a street map first." if canvases.is_blank(day) else "Click the map to place it.")
    )
    for number, candidate in enumerate(candidates, 1):
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text(candidate.label, lead=f"{number}.")
            arguments_ = (_place, stored, table, site, candidate.position, "exact")
            st.button("Choose", key=f"choose-{number}", on_click=session.attempt, args=arguments_)
    clicked = st.session_state.get("clicked", {}).get(site.id)
    if position := clicked or site.position:
        label = "Keep the spot that I clicked" if clicked else "It is right as it is"
        st.button(
            label,
            type="primary",
            on_click=session.attempt,
            args=(_place, stored, table, site, position),
        )
    return table, site, result


def review_map(stored: Stored, entry: tuple[str, Site, Found | None] | None) -> None:
    pins, site = list(site_pins(stored.day)), entry[1] if entry else None
    if entry and site:
        for number, candidate in enumerate(
            entry[2].candidates if entry[2] and not site.position else (), 1
        ):
            pins.append(pin(candidate.position, BROKEN, candidate.label, text=str(number), z=900))
        if spot := st.session_state.get("clicked", {}).get(site.id) or site.position:
            pins.append(pin(spot, BROKEN, site.label, shape="chosen", size=16, z=1000))

    def on_click(click: MapClick) -> None:
        if site and (spot := canvases.clicked_position(stored.day, click)):
            st.session_state["clicked"] = {site.id: spot}

    canvases.show_map(stored.day, layer(pins), f"streets-{stored.entry.id}", 560, on_click)
    canvases.tiles_toggle(stored.day)


def _found(stored: Stored) -> dict[str, Found]:
    day, key = stored.day, f"asked-{stored.entry.id}"
    if not library.has(day.settings.street_map):
        if day.settings.street_map or not os.environ.get(NOMINATIM_VARIABLE):
            return {}
        st.session_state[key] = st.session_state.get(key) or st.button("Ask the Nominatim server")
        if not st.session_state[key]:
            return {}
    try:
        with st.spinner("Looking up addresses"):
            return session.remembered("addresses", day, partial(look_up, day))
    except InputError as error:
        st.session_state[key] = False
        ui.faults(error)
        return {}


def _on_streets(day: Day, key: str) -> Day:
    return located_on_its_map(on_map(day, key))


def _edit(stored: Stored, summary: str, change: Callable[[Day], Day]) -> None:
    Weeks(session.store()).edit_for_good(stored.entry, summary, change)


def _place(stored: Stored, table: str, site: Site, position: Position, found_as: str = "") -> None:
    if library.has(key := stored.day.settings.street_map):
        network = library.network(key)
        if math.isnan(network.minutes("walk", [position])[0, 0]):
            raise InputError(Fault(f"That spot {network.objection('walk', position)}."))
    placed = replace(site, lat=position[0], lon=position[1], found_as=found_as)
    _edit(stored, f"Placed {site.id}", partial(change_row, table=table, old=site, new=placed))
    st.session_state.pop("clicked", None)


def _add(stored: Stored, key: str) -> None:
    if (upload := st.session_state[key]) is None:
        return
    st.session_state["extracts"] = st.session_state.get("extracts", 0) + 1
    weeks, name, content = Weeks(session.store()), upload.name, upload.getvalue()

    def work(job: jobs.Job) -> None:
        with tempfile.TemporaryDirectory() as folder:
            write_file(path := Path(folder, "extract"), content)
            map_key = job.run(library.prepare, path, name)
        if not job.stop.is_set():
            job.title = "Finding addresses"
            library.gazetteer(map_key)  # Before the store is locked.
            weeks.edit_for_good(
                stored.entry, "Added a street map", partial(_on_streets, key=map_key)
            )

    jobs.start(stored.entry.id, "Reading the map", 0, work)
