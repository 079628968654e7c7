"""Routes as an iCalendar file."""

import datetime
import hashlib
import zoneinfo

from icalendar import Calendar, Event

from hhc_core.export.sheets import RouteSheet, RouteSheets, SheetLine
from hhc_core.model.faults import Fault, InputError


def calendar_bytes(sheets: RouteSheets, warnings: list[Fault]) -> bytes:
    if sheets.date is None:
        raise InputError(Fault("A calendar needs the day's date. Set it in the settings."))
    zone = zoneinfo.ZoneInfo(sheets.timezone) if sheets.timezone else None
    if zone is None:
        warnings.append(Fault("The day has no time zone, so calendars show the reader's own."))
    midnight = datetime.datetime.combine(sheets.date, datetime.time(), zone)
    calendar = Calendar()
    calendar.add("prodid", "-//hhc-planner//EN")
    calendar.add("version", "2.0")
    for sheet in sheets.sheets:
        for line in sheet.lines:
            if line.id or line.kind == "break":
                calendar.add_component(_event(sheets, sheet, line, midnight))
    year = sheets.date.year
    calendar.add_missing_timezones(datetime.date(year - 1, 1, 1), datetime.date(year + 2, 1, 1))
    return bytes(calendar.to_ical())


def _event(
    sheets: RouteSheets, sheet: RouteSheet, line: SheetLine, midnight: datetime.datetime
) -> Event:
    """A start is a time on the clock. A duration is time that passes, whatever the clock does."""
    start = midnight + datetime.timedelta(seconds=round(60 * line.start))
    length = datetime.timedelta(seconds=round(60 * (line.end - line.start)))
    end = start.astimezone(datetime.UTC) + length if midnight.tzinfo else start + length
    identity = (sheets.date, line.kind, line.id, line.place_in_team, line.number and line.site)
    if line.kind == "break":  # It has no id, and a worker has one at most.
        identity = (sheets.date, line.kind, sheet.worker, 0, "")
    whose = f"{sheet.name}: " * (len(sheets.sheets) > 1)
    details = (
        sheets.warning,
        line.window and f"Start {line.window}",
        line.company and f"With {line.company}",
        line.phone,
        line.notes,
        sheet.hours,
        sheets.dateline,
    )
    event = Event()
    event.add("uid", f"{hashlib.sha256(repr(identity).encode()).hexdigest()[:32]}@hhc-planner")
    event.add("dtstamp", now := datetime.datetime.now(datetime.UTC))
    # A calendar keeps the higher number, which must be the later export even after an Undo.
    event.add("sequence", int(now.timestamp()) // 60)
    event.add("dtstart", _unambiguous(start, midnight.tzinfo))
    event.add("dtend", _unambiguous(end, midnight.tzinfo))
    event.add("summary", f"{whose}{line.what}" + f", {line.where}" * bool(line.number))
    event.add("description", "\n".join(filter(None, details)))
    event.add("class", "PRIVATE")
    if line.address:
        event.add("location", line.address)
    if line.position and not sheets.is_planar:
        event.add("geo", line.position)
    return event


def _unambiguous(moment: datetime.datetime, zone: datetime.tzinfo | None) -> datetime.datetime:
    """A local time cannot name the second pass of an hour that is repeated, so that is in UTC."""
    if zone is None:
        return moment
    local = moment.astimezone(datetime.UTC).astimezone(zone)
    return local.astimezone(datetime.UTC) if local.fold else local
