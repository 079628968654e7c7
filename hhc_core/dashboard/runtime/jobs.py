"""Work that runs in the background. It outlives reloads, and stores its own result."""

import logging
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from typing import Any, TypeVar

from hhc_core.dashboard.runtime import process_pool
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.plan import Plan
from hhc_core.solving.numba_tools.cache import is_compiled
from hhc_core.solving.options import Options, Progress
from hhc_core.solving.solve import finished as finished_plan
from hhc_core.solving.solve import get_ready, needs_kernels, solve_with_drafts

Result = TypeVar("Result")

_SECONDS_TO_FINISH = 10
_POLL_SECONDS = 0.2
_log = logging.getLogger(__name__)
_lock = threading.Lock()
_cores = threading.Semaphore(os.cpu_count() or 1)
_jobs: dict[int, "Job"] = {}
_compilers: list[threading.Thread] = []


class _StoppedError(Exception):
    """Before the work began."""


@dataclass
class Job:
    title: str
    seconds: float
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)
    history: list[Progress] = field(default_factory=list)
    error: InputError | None = None
    warning: str = ""  # About a result that was stored all the same.
    result: object = None  # One that is not stored: it waits here until someone decides on it.
    keeps_its_best: bool = True  # If not, its solves are trials, and their progress is not told.
    is_waiting: bool = False
    number: int = field(default_factory=count().__next__)
    _draft: Plan | None = None

    def run(self, function: Callable[..., Result], *arguments: Any, **named: Any) -> Result:
        """In a process of its own, which gives it `on_progress` and `stop` if it takes them."""
        listeners: dict[str, Callable[[Any], None]] = {
            "progress": self._report,
            "draft": self._keep_draft,
        }
        result: Result = process_pool.call(function, arguments, named, listeners, self.stop)
        return result

    def search(self, function: Callable[..., Result], *arguments: Any, **named: Any) -> Result:
        """Like `run`, for a function that needs the compiled kernels. It waits for them."""
        while is_compiling():
            if self.stop.wait(_POLL_SECONDS):
                raise _StoppedError
        return self.run(function, *arguments, **named)

    def solve(self, day: Day, options: Options, start_from: Plan | None) -> Plan:
        self._draft, self.history = None, []
        try:
            run = self.search if needs_kernels(day, options) else self.run
            return run(solve_with_drafts, day, options, start_from)
        except process_pool.CrashError:
            if self._draft is None:
                raise
            self.error = InputError(
                Fault("The planner ended unexpectedly. Its best plan so far is kept.")
            )
            return finished_plan(day, self._draft)

    def _report(self, progress: Progress | str) -> None:
        if isinstance(progress, str):
            self.title = progress
        else:
            self.history.append(progress)

    def _keep_draft(self, draft: Plan) -> None:
        self._draft = draft


def start_compiling() -> None:
    def compile_() -> None:
        with suppress(process_pool.CrashError):  # The first solve tries again, and reports it.
            Job("", 0).run(get_ready, "auto")

    _compilers.append(threading.Thread(target=compile_, daemon=True))
    _compilers[-1].start()


def is_compiling() -> bool:
    return any(compiler.is_alive() for compiler in _compilers) and not is_compiled()


def start(day_id: int, title: str, seconds: float, work: Callable[[Job], None]) -> None:
    job = Job(title, seconds)
    with _lock:
        if running(day_id):
            raise InputError(
                Fault("This day is being worked on already. Wait for that, or stop it.")
            )
        _jobs[day_id] = job
    threading.Thread(target=_run, args=(job, work), daemon=True).start()


def running(day_id: int) -> Job | None:
    job = _jobs.get(day_id)
    return job if job and not job.done.is_set() else None


def finished(day_id: int) -> Job | None:
    job = _jobs.get(day_id)
    return job if job and job.done.is_set() else None


def finished_numbers() -> set[int]:
    return {job.number for job in list(_jobs.values()) if job.done.is_set()}


def forget_all() -> None:
    """Before data is erased or replaced, which a running job would write back."""
    with _lock:
        if any(map(running, _jobs)):
            raise InputError(Fault("A day is being planned. Wait for that, or stop it."))
        _jobs.clear()
    process_pool.end_idle()


def shut_down() -> None:
    """Running solves keep their best plan."""
    jobs = list(_jobs.values())
    for job in jobs:
        job.stop.set()
    for job in jobs:
        job.done.wait(_SECONDS_TO_FINISH if job.history else 0)
    process_pool.end_all()


def _run(job: Job, work: Callable[[Job], None]) -> None:
    try:
        if _take_a_turn(job):
            try:
                work(job)
            finally:
                _cores.release()
    except _StoppedError:
        pass
    except InputError as error:
        job.error = error
    except Exception:
        _log.exception("A job failed.")
        job.error = InputError(Fault("That failed. The day and its earlier plan are unchanged."))
    finally:
        job.done.set()


def _take_a_turn(job: Job) -> bool:
    while not _cores.acquire(timeout=_POLL_SECONDS):
        job.is_waiting = True
        if job.stop.is_set():
            return False
    job.is_waiting = False
    return True
