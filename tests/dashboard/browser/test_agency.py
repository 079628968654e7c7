"""Several coordinators, their sign-in, and their data."""

import io
import os
import subprocess
import sys
import zipfile
from dataclasses import replace

import pytest
from oidc_provider_mock import User, run_server_in_thread
from playwright.sync_api import expect

import hhc_core as hhc
from hhc_core.model.editing.edits import change_row, delete_row
from tests.dashboard.browser.driver import Desk, free_port, running_dashboard
from tests.days import QUICK, ROOT, sample

DAY = sample("small_day")
USERS = {
    "ann": ("ann@example.org", True),
    "unverified": ("ann@example.org", False),
    "eve": ("eve@example.org", True),
}
SETTINGS = """allowed_emails = ["Ann@example.org"]
[auth]
redirect_uri = "http://127.0.0.1:{port}/oauth2callback"
cookie_secret = "{secret}"
client_id = "planner"
client_secret = "test"
server_metadata_url = "{provider}/.well-known/openid-configuration"
"""


def test_only_listed_and_verified_people_get_pages_and_downloads(browser, tmp_path):
    users = [
        User(sub=sub, claims={"email": email, "email_verified": ok})
        for sub, (email, ok) in USERS.items()
    ]
    with run_server_in_thread(user_claims=users) as provider:
        port, origin = free_port(), f"http://localhost:{provider.server_port}"
        (tmp_path / "sign-in.toml").write_text(
            SETTINGS.format(port=port, provider=origin, secret="s" * 40)
        )
        with running_dashboard(tmp_path, port) as url:
            desks = {
                sub: Desk(browser.new_context().new_page(), url, tmp_path, origin) for sub in USERS
            }
            day_id = desks["ann"].store.create("Private day", DAY, "Made")
            for sub, desk in desks.items():
                desk.page.goto(f"{url}/edit?day={day_id}")
                expect(desk.page.get_by_role("button", name="Sign in")).to_be_visible()
                assert "Private day" not in desk.page.content()
                desk.page.get_by_role("button", name="Sign in").click()
                desk.page.get_by_role("button", name=sub, exact=True).click()
                desk.sees("Sign out")
                desk.page.goto(f"{url}/edit?day={day_id}")
                desk.sees("Private day" if sub == "ann" else "is not on the list")
            ann = desks["ann"]
            ann.fill("Name", "New")
            ann.press("Add the patient")
            ann.until(lambda: ann.store.history(day_id)[0].author == "ann@example.org")
            with ann.page.expect_download() as pending:
                ann.page.get_by_role("button", name="Download as a workbook").click()
            with browser.new_context() as stranger:
                contexts = [*(desk.page.context for desk in desks.values()), stranger]
                assert [c.request.get(pending.value.url).status for c in contexts] == [
                    200,
                    401,
                    401,
                    401,
                ]
            for context in contexts[:-1]:
                context.close()


@pytest.mark.parametrize(
    "command",
    [
        ["hhc_core", "serve", "--host", "0.0.0.0"],
        ["streamlit", "run", "app.py", "--server.address=0.0.0.0"],
    ],
)
def test_no_other_address_is_served_without_sign_in(command):
    env = os.environ | {
        "STREAMLIT_SERVER_HEADLESS": "true",
        "STREAMLIT_SERVER_PORT": str(free_port()),
    }
    ended = subprocess.run(
        [sys.executable, "-m", *command], cwd=ROOT, env=env, capture_output=True, timeout=120
    )
    assert (ended.returncode != 0, b"needs sign-in" in ended.stderr) == (True, True)


def test_a_clash_on_one_row_is_shown_and_other_rows_do_not_matter(desk):
    desk.open(DAY, "edit")
    day_id, patient = desk.stored.entry.id, DAY.patient["P3"]
    desk.pick("Open a patient", patient.name)
    desk.fill("Phone", "111")
    desk.store.edit(day_id, "Theirs", lambda day: delete_row(day, "patients", day.patient["P1"]))
    desk.press("Save")
    desk.until(lambda: desk.stored.day.patient["P3"].phone == "111")
    desk.fill("Phone", "222")
    theirs = replace(patient, phone="333")
    desk.store.edit(
        day_id, "Theirs", lambda day: change_row(day, "patients", day.patient["P3"], theirs)
    )
    desk.map.locator(".leaflet-container").click(position={"x": 120, "y": 150})
    desk.sees("This has changed since you opened it")
    desk.press("Save")
    desk.sees("(phone 111 → 333). Yours was not saved:")
    desk.sees("phone 111 → 222.")
    assert (desk.stored.day.patient["P3"], "P1" in desk.stored.day.patient) == (theirs, False)


def test_export_back_up_erase_and_restore(desk):
    day = replace(
        DAY,
        patients=(
            replace(DAY.patients[0], id="P1", name="Only Here", address="Own", lat=47.41),
            *DAY.patients[1:],
        ),
    )
    desk.open(day, "sheets", hhc.solve(day, QUICK))
    day_id = desk.stored.entry.id
    assert desk.download("Route sheets (PDF)").startswith(b"%PDF")
    assert "overview.pdf" in zipfile.ZipFile(io.BytesIO(desk.download("All, as a zip"))).namelist()
    desk.go("Data")
    backup = desk.download("Download a backup")
    desk.pick("Choose every entry", "Only Here")
    desk.press("Erase…")
    desk.press("Erase for good")
    desk.sees("Erased from 2 revisions.")
    assert "P1" not in desk.store.load(day_id).day.patient
    desk.page.locator("input[type=file]").set_input_files(
        {"name": "b.sqlite", "mimeType": "", "buffer": backup}
    )
    desk.press("Restore…")
    desk.press("Restore for good")
    desk.sees("The old store is kept")
    assert desk.store.load(day_id).day == day
