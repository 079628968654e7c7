import os

import pytest
from playwright.sync_api import sync_playwright

from tests.dashboard.browser import chromium
from tests.dashboard.browser.driver import Desk, running_dashboard


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        if (path := chromium.find(playwright)) is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)("No Chromium was found.")
        yield playwright.chromium.launch(executable_path=path, args=chromium.FLAGS)


@pytest.fixture(scope="session")
def dashboard(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dashboard")
    with running_dashboard(folder) as url:
        yield url, folder


@pytest.fixture
def desk(browser, dashboard, tmp_path):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        desk = Desk(context.new_page(), *dashboard)
        yield desk
        desk.page.screenshot(path=tmp_path / "last.png")
        assert desk.outside == []
        assert desk.errors == []
        assert desk.page.get_by_text("Something went wrong").count() == 0
