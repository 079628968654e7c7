"""Runs functions for the dashboard, one at a time. It ends as soon as its input closes."""

import inspect
import logging
import os
import pickle
import queue
import signal
import sys
import threading
from functools import partial
from typing import Any

from hhc_core.dashboard.runtime.logs import keep_data_out_of_logs
from hhc_core.model.faults import InputError
from hhc_core.processes import load_openblas_on_windows

_NICENESS = 10  # Pages come first.


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    keep_data_out_of_logs()
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    output = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    calls: queue.SimpleQueue[Any] = queue.SimpleQueue()
    stop = threading.Event()
    load_openblas_on_windows()
    threading.Thread(target=_listen, args=(calls, stop), daemon=True).start()

    def send(kind: str, content: object) -> None:
        output.write(pickle.dumps((kind, content)))
        output.flush()

    hooks = {
        "on_progress": partial(send, "progress"),
        "on_draft": partial(send, "draft"),
        "stop": stop,
    }
    while True:
        function, arguments, named = calls.get()
        wanted = inspect.signature(function).parameters
        try:
            send(
                "result",
                function(*arguments, **named, **{n: h for n, h in hooks.items() if n in wanted}),
            )
        except InputError as error:
            send("error", error)
        except Exception:
            logging.getLogger(__name__).exception("A job failed.")
            os._exit(1)


def _listen(calls: "queue.SimpleQueue[Any]", stop: threading.Event) -> None:
    """None asks the running call to stop."""
    try:
        with os.fdopen(os.dup(sys.stdin.fileno()), "rb") as source:
            while True:
                if (call := pickle.load(source)) is None:
                    stop.set()
                else:
                    stop.clear()
                    calls.put(call)
    finally:
        os._exit(0)


if __name__ == "__main__":
    main()
