"""The solver's process. It ends as soon as its input closes, so it never outlives its parent."""

import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

from hhc_core.processes import load_openblas_on_windows
from hhc_core.solving.exact.ilp.paper_method import solve_paper_ilp
from hhc_core.solving.exact.prover import Prover
from hhc_core.solving.exact.routes.recombination import recombine
from hhc_core.solving.schedule import Schedule


def _prove(prover: Prover) -> None:
    from hhc_core.solving.exact.proof import prove  # Slow to import.

    prove(prover)


CALLS: dict[str, Callable[..., None]] = {
    "paper": solve_paper_ilp,
    "prove": _prove,
    "recombine": recombine,
}


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent decides what Ctrl-C means.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # A solver that prints must not garble them.
    requests: queue.SimpleQueue[tuple[str, Prover, tuple[Any, ...]]] = queue.SimpleQueue()

    def post(finding: object) -> None:
        pickle.dump(finding, answers)
        answers.flush()

    def listen() -> None:
        try:
            with os.fdopen(os.dup(sys.stdin.fileno()), "rb") as source:
                provers: list[Prover] = []
                while True:
                    match pickle.load(source):
                        case Schedule() as better:
                            provers[0].learn(better)
                        case (call, problem, best, seconds, arguments):
                            provers[:] = [Prover(problem, best, seconds, post)]
                            requests.put((call, provers[0], arguments))
        finally:
            os._exit(0)

    load_openblas_on_windows()
    threading.Thread(target=listen, daemon=True).start()
    if "--pricing" in sys.argv:
        from hhc_core.solving.warm_up import load_kernels

        load_kernels("pricing")
    while True:
        call, prover, arguments = requests.get()
        CALLS[call](prover, *arguments)
        post(None)


if __name__ == "__main__":
    main()
