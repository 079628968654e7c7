"""Requests to an agency's own servers."""

import ssl
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from typing import Any

import httpx

from hhc_core.model.faults import Fault, InputError

TIMEOUT_SECONDS = 30.0


@contextmanager
def answer(server: str, url: str, query: Mapping[str, str]) -> Iterator[tuple[int, Any]]:
    """The status and the JSON. A body of the wrong shape fails in the caller's block, clearly."""
    try:
        reply = _client().get(url, params=query, timeout=TIMEOUT_SECONDS)
    except httpx.TimeoutException:  # The errors hold the address asked for, so they are dropped.
        raise refusal(server, f"did not answer within {TIMEOUT_SECONDS:g} s") from None
    except (httpx.HTTPError, httpx.InvalidURL):
        raise refusal(server, "cannot be reached") from None
    if reply.status_code == httpx.codes.TOO_MANY_REQUESTS:
        raise refusal(server, "asks for fewer requests. Try again later")
    try:
        yield reply.status_code, reply.json()
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError):
        raise refusal(server, f"gave no usable answer (status {reply.status_code})") from None


def refusal(server: str, cause: str) -> InputError:
    return InputError(Fault(f"The {server} server {cause}."))


@cache
def _client() -> httpx.Client:
    """It follows no redirect, and uses no proxy: the data goes only where it was told to."""
    agent = f"hhc-planner/{version('hhc-planner')}"
    return httpx.Client(
        headers={"User-Agent": agent}, trust_env=False, verify=ssl.create_default_context()
    )
