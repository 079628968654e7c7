"""A day's rows in a coordinator's words."""

import datetime
from collections.abc import Iterable, Sequence

from hhc_core.model.day import Day
from hhc_core.model.schema.cells import ANY_SKILL
from hhc_core.model.tables import Absence, Care, Constraint, Pause, Row, Shift, Site, Skill, Travel
from hhc_core.model.text.clock import DECIMALS, clock, number, span

_MOST_NAMED = 4


def counted(count: float, noun: str, plural: str = "") -> str:
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def duration_text(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02}" if hours else f"{rest} min"


def exact_duration(minutes: float) -> str:
    """Keeps fractions of a minute, so that a figure never reads as the limit that it passes."""
    minutes = round(minutes, DECIMALS)
    return counted(minutes, "minute") if minutes % 1 else duration_text(minutes)


def km_text(km: float | None) -> str:
    return "" if km is None else f"{km:.1f} km"


def signed(change: float) -> str:
    return f"{'−' if change < 0 else '+'}{number(abs(change), 1)}"


def date_text(date: datetime.date | None) -> str:
    return f"{date:%A} {date.day} {date:%B %Y}" if date else ""


def week_text(monday: datetime.date) -> str:
    """“1–7 March 2027”, or “29 March – 4 April 2027”."""
    sunday = monday + datetime.timedelta(6)
    first = f"{monday.day}–" if monday.month == sunday.month else f"{monday.day} {monday:%B} – "
    return f"{first}{sunday.day} {sunday:%B %Y}"


def short_date(date: datetime.date) -> str:
    return f"{date:%a} {date.day} {date:%b}"


def listed(names: Iterable[str], most: int | None = None) -> str:
    """“A, B and C”, or “A, B and 5 others” beyond `most`."""
    items = list(names)
    if most is not None and len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} others"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def weekdays_named(dates: Iterable[datetime.date]) -> str:
    return listed(f"{date:%A}" for date in dates)


def workers_named(day: Day, ids: Iterable[str]) -> str:
    return listed((day.worker[id_].label for id_ in ids), _MOST_NAMED)


def care_label(day: Day, care_id: str) -> str:
    """Tells a care from every other: “Insulin for Alice (C7)”."""
    care = day.care[care_id]
    patient = day.visited[care.patient]
    if care.name:
        return f"{care.name} for {patient.label} ({care.id})"
    return f"{care.id} for {patient.name}" if patient.name else care.id


def needs_text(care: Care) -> str:
    people = (" & ".join(skills) for skills in care.skills)
    return " + ".join("anyone" if person.casefold() == ANY_SKILL else person for person in people)


def windows_text(care: Care) -> str:
    return " or ".join(span(*window) for window in care.windows)


def start_text(care: Care) -> str:
    """When a care may start: “at 09:00” or “within 08:00–09:00”."""
    (opens, closes), *others = care.windows
    if opens == closes and not others:
        return f"at {clock(opens)}"
    return f"within {windows_text(care)}"


def constraint_sentence(day: Day, rule: Constraint) -> str:
    return rule_sentence(rule, [care_label(day, care) for care in rule.cares])


def rule_sentence(rule: Constraint, names: Sequence[str]) -> str:
    if rule.kind == "no_overlap":
        return f"{listed(names)} must not overlap."
    if rule.kind == "same_worker":
        return f"{listed(names)} are done by the same worker."
    if rule.kind == "different_worker":
        return f"{listed(names)} are done by different workers."
    if rule.kind == "all_or_none":
        return f"{listed(names)} are planned together, or not at all."
    if rule.kind == "sync" and rule.most == 0:
        return f"{listed(names)} start together."
    edge = "ends" if rule.kind == "after" else "starts"
    if len(names) == 2:
        return f"{names[1]} starts {_delay(rule)} {names[0]} {edge}."
    return f"Of {listed(names)}, each starts {_delay(rule)} the one before it {edge}."


def _delay(rule: Constraint) -> str:
    if rule.most is None:
        return f"at least {counted(rule.least, 'minute')} after" if rule.least else "only once"
    if rule.most == rule.least:
        return f"exactly {counted(rule.least, 'minute')} after"
    return f"{number(rule.least)} to {counted(rule.most, 'minute')} after"


def row_label(day: Day, row: Row) -> str:
    """Any row of the day, in a few words."""
    match row:
        case Care():
            return care_label(day, row.id)
        case Constraint():
            return constraint_sentence(day, row).removesuffix(".")
        case Site():
            return row.label
        case Pause():
            return f"{day.worker[row.worker].label}'s pause “{row.id}”"
        case Shift():
            return f"{day.worker[row.worker].label}'s shift {span(row.shift_start, row.shift_end)}"
        case Absence():
            return f"{day.site[row.who].label} away from {row.first_date}"
        case Skill():
            return f"the skill {row.id}"
        case Travel():
            return f"travel from {day.site[row.origin].label} to {day.site[row.destination].label}"
    return "the settings"
