"""The solver's process. It ends as soon as its input closes, so it never outlives its parent."""

import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

from hhc_core.solving.exact.stages import solve_paper_ilp

JOBS: dict[str, Callable[..., None]] = {"paper": solve_paper_ilp}


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C means.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A solver that prints must not garble them.
    requests: queue.SimpleQueue[Any] = queue.SimpleQueue()

    def listen() -> None:
        try:
            with os.fdopen(os.dup(sys.stdin.fileno()), "rb") as source:
                while True:
                    requests.put(pickle.load(source))
        finally:
            os._exit(0)

    def post(finding: object) -> None:
        pickle.dump(finding, answers)
        answers.flush()

    threading.Thread(target=listen, daemon=True).start()
    while True:
        job, arguments = requests.get()
        JOBS[job](post, *arguments)
        post(None)


if __name__ == "__main__":
    main()
