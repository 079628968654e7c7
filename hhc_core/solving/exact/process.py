"""Runs a job of the MIP solver in another process, the one dependable way to stop it in time."""

import atexit
import contextlib
import logging
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from hhc_core.solving.findings import Finding

_log = logging.getLogger(__name__)
_idle: list["subprocess.Popen[bytes]"] = []  # Kept, since starting one takes longer than many jobs.


class SolverProcess:
    """Starts at once, so that its imports overlap with the caller's work."""

    def __init__(self, post: Callable[[Finding], None]) -> None:
        self._post = post
        self._child = _idle_child() or _new_child()
        self._done = threading.Event()
        self._done.set()
        self._talker: threading.Thread | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None
    ) -> None:
        if self.is_busy or self._child.poll() is not None or _idle:
            self._child.kill()
            if self._talker:
                self._talker.join()
            _close(self._child)
        else:
            _idle.append(self._child)

    @property
    def is_busy(self) -> bool:
        return not self._done.is_set()

    def start(self, job: str, *arguments: Any) -> None:
        """Runs one of the functions that `child.JOBS` names."""
        self._done.clear()
        self._talker = threading.Thread(target=self._talk, args=((job, arguments),), daemon=True)
        self._talker.start()

    def wait(self, seconds: float) -> None:
        self._done.wait(seconds)

    def _talk(self, request: object) -> None:
        assert self._child.stdin
        assert self._child.stdout
        try:
            pickle.dump(request, self._child.stdin)
            self._child.stdin.flush()
            while (finding := pickle.load(self._child.stdout)) is not None:
                self._post(finding)
        except (OSError, EOFError, pickle.UnpicklingError):
            _log.debug("The solver's process has ended. What it had found is kept.")
        finally:
            self._done.set()


def _idle_child() -> "subprocess.Popen[bytes] | None":
    with contextlib.suppress(IndexError):
        if (child := _idle.pop()).poll() is None:
            return child
        _close(child)
    return None


def _new_child() -> "subprocess.Popen[bytes]":
    root = str(Path(__file__).parents[3])
    path = os.pathsep.join(filter(None, [root, os.environ.get("PYTHONPATH")]))
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "hhc_core.solving.exact.child"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
    )


def _close(child: "subprocess.Popen[bytes]") -> None:
    child.kill()
    with contextlib.suppress(OSError), child:
        pass


@atexit.register
def _close_idle() -> None:
    while _idle:
        _close(_idle.pop())
