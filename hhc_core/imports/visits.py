"""From the rows of a visit list to visits.

A row has occasions (dates or weekdays), each occasion has slots (parts of the day, or times), and
each slot is a visit. Rows that describe one visit by a team are joined last.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from hhc_core.imports import values
from hhc_core.imports.conventions import Conventions
from hhc_core.imports.meanings import CARE_TERMS, MOVABLE_TERMS, PART_MEANINGS, PART_NAMES
from hhc_core.imports.records import ImportReport, Record, Values, only_date
from hhc_core.model.schema.cells import ANY_SKILL, Needs
from hhc_core.model.tables import Care
from hhc_core.model.text.clock import DECIMALS, clock, end_after, exact_clock, number, span
from hhc_core.model.text.sentences import counted
from hhc_core.model.text.vocabulary import (
    PARTS_OF_DAY,
    SETS_OF_WEEKDAYS,
    folded,
    folded_words,
    means,
    same_name,
)

_BETWEEN_NAMES = re.compile(r"[+&;\n]|(?<!\b[Nn])/|\s(?:and|et|und|och)\s")
_TIMES_PEOPLE = re.compile(r"(.+?)\s*[*x×]\s*([1-4])|([1-4])\s*[*x×]\s*(.+)", re.IGNORECASE)
_MOST_PEOPLE = 6
_SHORTEST_BARE = 5  # Minutes, where no unit is named.


@dataclass(frozen=True)
class ListedVisit:
    record: Record
    patient: Values
    care: Values


@dataclass(frozen=True, kw_only=True)
class _VisitInCell:
    """What one cell says. The rest comes from the row's own columns."""

    time: str = ""
    part: int | None = None
    duration: str = ""
    people: int = 0


def read_visits(
    records: Iterable[Record], conventions: Conventions, report: ImportReport
) -> list[ListedVisit]:
    visits: list[ListedVisit] = []
    for record in records:
        try:
            patient = record.person("patient", report)
            occasions = record.occasions()
            movable = _movable(record, [when for when, _ in occasions], report)
            cares = [
                when | movable | _care(record, slot, conventions, report)
                for when, cell in occasions
                for slot in _slots(record, cell)
            ]
        except ValueError as error:
            report.refuse(record, error)
            continue
        if not cares:
            report.skipped.append(record.fault("It has no visit on any day."))
        visits += [ListedVisit(record, patient, care) for care in cares]
    starts = [visit.care["latest_start"] for visit in visits]
    if (
        starts
        and max(starts) < 14 * 60
        and (early := min(visits, key=lambda v: v.care["latest_start"])).care["latest_start"]
        < 5 * 60
    ):
        message = "It is read as in the night, and no visit as in the afternoon. Is “PM” missing?"
        report.warnings.append(early.record.fault(message))
    return _with_teams_joined(visits, report)


def _movable(record: Record, occasions: list[Values], report: ImportReport) -> Values:
    """Where it is unclear how many of its days a visit needs, it gets them all."""
    found = record.terms(Care, MOVABLE_TERMS, report)
    if any(map(only_date, occasions)):
        return {"times_a_week": None}
    times = found.pop("times_a_week", None)
    days = sum(len(when["weekdays"]) or 7 for when in occasions)
    if times and times < days and len(occasions) == 1:
        return found | {"times_a_week": times}
    if times and times != days:
        cause = "is more than its days" if times > days else "cannot choose among unlike days"
        message = f"{counted(times, 'time')} a week {cause}. It gets a visit on each."
        report.warnings.append(record.fault(message))
    is_told = (
        times or record.has_column("times_a_week") or folded(record["repeats"]) in SETS_OF_WEEKDAYS
    )
    return found | {"times_a_week": None} if is_told else found


def _slots(record: Record, day_cell: str) -> Iterator[_VisitInCell]:
    parts = [(n, record[m]) for n, m in enumerate(PART_MEANINGS) if record.has_column(m)]
    if parts:
        for part, cell in parts:
            if not values.is_blank(cell):
                yield replace(_slot(record, cell, is_length=not record["duration"]), part=part)
    elif day_cell and not means("yes", day_cell):
        has_time = any(record[meaning] for meaning in ("start", "earliest", "window"))
        yield from (_slot(record, text, is_length=has_time) for text in values.several(day_cell))
    elif len(times := values.several(record.time("start"))) > 1:
        yield from (_VisitInCell(time=time) for time in times)
    else:
        yield _VisitInCell()


def _slot(record: Record, cell: str, *, is_length: bool) -> _VisitInCell:
    """`45*2` is 45 minutes for two people."""
    people = 0
    if match := _TIMES_PEOPLE.fullmatch(cell):
        cell, people = match[1] or match[4], int(match[2] or match[3])
    if means("yes", cell) and not cell.isdecimal():
        return _VisitInCell(people=people)
    if record["duration"] and cell in ("1", "2", "3", "4"):
        return _VisitInCell(people=int(cell) if cell != "1" else people)
    is_minutes = bool(re.fullmatch(r"[1-9]\d{0,2}\s*(min\w*)?", cell))
    is_time = bool(re.search(r"\d\s*[-–]\s*\d|[ap]m", cell)) or not (is_length or is_minutes)
    return (
        _VisitInCell(time=cell, people=people)
        if is_time
        else _VisitInCell(duration=cell, people=people)
    )


def _care(
    record: Record, slot: _VisitInCell, conventions: Conventions, report: ImportReport
) -> Values:
    time, part = slot.time or record.time("start"), slot.part
    has_window = any(record[meaning] for meaning in ("earliest", "latest", "window"))
    if is_only_a_wish := not (time or has_window or part is not None):
        time = "" if values.is_blank(wish := record["preferred_start"]) else wish
    if folded(time) in PARTS_OF_DAY:
        time, part = "", PARTS_OF_DAY[folded(time)]
    start, end = values.span_of(time) if time else (None, None)
    if start is not None and end is None and record.time("end") and not slot.time:
        end = values.end_of(start, record.time("end"))
    length = slot.duration or record["duration"]
    if not length and (start is None or end is None):
        raise ValueError("It has no duration, and no start and end.")
    duration = values.cell_of(Care, "duration", length or number((end or 0) - (start or 0)))
    if duration < _SHORTEST_BARE and re.fullmatch(r"[\d.,]+", length):
        raise ValueError(f"“{length}” may be hours. Name the unit, in the cell or in the header.")
    if duration >= 5 * 60 and ":" in slot.duration:
        raise ValueError(f"“{slot.duration}” may be a time or a duration. Give minutes.")
    if has_window:
        opens, closes = _given_window(record)
    elif start is not None and end is not None and end - start > duration + 1:
        report.warnings.append(
            record.fault(
                "It is shorter than from its start to its end, so it may lie anywhere between."
            )
        )
        opens, closes, start = start, end - duration, None
    elif start is not None:
        before, after = (
            values.cell_of(Care, "max_late", record[side]) if record[side] else conventions.window
            for side in ("before", "after")
        )
        opens, closes = max(0, start - before), start + after
    else:
        opens, closes = conventions.parts[_part(record) if part is None else part]
    care = {
        "skills": _needs(record, slot.people),
        "duration": duration,
        "earliest_start": round(opens, DECIMALS),
        "latest_start": values.cell_of(Care, "latest_start", exact_clock(closes)),
        "active": True,
    }
    care |= _details(record, part) | _current(record, None if is_only_a_wish else start)
    return care | _terms(record, care, report)


def closing_at_its_end(care: Values) -> Values:
    """A list gives the latest start. A care that must end in its window holds the latest end."""
    return {"latest_start": round(care["latest_start"] + care["duration"], DECIMALS)}


def _terms(record: Record, care: Values, report: ImportReport) -> Values:
    found = record.terms(Care, CARE_TERMS, report)
    opens, closes = care["earliest_start"], care["latest_start"]
    if (wish := found.pop("preferred_start", None)) is not None:
        if end_after(opens, wish) <= closes:
            found["preferred_start"] = end_after(opens, wish)
        else:
            message = f"The preferred start {clock(wish)} is outside {span(opens, closes)}"
            report.warnings.append(record.fault(f"{message}, and is not used for that visit."))
    # Only a window that is given as such can be meant to hold the whole care.
    if found.get("ends_in_window") and not (record["window"] or record["latest"]):
        found |= closing_at_its_end(care)
    return found


def _given_window(record: Record) -> tuple[float, float]:
    if record["window"]:
        opens, closes = values.span_of(record["window"])
        return opens, opens if closes is None else closes
    opens = values.time_of(record.time("earliest") or record.time("start"))
    return opens, values.end_of(opens, record.time("latest") or record.time("end"))


def _part(record: Record) -> int:
    """A visit with no time may be called “Morning call”."""
    named = {
        PARTS_OF_DAY[w] for w in folded_words(record["care"]) if w in PARTS_OF_DAY and len(w) > 2
    }
    if len(named) != 1:
        raise ValueError("It has no time, window or part of the day.")
    return named.pop()


def _needs(record: Record, people: int) -> Needs:
    text = " & ".join(re.sub("[,;]", "&", cell) for cell in record.cells.get("skills", ()))
    needs: Needs = values.cell_of(Care, "skills", text or ANY_SKILL)
    if count := re.sub(r"[.,]0+$", "", record["people"]):
        if not (count.isdecimal() and 1 <= int(count) <= _MOST_PEOPLE):
            raise ValueError(f"Expected 1 to {_MOST_PEOPLE} people, but found “{count[:60]}”.")
        people = people or int(count)
    if not (values.is_blank(double := record["double"]) or means("no", double)):
        if not (means("yes", double) or double == "2"):
            raise ValueError(f"Expected yes or no for two people, but found “{double[:60]}”.")
        people = max(2, people)
    people = max(people, len(_names(record, "worker")), len(_names(record, "assigned")))
    return (
        needs * people
        if len(needs) == 1 and people
        else needs + ((ANY_SKILL,),) * (people - len(needs))
    )


def _details(record: Record, part: int | None) -> Values:
    named_part = "" if part is None else PART_NAMES[part]
    texts = {
        "name": record["care"] or named_part,
        "notes": "\n".join(record.cells.get("notes", ())),
        "priority": record["priority"],
        "worker": " + ".join(_names(record, "assigned")),
    }
    return {name: values.cell_of(Care, name, text) for name, text in texts.items() if text}


def _current(record: Record, start: float | None) -> Values:
    names = _names(record, "worker") or _names(record, "worker_id")
    has_both = names and start is not None
    return {
        "current_worker": names if has_both else (),
        "current_start": start if has_both else None,
    }


def _names(record: Record, meaning: str) -> tuple[str, ...]:
    """A comma is part of a name such as “Smith, Jo”."""
    parts = (
        part.strip()
        for cell in record.cells.get(meaning, ())
        for part in _BETWEEN_NAMES.split(cell)
    )
    return tuple(p for p in parts if p == "NA" or not (values.is_blank(p) or means("wanted", p)))


def _with_teams_joined(visits: list[ListedVisit], report: ImportReport) -> list[ListedVisit]:
    """Rows that are alike are one visit where they share an id, or name different workers."""
    joined: list[ListedVisit] = []
    places: dict[object, int] = {}
    pairs: dict[object, object] = {}
    for visit in visits:
        care, pair = visit.care, visit.record["pair"]
        when = tuple(care[name] for name in ("weekdays", "first_date", "last_date"))
        timing = tuple(care[name] for name in ("duration", "earliest_start", "latest_start"))
        who = visit.patient.get("id") or same_name(visit.patient["name"])
        key = (who, when, timing, folded(pair) or same_name(care.get("name", "")))
        if pair and pairs.setdefault((pair, when), key) != key:
            message = (
                f"It shares the id “{pair}” with a row that differs, and is a visit of its own."
            )
            report.warnings.append(visit.record.fault(message))
        first = joined[places[key]].care if key in places else None
        if first and (pair or _are_colleagues(first, care)):
            joined[places[key]] = replace(joined[places[key]], care=_team(first, care))
        else:
            places[key] = len(joined)
            joined.append(visit)
    return joined


def _are_colleagues(first: Values, second: Values) -> bool:
    crews = first["current_worker"], second["current_worker"]
    return all(crews) and set(crews[0]).isdisjoint(crews[1])


def _team(first: Values, second: Values) -> Values:
    """Where each row already asks for the whole team, the rows do not add up."""
    crew = tuple(dict.fromkeys(first["current_worker"] + second["current_worker"]))
    is_counted = len(second["skills"]) > 1 and len(crew) <= len(first["skills"])
    skills = first["skills"] if is_counted else first["skills"] + second["skills"]
    notes = "\n".join(dict.fromkeys(filter(None, (first.get("notes"), second.get("notes")))))
    team = {"skills": skills, "current_worker": crew} | ({"notes": notes} if notes else {})
    start = first["current_start"] if first["current_worker"] else second["current_start"]
    return second | first | team | {"current_start": start}
