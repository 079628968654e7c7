"""Finds a Chromium. As a script, it fails where there is none."""

import os
import shutil
import sys
from pathlib import Path

from playwright.sync_api import sync_playwright

FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find(playwright):
    names = (os.environ.get("HHC_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    found = [*filter(None, map(shutil.which, names)), playwright.chromium.executable_path]
    return next((path for path in found if Path(path).exists()), None)


if __name__ == "__main__":
    with sync_playwright() as running:
        sys.exit(find(running) is None)
