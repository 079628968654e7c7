"""The web server: how it starts, what it serves besides pages, and how it ends."""

import ipaddress
import logging
import os
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib.resources import files
from pathlib import Path

from starlette.requests import Request
from starlette.responses import FileResponse
from starlette.routing import Route

from hhc_core.dashboard import jobs, ui
from hhc_core.model.faults import InputError
from hhc_core.site_files import SITE
from hhc_core.store.database import Database, data_folder

SHELL = Path(__file__).with_name("shell.py")
PLOTLY_PATH = "/hhc-assets/plotly.min.js"


def serve(host: str, port: int | None) -> int:
    from streamlit.web.cli import main as streamlit

    Database(data_folder())  # A store that cannot be used is reported here, and not in a page.
    flags = [f"--server.address={host}", *([f"--server.port={port}"] if port else [])]
    if _is_loopback(host):
        flags += [f"--server.allowedHosts={name}" for name in (host, "127.0.0.1", "localhost")]
    else:
        flags += ["--server.allowedHosts=*", f"--browser.serverAddress={host}"]
        print(
            f"Warning: anyone who can reach {host} can read and change every day.", file=sys.stderr
        )
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    streamlit(["run", str(SITE / "app.py"), *flags], standalone_mode=False)
    return 0


def routes() -> list[Route]:
    def plotly_script(_: Request) -> FileResponse:
        script = files("plotly") / "package_data" / "plotly.min.js"
        return FileResponse(str(script), headers={"Cache-Control": "max-age=86400"})

    return [Route(PLOTLY_PATH, plotly_script)]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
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


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
