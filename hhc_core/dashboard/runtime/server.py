"""The web server: how it starts, what it serves besides pages, and how it ends."""

import ipaddress
import logging
import os
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import Path

import streamlit as st
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from hhc_core.dashboard import ui
from hhc_core.dashboard.runtime import jobs, sign_in
from hhc_core.dashboard.runtime.logs import keep_data_out_of_logs
from hhc_core.folders import SITE, data_folder
from hhc_core.geo.streets import library
from hhc_core.model.faults import Fault, InputError
from hhc_core.store.database import Database

SHELL = Path(__file__).parents[1] / "shell.py"
PLOTLY_PATH = "/hhc-assets/plotly.min.js"
_CACHED = {"Cache-Control": "private, max-age=86400"}
_MOST_ZOOM = 20


def serve(host: str, port: int | None) -> int:
    from streamlit.web.cli import main as streamlit

    _require_sign_in(host)
    Database(data_folder())  # A store that cannot be used is reported here, and not in a page.
    flags = [f"--server.address={host}", *([f"--server.port={port}"] if port else [])]
    names = [host, "127.0.0.1", "localhost"]
    if sign_in.secrets():
        names.append(sign_in.public_host())
        flags.append(f"--browser.serverAddress={sign_in.public_host()}")
    flags += [f"--server.allowedHosts={name}" for name in names]
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    streamlit(["run", str(SITE / "app.py"), *flags], standalone_mode=False)
    return 0


def routes() -> list[Route]:
    tile_path = f"{sign_in.TILES_PATH}/{{key}}/{{zoom:int}}/{{column:int}}/{{row:int}}.svg"
    return [Route(PLOTLY_PATH, _plotly_script), Route(tile_path, _tile)]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    _require_sign_in(st.get_option("server.address") or "every address")  # For `streamlit run`.
    keep_data_out_of_logs()
    jobs.start_compiling()
    try:
        yield
    finally:
        jobs.shut_down()


def on_error(error: Exception) -> bool:
    if isinstance(error, InputError):
        ui.faults(error)
    else:
        logging.getLogger(__name__).error("A page failed.", exc_info=error)
        ui.note("error", "Something went wrong on this page. Your days and plans are unchanged.")
    return True


def _plotly_script(_: Request) -> Response:
    return FileResponse(str(files("plotly") / "package_data" / "plotly.min.js"), headers=_CACHED)


def _tile(request: Request) -> Response:
    key, zoom, column, row = request.path_params.values()
    if not library.has(key) or zoom > _MOST_ZOOM or max(column, row) >= 2**zoom:
        return Response(status_code=404)
    return Response(
        library.tiles(key).svg(zoom, column, row), headers=_CACHED, media_type="image/svg+xml"
    )


def _require_sign_in(host: str) -> None:
    if not (sign_in.secrets() or _is_loopback(host)):
        raise InputError(
            Fault(
                f"Other machines could reach the dashboard on {host}, so it needs sign-in. "
                f"Set that up in “{sign_in.settings_file()}”, as docs/installation.md shows."
            )
        )


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
