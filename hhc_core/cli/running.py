"""A solve as the commands run it: its options, its progress, and Ctrl-C."""

import signal
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from hhc_core.cli.console import say
from hhc_core.files.disk import check_writable
from hhc_core.model.day import Day
from hhc_core.model.text.figures import summary_text
from hhc_core.solving.numba_tools.cache import is_compiled
from hhc_core.solving.options import Options, Progress
from hhc_core.solving.warm_up import share_compiled, start_compiling

_SECONDS_BETWEEN_LINES = 2


def search_options(arguments: Namespace, seconds: float, **more: Any) -> Options:
    """`seconds` is the time limit where none is given."""
    if arguments.out:
        check_writable(arguments.out)  # Before the solve, whose plan would be lost.
    limit = seconds if arguments.time_limit is None else arguments.time_limit
    options = Options(
        time_limit=limit, seed=arguments.seed, iterations=arguments.iterations, **more
    )
    if options.method != "paper":
        start_compiling()
    return options


@contextmanager
def stoppable(options: Options) -> Iterator[threading.Event]:
    """The first Ctrl-C keeps the best plan so far, and a second gives up."""
    stop, over = threading.Event(), threading.Event()
    if options.method != "paper" and not is_compiled():
        threading.Thread(target=_compilation_lines, args=(over,), daemon=True).start()

    def on_interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, usual)
        stop.set()

    usual = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        over.set()
        signal.signal(signal.SIGINT, usual)


def _compilation_lines(over: threading.Event) -> None:
    while not over.wait(_SECONDS_BETWEEN_LINES) and not is_compiled():
        say(f"Compiling the search, the first time only: {share_compiled():.0%}")


def progress_lines(day: Day) -> Callable[[Progress], None]:
    last = 0.0

    def show(progress: Progress) -> None:
        nonlocal last
        if progress.seconds >= last + _SECONDS_BETWEEN_LINES:
            last = progress.seconds
            so_far = progress.figures
            takes = f", {summary_text(so_far, day.settings.currency)}" if so_far else ""
            say(f"{progress.seconds:4.0f} s: {progress.left_out} left out{takes}")

    return show
