"""Planned hours and pay, for the payroll. Pay is private, so no other document holds it."""

import datetime
from collections.abc import Iterator, Mapping

from hhc_core.export.week.sheets import WeekSheets, WorkerWeek
from hhc_core.files.csv_text import write_csv
from hhc_core.geo.legs import travel_of
from hhc_core.model.day import Day
from hhc_core.model.itinerary import Itinerary, itineraries
from hhc_core.model.mileage import Mileage
from hhc_core.model.plan import Plan
from hhc_core.model.text.clock import clock, number
from hhc_core.model.text.sentences import duration_text, listed
from hhc_core.model.week.clock_change import minutes_between
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.model.working_day import WorkingDay, working_days

_HOURS = (
    "work_hours", "care_hours", "travel_hours", "waiting_hours", "unpaid_break_hours", "paid_hours",
)  # fmt: skip
_SUMMED = ("visits", *_HOURS, "km", "commute_km", "pay", "day_cost", "mileage", "total")
_MONEY = ("pay", "day_cost", "mileage", "unworked_pay", "total")
_HEADERS = (
    "worker", "worker_name", "row", "date", "work_start", "work_end", "visits", *_HOURS,
    "contract_hours", "unworked_hours", "km", "commute_km", "hourly_pay", *_MONEY, "currency",
    "revision", "warning",
)  # fmt: skip

_Row = dict[str, str | float | None]  # None is a figure that is not known.


def payroll_bytes(week: Week, plan: WeekPlan, sheets: WeekSheets) -> bytes:
    """For each worker of `sheets`, a row for each date worked and then one for the week."""
    days: dict[str, list[_Row]] = {}
    for date, planned in week.as_planned(plan).items():
        for worker, row in _day_rows(date, *planned):
            days.setdefault(worker, []).append(row)
    table: list[tuple[str, ...]] = [_HEADERS]
    unplanned = listed(f"{date:%A}" for date in sheets.dates if date not in sheets.days)
    gap = f"There is no plan for {unplanned}." if unplanned else ""
    for own in sheets.workers:
        worked = days.get(own.worker, [])
        for row in (*worked, _week_row(week, own, worked, gap)):
            warning = " ".join(filter(None, (sheets.warning, str(row.get("warning", "")))))
            who = {"worker": own.worker, "worker_name": own.name}
            table.append(_cells(row | who | {"revision": sheets.revision, "warning": warning}))
    return write_csv(table)


def _day_rows(date: datetime.date, day: Day, plan: Plan) -> Iterator[tuple[str, _Row]]:
    travel, mileage = travel_of(day, plan), Mileage(day, plan)
    routes = {route.worker.id: route for route in itineraries(day, plan, travel)}
    for worker, own in working_days(day, plan, travel).items():
        minutes = own.work, own.care_minutes, own.drive_minutes, own.waiting, own.unpaid_break
        at_work, commuting = _kilometres(routes[worker], mileage)
        row: _Row = {
            "row": "day",
            "date": str(date),
            "work_start": clock(own.begins),
            "work_end": clock(own.ends),
            "visits": own.visits,
            **{name: part / 60 for name, part in zip(_HOURS, (*minutes, own.paid), strict=True)},
            "km": own.kilometres or at_work,
            "commute_km": commuting,
            "hourly_pay": own.worker.hourly_pay,
            "pay": own.pay,
            "day_cost": own.worker.day_cost,
            "mileage": own.mileage,
            "total": own.money,
            "currency": day.settings.currency,
            "warning": _repeated_hour(day, date, own),
        }
        yield worker, row


def _kilometres(route: Itinerary, mileage: Mileage) -> tuple[float | None, float | None]:
    """Inside the working day, and outside it."""
    places = (index for index, step in enumerate(route.steps) if step.kind == "drive")
    drives = dict(zip(places, mileage.of_drives(route), strict=True))
    if None in drives.values():
        return None, None
    inside = sum(km or 0 for index, km in drives.items() if index in route.working)
    return inside, sum(km or 0 for index, km in drives.items() if index not in route.working)


def _repeated_hour(day: Day, date: datetime.date, own: WorkingDay) -> str:
    extra = round(minutes_between(day.settings, date, own.begins, own.ends) - own.span)
    told = f"The clocks go back, so this day lasts {duration_text(extra)} longer than is counted."
    return told if extra > 0 else ""


def _week_row(week: Week, own: WorkerWeek, days: list[_Row], warning: str) -> _Row:
    def total(name: str) -> float:
        return sum(float(day[name] or 0) for day in days)

    worker = week.standing.worker.get(own.worker)  # One date may have a worker of its own.
    unworked = max(0, own.contract_minutes / 60 - total("paid_hours"))
    unworked_pay = unworked * worker.hourly_pay if worker else 0
    return {
        "row": "week",
        "date": str(week.monday),
        **{name: None if any(d[name] is None for d in days) else total(name) for name in _SUMMED},
        "contract_hours": own.contract_minutes / 60,
        "unworked_hours": unworked,
        "hourly_pay": worker.hourly_pay if worker else None,
        "unworked_pay": unworked_pay,
        "total": total("total") + unworked_pay,
        "currency": week.standing.settings.currency,
        "warning": " ".join(filter(None, (warning, *(str(day["warning"]) for day in days)))),
    }


def _cells(row: Mapping[str, str | float | None]) -> tuple[str, ...]:
    def cell(name: str) -> str:
        if (value := row.get(name)) is None or isinstance(value, str):
            return value or ""
        return f"{value:.2f}" if name in _MONEY else number(value)

    return tuple(map(cell, _HEADERS))
