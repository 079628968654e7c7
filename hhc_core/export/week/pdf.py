"""A week as PDF. One template sets whichever of its sections it is given."""

import datetime
from typing import Any

from hhc_core.export.pdf import line_texts, typeset
from hhc_core.export.sheets import RouteSheet
from hhc_core.export.week.patients import PatientWeek
from hhc_core.export.week.sheets import WeekSheets, WorkerWeek
from hhc_core.model.faults import Fault
from hhc_core.model.text.clock import clock, span
from hhc_core.model.text.dates import with_weekdays
from hhc_core.model.text.sentences import counted, duration_text

SUMMARY_HEADERS = ("Day", "Set off", "Working day", "Break", "Visits", "Work")
_PATIENTS_A_PART = 4


def week_pdf(
    sheets: WeekSheets, paper: str, warnings: list[Fault], *, sections: tuple[str, ...]
) -> bytes:
    parts = [{section: part} for section in sections for part in _parts(sheets, section)]
    return typeset(
        "week", parts or [{"office": ["Nobody has a week to print."]}], sheets, paper, warnings
    )


def summary_rows(sheets: WeekSheets, own: WorkerWeek) -> list[tuple[str, ...]]:
    """A worker's week at a glance: a row for each date, and then the totals."""

    def row(date: datetime.date) -> tuple[str, ...]:
        sheet = own.days.get(date)
        if not (sheet and sheet.working_day):
            return _day_name(date), "", _instead_of_work(sheets, own, date), "", "", ""
        times = (
            clock(next(line.start for line in sheet.lines if line.kind == "leave")),
            span(*sheet.working_day),
            ", ".join(line.time for line in sheet.lines if line.kind == "break"),
        )
        figures = str(_visits(sheet)), duration_text(sheet.work)
        return _day_name(date), *(with_weekdays(time, date) for time in times), *figures

    visits = str(sum(map(_visits, own.days.values())))
    return [*map(row, sheets.dates), ("The week", "", "", "", visits, duration_text(own.work))]


def patient_days(sheets: WeekSheets, own: PatientWeek) -> list[dict[str, Any]]:
    """Every date, so that one without a visit is seen to have none."""

    def remark(date: datetime.date) -> str:
        if date not in sheets.days:
            return "Not planned yet" if date in sheets.dates else "The rest is on next week's sheet"
        return "" if date in own.visits else "No visit"

    return [
        {
            "weekday": f"{date:%A}",
            "date": f"{date.day} {date:%B}",
            "visits": own.visits.get(date, ()),
            "remark": remark(date),
        }
        for date in sorted({*sheets.dates, *own.visits})
    ]


def _day_name(date: datetime.date) -> str:
    return f"{date:%A} {date.day} {date:%B}"


def _visits(sheet: RouteSheet) -> int:
    return sum(line.kind == "care" for line in sheet.lines)


def _instead_of_work(sheets: WeekSheets, own: WorkerWeek, date: datetime.date) -> str:
    return "Away" if date in own.away else "Off" if date in sheets.days else "No plan"


def _worker(sheets: WeekSheets, own: WorkerWeek) -> dict[str, Any]:
    def day(date: datetime.date, sheet: RouteSheet) -> dict[str, Any]:
        lines = [line_texts(line) for line in sheet.lines]
        for line in lines:
            line |= {name: with_weekdays(line[name], date) for name in ("time", "window")}
        return {
            "title": _day_name(date),
            "totals": sheet.totals,
            "code": sheet.code,
            "lines": lines,
        }

    return {
        "name": own.name,
        "code": own.code,
        "colour": own.colour,
        "headers": SUMMARY_HEADERS,
        "summary": summary_rows(sheets, own),
        "contract": duration_text(own.contract_minutes) if own.contract_minutes else "",
        "days": [day(date, sheet) for date, sheet in own.days.items()],
    }


def _rota(sheets: WeekSheets) -> dict[str, Any]:
    def cell(own: WorkerWeek, date: datetime.date) -> dict[str, str]:
        if (sheet := own.days.get(date)) and sheet.working_day:
            times = with_weekdays(span(*sheet.working_day), date)
            return {"times": times, "work": duration_text(sheet.work)}
        return {"instead": _instead_of_work(sheets, own, date)}

    def at_work(date: datetime.date) -> str:
        return str(sum(bool(own.days[date].work) for own in sheets.workers if date in own.days))

    left_out = [len(sheets.days[d].left_out) if d in sheets.days else 0 for d in sheets.dates]
    return {
        "dates": [f"{date:%a} {date.day}" for date in sheets.dates],
        "rows": [
            {
                "name": own.name,
                "code": own.code,
                "colour": own.colour,
                "days": [cell(own, date) for date in sheets.dates],
                "work": duration_text(own.work) if own.work else "",
                "contract": duration_text(own.contract_minutes) if own.contract_minutes else "",
            }
            for own in sheets.workers
        ],
        "at_work": [at_work(date) for date in sheets.dates],
        "work": duration_text(sum(own.work for own in sheets.workers)),
        "left_out": [counted(count, "visit") if count else "" for count in left_out],
    }


def _parts(sheets: WeekSheets, section: str) -> list[object]:
    """Each is a few pages long."""
    match section:
        case "rota":
            return [_rota(sheets)]
        case "worker":
            return [_worker(sheets, own) for own in sheets.workers]
        case "patients":
            weeks = [
                {"name": own.name, "address": own.address, "days": patient_days(sheets, own)}
                for own in sheets.patients
            ]
            firsts = range(0, len(weeks), _PATIENTS_A_PART)
            return [weeks[first : first + _PATIENTS_A_PART] for first in firsts]
    return [sheets.for_the_office] if sheets.for_the_office else []
