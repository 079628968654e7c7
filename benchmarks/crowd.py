"""Ten coordinators on one server, two of them planning, and what their edits add to the store."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

import hhc_core as hhc
from benchmarks.common import Settings, head, row, run
from benchmarks.dashboard import PAGES, wait_for
from hhc_core.model.editing.edits import change_row
from tests.dashboard.browser import chromium
from tests.dashboard.browser.driver import Desk, running_dashboard

_SESSIONS, _SOLVING, _EDITS = 10, 2, 100


def crowd(settings: Settings) -> None:
    day = hhc.read_day(settings.folder / settings.records()[0][0]).day
    plan = run(day, settings.options()).plan
    waits: dict[str, list[float]] = {page: [] for page in PAGES}
    with (
        tempfile.TemporaryDirectory() as name,
        running_dashboard(Path(name)) as url,
        sync_playwright() as p,
    ):
        browser = p.chromium.launch(executable_path=chromium.find(p), args=chromium.FLAGS)
        context = browser.new_context(viewport={"width": 1366, "height": 768})
        desks = [Desk(context.new_page(), url, Path(name)) for _ in range(_SESSIONS)]
        desks[0].store.prefer("time_limit", 3600)
        for desk in desks:
            desk.page.unroute_all()
            desk.open(day, "sheets", plan)
            for page in ("Edit", "Plan", "Review"):  # Each tab has then loaded its scripts.
                _open(desk, page, pause=0)
            _open(desk, "Route sheets", pause=0)
        for desk in desks[:_SOLVING]:
            _open(desk, "Plan")
            desk.page.get_by_role("button", name="Plan again").click()
            desk.sees("Best so far")
        for page in PAGES:
            waits[page] += [_open(desk, page, pause=500) for desk in desks[_SOLVING:]]
        for desk in desks[:_SOLVING]:
            desk.sees("Best so far")
        head("Page", "Median, s", "Longest, s")
        for page, seconds in waits.items():
            row(page, median(seconds), max(seconds))
        store, stored = desks[-1].store, desks[-1].stored
        before = store.database.path.stat().st_size
        for patient in day.patients[:_EDITS]:
            change = partial(
                change_row, table="patients", old=patient, new=replace(patient, notes="Edited")
            )
            store.edit(stored.entry.id, "Edited", change)
        grown = (store.database.path.stat().st_size - before) // len(day.patients[:_EDITS])
        print(f"\nAn edit adds {grown:,} bytes to the store.")


def _open(desk: Desk, page: str, pause: int = 1500) -> float:
    desk.page.bring_to_front()  # A tab in the background is drawn once a second.
    return wait_for(
        desk, desk.page.get_by_role("link", name=page, exact=True).first.click, PAGES[page], pause
    )
