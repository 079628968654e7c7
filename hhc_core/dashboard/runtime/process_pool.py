"""Processes that do the heavy work, so that a crash in one takes nothing else with it."""

import contextlib
import pickle
import subprocess
import threading
from collections.abc import Callable, Mapping
from typing import IO, Any, cast

from hhc_core.processes import module_command, module_environment


class CrashError(RuntimeError):
    pass


class _Process:
    def __init__(self) -> None:
        self.process = subprocess.Popen(
            module_command("hhc_core.dashboard.runtime.job_process"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=module_environment(),
        )
        self._input = cast(IO[bytes], self.process.stdin)
        self._output = cast(IO[bytes], self.process.stdout)

    def send(self, message: object) -> None:
        self._input.write(pickle.dumps(message))
        self._input.flush()

    def receive(self) -> Any:
        return pickle.load(self._output)

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        for pipe in (self._input, self._output):
            with contextlib.suppress(OSError):
                pipe.close()


_lock = threading.Lock()
_idle: list[_Process] = []  # Kept, since starting one takes over a second.
_busy: list[_Process] = []


def call(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    named: Mapping[str, Any],
    listeners: Mapping[str, Callable[[Any], None]],
    stop: threading.Event,
) -> Any:
    """Raises the function's InputError, or CrashError. A stop is passed on at the next report."""
    with _lock:
        while _idle and _idle[-1].process.poll() is not None:
            _idle.pop().end()
        _busy.append(process := _idle.pop() if _idle else _Process())
    try:
        process.send((function, arguments, named))
        kind, content = process.receive()
        while kind not in ("result", "error"):
            listeners[kind](content)
            if stop.is_set():
                process.send(None)
            kind, content = process.receive()
    except (OSError, EOFError, ValueError, pickle.UnpicklingError) as error:
        process.end()
        raise CrashError from error
    else:
        _idle.append(process)
    finally:
        _busy.remove(process)
    if kind == "error":
        raise content
    return content


def end_idle() -> None:
    """With them goes whatever they hold in memory."""
    with _lock:
        while _idle:
            _idle.pop().end()


def end_all() -> None:
    end_idle()
    for process in list(_busy):
        process.process.kill()
