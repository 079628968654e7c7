"""Compiles the kernels, once for all processes, or loads them from the cache.

As a script, it compiles the groups that it is given, or else all. The imports within functions are
slow, and not every caller needs them.
"""

import gc
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

import numpy as np

from hhc_core.processes import module_command, module_environment
from hhc_core.solving.numba_tools.cache import (
    ENTRY_MODULES,
    cache_folder,
    is_compiled,
    note,
    remove_old_caches,
)
from hhc_core.solving.options import Options
from hhc_core.solving.problem import Duty, Problem, Task, Unit
from hhc_core.solving.schedule.timing import idle_schedule
from hhc_core.solving.scoreboard import Scoreboard

_SECONDS_BETWEEN_NOTES = 0.5
_TRANSLATION_SHARE = 0.85  # After the last kernel is translated, LLVM still has to optimise them.


@cache
def start_compiling() -> None:
    """Each group is compiled in a process of its own, which goes on after this one has ended."""
    for group in ENTRY_MODULES:
        if not is_compiled(group) and _can_keep_notes():
            process = subprocess.Popen(
                module_command("hhc_core.solving.warm_up", group),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,  # Whoever needs the kernels tries again, and reports.
                env=module_environment(),
                start_new_session=True,
            )
            threading.Thread(target=process.wait, daemon=True).start()


def share_compiled() -> float:
    """From 0 to 1, for the search, which takes the longest."""
    with suppress(OSError, ValueError):
        return 1 if is_compiled() else float(note("search", "progress").read_text())
    return 0


@cache
def load_kernels(group: str) -> None:
    """Waits for a process that is compiling the group, or else compiles it here if need be."""
    if is_compiled(group) or not _can_keep_notes():
        _FIRST_CALLS[group]()
    else:
        from filelock import FileLock

        with FileLock(note(group, "lock")), _noting_progress(group):
            _FIRST_CALLS[group]()
            with suppress(OSError):
                note(group, "done").touch()
    remove_old_caches()


def _can_keep_notes() -> bool:
    with suppress(OSError):
        cache_folder().mkdir(parents=True, exist_ok=True)
        (cache_folder() / "writable").touch()
        return True
    return False


@contextmanager
def _noting_progress(group: str) -> Iterator[None]:
    from hhc_core.solving.numba_tools.compiler import share_translated

    over = threading.Event()

    def write_notes() -> None:
        draft = note(group, "draft")
        with suppress(OSError):
            while not over.wait(_SECONDS_BETWEEN_NOTES):
                draft.write_text(str(_TRANSLATION_SHARE * share_translated()))
                draft.replace(note(group, "progress"))

    threading.Thread(target=write_notes, daemon=True).start()
    try:
        yield
    finally:
        over.set()


def _search_once() -> None:
    from hhc_core.solving.search.run import SearchRun

    problem = _least_problem()
    board = Scoreboard(problem, idle_schedule(problem), seconds=3600)
    SearchRun(board, Options(iterations=9)).run(board.seconds)


def _price_once() -> None:
    from hhc_core.solving.exact.pricing.pricer import Pricer
    from hhc_core.solving.exact.pricing.state import EXACT, empty_labels
    from hhc_core.solving.problem.reach import Reach

    problem = _least_problem()
    Pricer(problem, Reach(problem), 0, []).routes(empty_labels(9, 1), EXACT, 0, 9, 1)


_FIRST_CALLS = {"search": _search_once, "pricing": _price_once}


def _least_problem() -> Problem:
    duty = Duty(
        id="",
        origin=0,
        destination=0,
        starts=0,
        ends=9,
        deadline=9,
        table=0,
        travel_rate=1,
        fair_share=9,
        pauses=(),
    )
    return Problem(
        tasks=(Task(id="", site=0, duration=1, windows=((0, 9),), due=9),),
        duties=(duty,),
        units=(Unit((0,), 1),),
        drives=np.ones((1, 1, 1), np.int32),
        fees=np.zeros((1, 1), np.int64),
    )


if __name__ == "__main__":
    gc.set_threshold(100_000)  # The compiler makes millions of objects, and keeps most.
    if not sys.argv[1:]:
        start_compiling()
    for name in sys.argv[1:] or ENTRY_MODULES:
        load_kernels(name)
