"""How long a coordinator waits: for a page or an edit in a real browser, and for the command."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

import hhc_core as hhc
from benchmarks.common import Settings, head, row, run
from hhc_core.folders import SITE
from tests.dashboard.browser import chromium
from tests.dashboard.browser.driver import Desk, running_dashboard

_ROUNDS = 6  # The first, which loads scripts, is shown apart.
_PATIENCE_SECONDS = 30
PAGES = {
    "Edit": "text=Click the map to place",
    "Plan": ".hhc-hours span",
    "What if": "text=Ask a question above",
    "Review": ".js-plotly-plot .barlayer .point",
    "Route sheets": "text=Wall overview",
}


def dashboard(settings: Settings) -> None:
    day = hhc.read_day(settings.folder / settings.records()[0][0]).day
    plan = run(day, settings.options()).plan
    waits: dict[str, list[float]] = {}
    with (
        tempfile.TemporaryDirectory() as name,
        running_dashboard(Path(name)) as url,
        sync_playwright() as p,
    ):
        browser = p.chromium.launch(executable_path=chromium.find(p), args=chromium.FLAGS)
        desk = Desk(browser.new_page(viewport={"width": 1366, "height": 768}), url, Path(name))
        desk.page.unroute_all()  # Watching requests turns the browser's cache off.
        desk.open(day, "sheets", plan)
        for _ in range(_ROUNDS):
            for page, landmark in PAGES.items():
                link = desk.page.get_by_role("link", name=page, exact=True).first
                waits.setdefault(f"Open {page}", []).append(wait_for(desk, link.click, landmark))
        desk.go("Edit")
        for number in range(_ROUNDS):
            desk.settle()
            desk.fill("Name", f"Patient {number}")
            save, landmark = (
                partial(desk.page.keyboard.press, "Enter"),
                "input[aria-label=Name][value='']",
            )
            waits.setdefault("Add a patient", []).append(wait_for(desk, save, landmark))
    command = [sys.executable, "-m", "hhc_core", "solve", str(SITE / "sample_data" / "small_day")]
    for _ in range(_ROUNDS):
        began = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        waits.setdefault("hhc solve, the small sample", []).append(time.perf_counter() - began)
    head("Action", "First time, s", "Median after that, s")
    for action, (first, *later) in waits.items():
        row(action, first, median(later))


def wait_for(desk: Any, action: Callable[[], None], landmark: str, pause: int = 1500) -> float:
    desk.page.wait_for_timeout(pause)
    began = time.perf_counter()
    action()
    while not desk.page.locator(landmark).count():
        if time.perf_counter() > began + _PATIENCE_SECONDS:
            raise TimeoutError(f"{landmark} never showed.")
        desk.page.wait_for_timeout(20)
    return time.perf_counter() - began
