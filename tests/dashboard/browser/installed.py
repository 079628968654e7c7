"""Opens the sample in an installed `hhc serve`, and plans it. `scripts/try-wheel` runs this."""

import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.dashboard.browser import chromium
from tests.dashboard.browser.driver import Desk, running_dashboard

if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as name,
        running_dashboard(Path(name), program=sys.argv[1:]) as url,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(
            executable_path=chromium.find(playwright), args=chromium.FLAGS
        )
        desk = Desk(browser.new_page(), url, Path(name))
        desk.page.goto(url)
        desk.page.get_by_role("button", name="Plan this day").click()
        desk.page.get_by_role("button", name="Plan the day").click()
        expect(desk.page.get_by_text("14 of 14")).to_be_visible(timeout=300_000)  # It compiles.
        desk.page.goto(f"{url}/sheets")
        assert desk.download("All, as a zip").startswith(b"PK")
        assert (desk.errors, desk.outside) == ([], [])
        print("The installed dashboard planned and exported the sample day.")
