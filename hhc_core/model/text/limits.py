"""The limits on a working day, in a coordinator's words."""

from hhc_core.model.tables import Settings, Worker
from hhc_core.model.text.sentences import counted, exact_duration

LIMITS = ("max_visits", "max_span", "max_work")  # Columns of a worker, and fields of a duty.


def limits_of(worker: Worker) -> list[str]:
    return [limit for limit in LIMITS if getattr(worker, limit) is not None]


def limit_text(worker: Worker, limit: str) -> str:
    """Follows the worker's name: “may work 6 h 00 at most”."""
    most = getattr(worker, limit)
    if limit == "max_visits":
        return f"may make {counted(most, 'visit')} at most"
    if limit == "max_span":
        return f"may have a day of {exact_duration(most)} at most"
    return f"may work {exact_duration(most)} at most"


def break_text(settings: Settings) -> str:
    assert settings.break_after is not None
    length, after = exact_duration(settings.break_minutes), exact_duration(settings.break_after)
    return f"A break of {length} is due after {after} of work."
