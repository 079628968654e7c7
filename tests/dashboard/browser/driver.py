"""A dashboard on loopback, and a coordinator's gestures in it."""

import os
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress

from playwright.sync_api import expect

from hhc_core.store.store import Store

expect.set_options(timeout=30_000)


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
        page.set_default_timeout(30_000)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.route(lambda address: not address.startswith((url, *other_origins)), self._block)

    def _block(self, route):
        self.outside.append(route.request.url)
        route.abort()

    def open(self, day, page, plan=None):
        day_id = self.store.create("Test day", day, "Made")
        if plan:
            self.store.keep_plan(day_id, "Planned", day, plan)
        self.page.goto(f"{self.url}/{page}?day={day_id}")
        self.sees("Test day")
        self.settle()

    @property
    def stored(self):
        return self.store.load(int(self.page.url.rpartition("day=")[2]))

    def settle(self):
        self.page.wait_for_timeout(300)
        expect(self.page.get_by_test_id("stApp")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )

    def until(self, condition):
        for _ in range(300):
            if condition():
                return self.settle()
            self.page.wait_for_timeout(100)
        raise AssertionError("The dashboard never got there.")

    def go(self, name):
        self.page.get_by_role("link", name=name, exact=True).first.click()
        self.settle()

    def press(self, name):
        self.page.get_by_role("button", name=name).locator("visible=true").first.click()
        self.settle()

    def unfold(self, title):
        """A page that is still loading moves under the pointer, so it clicks until this is open."""
        part = self.page.locator("details").filter(has_text=title)

        def is_open():
            if part.get_attribute("open") is None:
                part.locator("summary").click()
            self.page.wait_for_timeout(700)
            return part.get_attribute("open") is not None

        assert any(is_open() for _ in range(5))

    def tab(self, name):
        self.page.get_by_test_id("stButtonGroup").get_by_text(name, exact=True).click()
        self.settle()

    def fill(self, label, text):
        self.settle()
        self.page.get_by_label(label, exact=True).fill(text)

    def pick(self, label, option):
        box = self.page.get_by_role("combobox", name=label).last
        box.click()
        box.fill(option)
        self.page.get_by_role("option").filter(has_text=option).first.click()
        box.blur()
        self.settle()

    def set_time(self, label, text):
        """A page that reruns between two keys drops one, so it types until the field agrees."""
        field = self.page.get_by_test_id("stTimeInput").filter(has_text=label)
        parts = field.locator("visible=true").get_by_role("spinbutton")

        def is_set():
            for index, digits in enumerate(text.split(":")):
                parts.nth(index).click()
                self.page.keyboard.type(digits, delay=60)
            parts.last.blur()
            self.settle()
            return ":".join(part.strip() for part in parts.all_inner_texts()) == text

        assert any(is_set() for _ in range(5))

    def sees(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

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
