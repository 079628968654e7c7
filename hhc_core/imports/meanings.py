"""What a column can mean, and which headers say so."""

import tomllib
from functools import lru_cache
from importlib.resources import files

from hhc_core.model.text.amounts import without_money_unit
from hhc_core.model.text.dates import WEEKDAY_NAMES, date_readings
from hhc_core.model.text.vocabulary import (
    MINUTES_IN,
    PARTS_OF_DAY,
    WEEKDAYS,
    folded,
    spellings,
    without_unit,
)

_DATA = tomllib.loads(files(__package__).joinpath("headers.toml").read_text(encoding="utf-8"))
_HEADERS: dict[str, str] = spellings(
    (meaning, words) for meaning, (_, words) in _DATA["meanings"].items()
)
_QUALIFIERS = spellings(_DATA["qualifiers"].items())

PART_NAMES = ("Morning", "Lunch", "Tea", "Bed")
WEEKDAY_MEANINGS = tuple(f"weekday{day}" for day in range(7))
PART_MEANINGS = tuple(f"part{part}" for part in range(len(PART_NAMES)))
LABELS: dict[str, str] = {
    **{meaning: label for meaning, (label, _) in _DATA["meanings"].items()},
    **{
        meaning: f"Weekday: {name}"
        for meaning, name in zip(WEEKDAY_MEANINGS, WEEKDAY_NAMES, strict=True)
    },
    **{
        meaning: f"Part of the day: {name}"
        for meaning, name in zip(PART_MEANINGS, PART_NAMES, strict=True)
    },
    "dated": "The date in the header",
}
# These may be spread over several columns.
REPEATABLE = ("address", "notes", "skills", "worker", "dated", *WEEKDAY_MEANINGS)

_PERSON = (
    "first_name",
    "last_name",
    "address",
    "house_number",
    "postcode",
    "town",
    "lat",
    "lon",
    "phone",
)
_WHEN = ("start", "end", "when", "first_date", "last_date", "repeats", "dated", *WEEKDAY_MEANINGS)
_STATE = ("status", "active")
# Each of these fills the worker's or the care's column of the same name.
WORKER_TERMS = (
    *("hourly_pay", "day_cost", "cost_per_km", "commute_is_work", "waiting_is_paid"),
    *("max_work", "max_span", "max_visits", "contract_hours", "max_week_hours", "max_days"),
)
CARE_TERMS = ("preferred_start", "skip_cost", "ends_in_window", "late_after_each_window")
MOVABLE_TERMS = ("times_a_week", "min_days_apart")
_MONEY = ("hourly_pay", "day_cost", "cost_per_km", "skip_cost")
MEANINGS_OF = {
    "visits": (
        *("patient", "patient_id", *_PERSON, "care", "skills", "people", "double", "pair"),
        *("duration", "earliest", "latest", "window", "before", "after", *_WHEN, *PART_MEANINGS),
        *("worker", "worker_id", "assigned", "priority", "notes", *_STATE, "cancelled"),
        *CARE_TERMS,
        *MOVABLE_TERMS,
    ),
    "staff": (
        *("worker", "worker_id", *_PERSON, "skills", "transport", "pause", *_WHEN, *_STATE),
        *WORKER_TERMS,
    ),
    "patients": ("patient", "patient_id", *_PERSON, "notes", *_STATE),
}


@lru_cache(maxsize=5000)
def meaning_of(header: str) -> str:
    """Only a whole header counts: “Actual start” is not a start."""
    if len(header) > 60:
        return ""
    whole, (name, unit) = folded(header), without_unit(header)
    if meaning := _plain_meaning(whole) or (_plain_meaning(name) if unit else ""):
        return meaning
    if (meaning := _plain_meaning(without_money_unit(header))) in _MONEY:
        return meaning
    for qualifier, about in _QUALIFIERS.items():
        for rest in {name.removeprefix(qualifier), name.removesuffix(qualifier)} - {name}:
            if meaning := _plain_meaning(rest):
                is_whose = about != "any" and meaning in ("name", "id")
                return f"{about}{'_id' * (meaning == 'id')}" if is_whose else meaning
        if unit and name == qualifier:
            return "duration"
    return "dated" if any(date_readings(header.strip())) else ""


def unit_of(header: str) -> float | None:
    """The minutes in the unit that a header names."""
    whole = folded(header)
    named = (unit for word, unit in MINUTES_IN.items() if len(word) > 3 and whole.endswith(word))
    return MINUTES_IN.get(whole) or without_unit(header)[1] or next(named, None)


def _plain_meaning(name: str) -> str:
    if name in _HEADERS:
        return _HEADERS[name]
    if name in WEEKDAYS:
        return WEEKDAY_MEANINGS[WEEKDAYS[name]]
    if name in PARTS_OF_DAY:
        return PART_MEANINGS[PARTS_OF_DAY[name]]
    return "duration" if name in MINUTES_IN and len(name) > 2 else ""
