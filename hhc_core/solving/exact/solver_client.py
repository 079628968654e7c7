"""Runs the MIP solver in another process, the one dependable way to stop it in time."""

import atexit
import contextlib
import pickle
import queue
import subprocess
import threading
from typing import IO, Any, Self, cast

from hhc_core.processes import module_command, module_environment
from hhc_core.solving.numba_tools.cache import is_compiled
from hhc_core.solving.options import Method
from hhc_core.solving.scoreboard import Scoreboard

_HANDOVER_SECONDS = 0.3  # In which the solver can still pass on its bound.


class _Child:
    def __init__(self, *flags: str) -> None:
        self.process = subprocess.Popen(
            module_command("hhc_core.solving.exact.solver_process", *flags),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=module_environment(),
        )
        self.board: Scoreboard | None = None
        self.is_idle = threading.Event()
        self.is_idle.set()
        self.outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        for work in (self._write, self._read):
            threading.Thread(target=work, daemon=True).start()

    def kill(self) -> None:
        self.board = None
        self.outbox.put(None)
        self.process.kill()
        self.process.wait()

    def _write(self) -> None:
        with contextlib.suppress(OSError), cast(IO[bytes], self.process.stdin) as pipe:
            for message in iter(self.outbox.get, None):
                pickle.dump(message, pipe)
                pipe.flush()

    def _read(self) -> None:
        """If the process dies, what it had found is kept, and the solve goes on without it."""
        with (
            contextlib.suppress(OSError, EOFError, pickle.UnpicklingError),
            cast(IO[bytes], self.process.stdout) as pipe,
        ):
            while True:
                if (finding := pickle.load(pipe)) is None:
                    self.is_idle.set()
                elif board := self.board:
                    board.post(finding)
        self.process.wait()
        self.is_idle.set()


_spares: list[_Child] = []  # Kept, since starting one takes longer than many calls.


def start_a_spare(method: Method) -> None:
    if method != "search" and not _spares:
        _spares.append(_Child(*["--pricing"] * (method != "paper" and is_compiled())))


@atexit.register
def _kill_spares() -> None:
    while _spares:
        _spares.pop().kill()


class SolverProcess:
    """Lends a solver process to one solve, and posts what it finds to that solve's scoreboard."""

    def __init__(self, board: Scoreboard) -> None:
        self._board = board
        try:
            self._child = _spares.pop()
        except IndexError:
            self._child = _Child()
        self._told_best = board.best

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.wait(0.02)  # After a proof it is about to finish, and can then be used again.
        if self.is_busy or not self._is_alive or _spares:
            self._child.kill()
        else:
            self._child.board = None
            _spares.append(self._child)

    @property
    def is_busy(self) -> bool:
        return not self._child.is_idle.is_set() and self._is_alive

    def start(self, call: str, *arguments: Any) -> None:
        """Runs a function that `solver_process.CALLS` names, and ends any call still running."""
        if self.is_busy or not self._is_alive:
            self._child.kill()
            self._child = _Child()
        board, seconds = self._board, self._board.remaining
        self._child.board, self._told_best = board, board.best
        self._child.is_idle.clear()
        seconds = max(seconds / 2, seconds - _HANDOVER_SECONDS)
        self._child.outbox.put((call, board.problem, self._told_best, seconds, arguments))

    def share_best(self) -> None:
        if self.is_busy and (best := self._board.best) is not self._told_best:
            self._told_best = best
            self._child.outbox.put(best)

    def wait(self, seconds: float) -> None:
        self._child.is_idle.wait(seconds)

    @property
    def _is_alive(self) -> bool:
        return self._child.process.poll() is None
