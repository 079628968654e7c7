"""Who gets in: Streamlit's OpenID Connect, and a list of verified e-mail addresses."""

import getpass
import json
import os
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from streamlit.web.server.starlette import starlette_auth_routes as auth_routes

from hhc_core.dashboard import ui
from hhc_core.folders import data_folder
from hhc_core.model.faults import Fault, InputError

TILES_PATH = "/hhc-tiles"
_PRIVATE_PATHS = ("/media/", "/_stcore/upload_file/", f"{TILES_PATH}/")
_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_SHORTEST_SECRET = 32


def settings_file() -> Path:
    return Path(os.environ.get("HHC_SIGN_IN") or data_folder() / "sign-in.toml")


@cache
def secrets() -> dict[str, Any]:
    """Empty where there is no sign-in. It is read once, so removing the file opens no door."""
    is_set_up = os.environ.get("HHC_SIGN_IN") or settings_file().exists()
    return {"auth": _read()["auth"]} if is_set_up else {}


def public_host() -> str:
    return urlsplit(secrets()["auth"]["redirect_uri"]).hostname or ""


def admits(user: Mapping[str, Any]) -> bool:
    """The list is read each time, so taking someone off it works at once."""
    is_verified = user.get("is_logged_in") is True and user.get("email_verified") in (True, "true")
    with suppress(InputError):
        allowed = {email.strip().lower() for email in _read()["allowed_emails"]}
        email = str(user.get("email", ""))
        return is_verified and email.isascii() and email.lower() in allowed
    return False


def author() -> str:
    """Raises InputError for someone who may not be here."""
    if not secrets():
        with suppress(KeyError, OSError):
            return getpass.getuser()
        return ""
    if not admits(st.user):
        raise InputError(Fault("You are not signed in. Reload the page."))
    return str(st.user["email"])


def gate() -> bool:
    """Whether the page may be drawn. Otherwise it draws the way in."""
    if not secrets():
        return True
    if admits(st.user):
        with st.container(key="signed-in"):
            st.button("Sign out", on_click=st.logout, type="tertiary", icon=":material/logout:")
        return True
    with st.container(border=True, width=520):
        ui.title("Home care planner")
        if st.user.get("is_logged_in"):
            email = st.user.get("email") or "This account"
            ui.note("error", f"{email} is not on the list of coordinators, or is not verified.")
            st.button("Sign out", on_click=st.logout)
        else:
            st.button("Sign in", on_click=st.login, type="primary")
    return False


class Guard:
    """Streamlit serves downloads to anyone who has the link."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_private = scope["type"] == "http" and any(
            path in scope["path"] for path in _PRIVATE_PATHS
        )
        if is_private and secrets() and not admits(_user_of(Request(scope))):
            await PlainTextResponse("Sign in first.", 401)(scope, receive, send)
        else:
            await self._app(scope, receive, send)


def _user_of(request: Request) -> Mapping[str, Any]:
    # Streamlit has no public way to read its signed cookie. A browser test guards this one.
    cookie = auth_routes._get_cookie_value_from_request(request, "_streamlit_user")
    return json.loads(cookie) if cookie else {}


def _read() -> dict[str, Any]:
    path = settings_file()
    try:
        settings = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except (OSError, ValueError) as error:
        raise InputError(
            Fault(f"The sign-in settings cannot be read: {error}.", str(path))
        ) from error
    auth, emails = settings.get("auth"), settings.get("allowed_emails")
    auth = auth if isinstance(auth, dict) else {}
    faults = [
        f"[auth] needs {key}."
        for key in _KEYS
        if not (auth.get(key) and isinstance(auth[key], str))
    ]
    if not faults and len(auth["cookie_secret"]) < _SHORTEST_SECRET:
        faults.append(f"cookie_secret needs {_SHORTEST_SECRET} or more random characters.")
    if not (
        isinstance(emails, list) and emails and all(isinstance(e, str) and "@" in e for e in emails)
    ):
        faults.append("allowed_emails, above [auth], must list one or more e-mail addresses.")
    if faults:
        raise InputError(*(Fault(fault, str(path)) for fault in faults))
    return settings
