"""Solves that run in the background. They outlive reloads, and store their plan."""

import logging
import subprocess
import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass, field

from hhc_core.model.faults import Fault, InputError
from hhc_core.solving.options import Progress

_SECONDS_TO_FINISH = 10
_log = logging.getLogger(__name__)
_lock = threading.Lock()
_jobs: dict[int, "Job"] = {}
_compilers: list["subprocess.Popen[bytes]"] = []


@dataclass
class Job:
    title: str
    seconds: float
    stop: threading.Event = field(default_factory=threading.Event)
    done: threading.Event = field(default_factory=threading.Event)
    history: list[Progress] = field(default_factory=list)
    error: InputError | None = None

    def report(self, progress: Progress) -> None:
        self.history.append(progress)


def start_compiling() -> None:
    """In a process of its own, since the compiler would hold Python's lock against the pages."""
    _compilers.append(subprocess.Popen([sys.executable, "-m", "hhc_core.solving.warm_up"]))


def is_compiling() -> bool:
    return any(compiler.poll() is None for compiler in _compilers)


def wait_for_compiler() -> None:
    for compiler in _compilers:
        compiler.wait()


def start(day_id: int, title: str, seconds: float, work: Callable[[Job], None]) -> None:
    job = Job(title, seconds)
    with _lock:
        if running(day_id):
            raise InputError(Fault("This day is being planned already. Wait for that, or stop it."))
        _jobs[day_id] = job
    threading.Thread(target=_run, args=(job, work), daemon=True).start()


def running(day_id: int) -> Job | None:
    job = _jobs.get(day_id)
    return job if job and not job.done.is_set() else None


def finished(day_id: int) -> Job | None:
    job = _jobs.get(day_id)
    return job if job and job.done.is_set() else None


def shut_down() -> None:
    """Running solves keep their best plan."""
    jobs = list(_jobs.values())
    for job in jobs:
        job.stop.set()
    for compiler in _compilers:
        compiler.kill()
    for job in jobs:
        job.done.wait(_SECONDS_TO_FINISH if job.history else 0)


def _run(job: Job, work: Callable[[Job], None]) -> None:
    try:
        while is_compiling():
            if job.stop.wait(0.1):
                return
        work(job)
    except InputError as error:
        job.error = error
    except Exception:
        _log.exception("A solve failed.")
        job.error = InputError(
            Fault("Planning failed. The day and its earlier plan are unchanged.")
        )
    finally:
        job.done.set()
