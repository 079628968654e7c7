"""Each working day beside its limits, for the office. It holds pay, so it is on no sheet."""

from collections.abc import Callable, Collection

from hhc_core.model.day import Day
from hhc_core.model.itinerary import EPSILON
from hhc_core.model.text.clock import number, span
from hhc_core.model.text.figures import money_text
from hhc_core.model.text.sentences import duration_text
from hhc_core.model.working_day import WorkingDay


def hours_table(day: Day, worked: Collection[WorkingDay]) -> tuple[list[str], list[list[str]]]:
    """The headers, and a row for each worker."""
    settings = day.settings
    columns: dict[str, Callable[[WorkingDay], str]] = {
        "Worker": lambda own: own.worker.label,
        "Working day": lambda own: span(own.begins, own.ends),
        "First to last": lambda own: against(own.span, own.worker.max_span),
        "Work": lambda own: against(own.work, own.worker.max_work),
        "Longest without a break": lambda own: against(_unbroken(own), settings.break_after),
        "Visits": lambda own: against(own.visits, own.worker.max_visits, number),
        "Waiting": lambda own: duration_text(own.waiting),
    }
    if any(own.money for own in worked):
        columns["Paid hours"] = lambda own: duration_text(own.paid)
        columns["Pay and mileage"] = lambda own: money_text(own.money, settings.currency)
    return list(columns), [[cell(own) for cell in columns.values()] for own in worked]


def _unbroken(worked: WorkingDay) -> float:
    return max(ends - begins for stretch in worked.stretches for begins, ends in stretch.parts)


def against(value: float, limit: float | None, text: Callable[[float], str] = duration_text) -> str:
    if limit is None:
        return text(value)
    return f"{text(value)} of {text(limit)}" + " !" * (value > limit + EPSILON)
