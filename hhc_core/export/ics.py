"""Routes as an iCalendar file."""

import datetime
import hashlib
import zoneinfo
from collections.abc import Sequence
from itertools import chain, count

from icalendar import Calendar, Event

from hhc_core.export.sheets import RouteSheet, RouteSheets, SheetLine
from hhc_core.files.disk import file_stem
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.text.dates import with_weekdays


def calendar_bytes(days: Sequence[RouteSheets], warnings: list[Fault]) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//hhc-planner//EN")
    calendar.add("version", "2.0")
    names_workers = len({sheet.worker for day in days for sheet in day.sheets}) > 1
    for day in days:
        midnight = _midnight(day, warnings)
        for sheet in day.sheets:
            whose = f"{sheet.name}: " * names_workers
            for line in sheet.lines:
                if line.id or line.kind == "break":
                    calendar.add_component(_event(day, sheet, line, midnight, whose))
    return bytes(calendar.to_ical())


def calendars(
    days: Sequence[RouteSheets], warnings: list[Fault], folder: str = ""
) -> dict[str, bytes]:
    """A file for each worker who has a route."""
    files: dict[str, bytes] = {}
    taken: set[str] = set()  # Some file systems ignore letter case.
    names = {sheet.worker: file_stem(sheet.name) for day in days for sheet in day.sheets}
    for worker, name in names.items():
        stems = chain([name], (f"{name}-{number}" for number in count(1)))
        stem = next(stem for stem in stems if stem.casefold() not in taken)
        taken.add(stem.casefold())
        own = [day.of_worker(worker) for day in days]
        files[f"{folder}{stem}.ics"] = calendar_bytes(own, warnings)
    return files


def _midnight(day: RouteSheets, warnings: list[Fault]) -> datetime.datetime:
    if day.date is None:
        raise InputError(Fault("A calendar needs the day's date. Set it in the settings."))
    zone = zoneinfo.ZoneInfo(day.timezone) if day.timezone else None
    if zone is None:
        warnings.append(Fault("No time zone is set, so calendars show the reader's own."))
    return datetime.datetime.combine(day.date, datetime.time(), zone)


def _event(
    sheets: RouteSheets, sheet: RouteSheet, line: SheetLine, midnight: datetime.datetime, whose: str
) -> Event:
    """A start is a time on the clock. A duration is time that passes, whatever the clock does."""
    start = midnight + datetime.timedelta(seconds=round(60 * line.start))
    if start.tzinfo:  # UTC needs no table of clock changes, and has no hour that comes twice.
        start = start.astimezone(datetime.UTC)
    end = start + datetime.timedelta(seconds=round(60 * (line.end - line.start)))
    identity = (sheets.date, line.kind, line.id, line.place_in_team, line.number and line.site)
    if line.kind == "break":  # It has no id, and a worker has one at most.
        identity = (sheets.date, line.kind, sheet.worker, 0, "")
    details = (
        sheets.warning,
        line.window and f"Start {with_weekdays(line.window, midnight)}",
        line.company and f"With {line.company}",
        line.phone,
        line.notes,
        with_weekdays(sheet.hours, midnight),
        sheets.dateline,
    )
    event = Event()
    event.add("uid", f"{hashlib.sha256(repr(identity).encode()).hexdigest()[:32]}@hhc-planner")
    event.add("dtstamp", now := datetime.datetime.now(datetime.UTC))
    # A calendar keeps the higher number, which must be the later export even after an Undo.
    event.add("sequence", int(now.timestamp()) // 60)
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("summary", f"{whose}{line.what}" + f", {line.where}" * bool(line.number))
    event.add("description", "\n".join(filter(None, details)))
    event.add("class", "PRIVATE")
    if line.address:
        event.add("location", line.address)
    if line.position and not sheets.is_planar:
        event.add("geo", line.position)
    return event
