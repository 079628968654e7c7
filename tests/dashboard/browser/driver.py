"""A dashboard on loopback, and a coordinator's gestures in it. Each gesture is made once."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress

from playwright.sync_api import expect

from hhc_core.store.store import Store
from tests.dashboard.browser.page_runs import PageRuns

PATIENCE_SECONDS = 180  # Only to end a test that hangs. Solves give way to all else on a machine.
expect.set_options(timeout=1000 * PATIENCE_SECONDS)

# A widget sends its value from an effect or a timer of no length. Both are due by the next frame.
QUEUED_WORK_IS_DONE = "new Promise(done => requestAnimationFrame(() => setTimeout(done)))"
PAGE_IS_DRAWN = """() => document.querySelector("[data-test-script-state=notRunning]")
    && !document.querySelector("[data-stale=true], [data-testid=stSkeleton]")"""


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running_dashboard(folder, port=None, program=(sys.executable, "-m", "hhc_core")):
    port = port or free_port()
    env = os.environ | {"HHC_DATA_DIR": str(folder), "STREAMLIT_SERVER_HEADLESS": "true"}
    command = [*program, "serve", "--port", str(port)]
    url, direct = (
        f"http://127.0.0.1:{port}",
        urllib.request.build_opener(urllib.request.ProxyHandler({})),
    )
    with subprocess.Popen(command, env=env, cwd=folder, stdout=subprocess.DEVNULL) as server:
        try:
            for _ in range(600):
                with suppress(OSError), direct.open(f"{url}/_stcore/health"):
                    break
                time.sleep(0.1)
            yield url
        finally:
            server.terminate()


class Desk:
    def __init__(self, page, url, folder, *other_origins):
        self.page, self.url, self.store = page, url, Store(folder)
        self.outside, self.errors = [], []
        self.runs = PageRuns(page)
        page.set_default_timeout(1000 * PATIENCE_SECONDS)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.route(lambda address: not address.startswith((url, *other_origins)), self._block)

    def _block(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def address_of(self, day, page, plan=None):
        """Stores the day first."""
        day_id = self.store.create("Test day", day, "Made")
        if plan:
            self.store.keep_plan(day_id, "Planned", day, plan)
        return f"{self.url}/{page}?day={day_id}"

    def open(self, day, page, plan=None):
        self.page.goto(self.address_of(day, page, plan))
        self.sees("Test day")

    @property
    def stored(self):
        return self.store.load(int(self.page.url.rpartition("day=")[2]))

    def settle(self):
        """Waits until the server has answered every gesture, and the page shows the answer."""
        self.page.evaluate(QUEUED_WORK_IS_DONE)
        self.wait_for(lambda: self.runs.are_answered)
        self.page.evaluate(QUEUED_WORK_IS_DONE)
        self.page.wait_for_function(PAGE_IS_DRAWN)
        assert self.page.get_by_text("Something went wrong").count() == 0

    def until(self, condition):
        self.wait_for(condition)
        self.settle()

    def wait_for(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            assert time.monotonic() < deadline, "The dashboard never got there."
            self.page.wait_for_timeout(20)  # Playwright delivers events only while it is called.

    def go(self, name):
        self.page.get_by_role("link", name=name, exact=True).first.click()
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name).locator("visible=true").first.click()
        self.settle()

    def unfold(self, title):
        part = self.page.locator("details").filter(has_text=title)
        part.locator("summary").click()
        expect(part).to_have_attribute("open", "")
        part.evaluate("part => Promise.allSettled(part.getAnimations().map(a => a.finished))")

    def tab(self, name):
        self.page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True).click()
        self.settle()

    def fill(self, label, text):
        self.page.get_by_label(label, exact=True).fill(text)

    def pick(self, label, option):
        box = self.page.get_by_role("combobox", name=label).last
        box.click()
        box.fill(option)
        self.page.get_by_role("option").filter(has_text=option).first.click()
        box.blur()
        self.settle()

    def time_field(self, label):
        """Its hours and its minutes."""
        field = self.page.get_by_test_id("stTimeInput").filter(has_text=label)
        return field.locator("visible=true").get_by_role("spinbutton")

    def set_time(self, label, text):
        parts = self.time_field(label)
        parts.first.click()
        self.page.keyboard.type(text.replace(":", ""))
        parts.last.blur()
        self.settle()
        expect(parts).to_have_text(text.split(":"))

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()
        self.settle()

    @property
    def map(self):
        return self.page.frame_locator("iframe[title*='st_folium']").first

    def chart_point(self, worker, minute):
        """Where a worker's row meets a time, in pixels of the page."""
        expect(self.page.locator(".hhc-hours span").first).to_be_visible()
        return self.page.locator(".hhc-gantt").first.evaluate(
            """(frame, [worker, minute]) => {
                const {plot, data} = frame.parentElement.chart;
                const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
                return [box.left + xaxis._offset + xaxis.l2p(minute),
                        box.top + yaxis._offset + yaxis.l2p(data.workers.indexOf(worker))];
            }""",
            [worker, minute],
        )

    def download(self, name):
        with self.page.expect_download() as pending:
            self.page.get_by_role("button", name=name).click()
        return pending.value.path().read_bytes()
