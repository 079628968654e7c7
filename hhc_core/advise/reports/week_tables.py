"""A week's figures in a coordinator's words."""

import datetime
from collections.abc import Callable, Sequence
from statistics import fmean

from hhc_core.advise.reports.fortnight import FORTNIGHT_DAYS
from hhc_core.advise.reports.hours import against
from hhc_core.advise.reports.week import PatientFigures, WeekFigures, WorkerFigures
from hhc_core.model.text.clock import number
from hhc_core.model.text.figures import money_text, totals
from hhc_core.model.text.sentences import duration_text, listed

Table = tuple[list[str], list[list[str]]]  # The headers and the rows.
_MOST_NAMED = 6


def headline(figures: WeekFigures) -> dict[str, str]:
    """The figures of the whole week, by their labels."""
    whole, days = figures.totals, list(figures.totals.days.values())
    found = {"Visits": str(whole.planned)}
    found |= totals(days, figures.currency, unworked_pay=whole.shortfall_pay)
    found["Travel"] = duration_text(sum(day.travel for day in days))
    if any(own.contract for own in figures.workers):
        found["Contract, unworked"] = duration_text(sum(whole.shortfall.values()))
    if figures.patients:
        found["Faces a patient"] = f"{fmean(len(own.faces) for own in figures.patients):.1f}"
    if (mean := figures.fortnight.swedish_mean) and figures.fortnight.days == FORTNIGHT_DAYS:
        found["Faces in 14 days, as in Sweden"] = f"{mean:.1f}"
    if spreads := [spread for own in figures.patients for spread in own.spreads]:
        found["A visit's time varies by"] = duration_text(fmean(spreads))
    return found


def comparison_table(theirs: WeekFigures, ours: WeekFigures) -> Table:
    before, after = (
        headline(figures) | {"Rules broken": str(len(figures.broken))} for figures in (theirs, ours)
    )
    rows = [[label, before.get(label, ""), after.get(label, "")] for label in after | before]
    return ["", "Your rota", "This plan"], rows


def workers_table(figures: WeekFigures, dates: Sequence[datetime.date]) -> Table:
    def work_on(date: datetime.date) -> Callable[[WorkerFigures], str]:
        return lambda own: duration_text(own.days[date].work) if date in own.days else ""

    def in_week(own: WorkerFigures) -> str:
        most = own.worker.max_week_hours
        return against(own.work, None if most is None else 60 * most)

    workers = figures.workers
    columns: dict[str, Callable[[WorkerFigures], str]] = {"Worker": lambda own: own.worker.label}
    columns |= {f"{date:%a}": work_on(date) for date in dates}
    columns["Days"] = lambda own: against(len(own.days), own.worker.max_days, number)
    columns["Work"] = in_week
    if any(round(own.work - own.paid) for own in workers):
        columns["Paid hours"] = lambda own: duration_text(own.paid)
    if any(own.contract for own in workers):
        columns["Contract"] = lambda own: duration_text(own.contract) if own.contract else ""
        columns["Against it"] = _against_contract
    if figures.totals.money:
        columns["Pay and mileage"] = lambda own: money_text(own.money, figures.currency)
    return list(columns), [[cell(own) for cell in columns.values()] for own in workers]


def patients_table(figures: WeekFigures) -> Table:
    columns: dict[str, Callable[[PatientFigures], str]] = {
        "Patient": lambda own: own.patient.label,
        "Visits": lambda own: str(own.visits),
        "Faces": lambda own: str(len(own.faces)),
    }
    if (days := figures.fortnight.days) > len(figures.totals.days):
        columns[f"Faces in {days} days"] = lambda own: str(own.fortnight_faces)
    columns["Times vary by up to"] = lambda own: (
        duration_text(max(own.spreads)) if own.spreads else ""
    )
    columns["Who"] = lambda own: listed(own.faces, _MOST_NAMED)
    return list(columns), [[cell(own) for cell in columns.values()] for own in figures.patients]


def _against_contract(own: WorkerFigures) -> str:
    if not own.contract:
        return ""
    over = round(own.paid - own.contract)
    return f"{duration_text(abs(over))} {'over' if over > 0 else 'unworked'}" if over else "Met"
