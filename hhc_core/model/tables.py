"""The tables of a day: one frozen class for the rows of each."""

import datetime
from dataclasses import dataclass
from typing import Any

from hhc_core.model.schema import cells
from hhc_core.model.schema.columns import column, columns_of
from hhc_core.model.text.clock import DECIMALS, end_after

SITE_TABLES = ("patients", "places", "workers")  # A worker's id also names their home.
CONSTRAINT_KINDS = (
    "sync",
    "gap",
    "after",
    "no_overlap",
    "same_worker",
    "different_worker",
    "all_or_none",
)
TIMED_KINDS = CONSTRAINT_KINDS[:3]
PRIORITIES = (1, 2, 3)
TRANSPORTS = ("car", "bike", "walk")

_TEXT = cells.Text()
_NOTES = cells.Text(long=True)
_NAMES = cells.Names()
_CLOCK = cells.Clock()
_DATE = cells.Date()
_FLAG = cells.Flag()
_MINUTES = cells.Minutes()
_DURATION = cells.Minutes(low=1)
_WEIGHT = cells.Number()
_WEEK_HOURS = cells.Number(0, 168)
_MONEY = cells.Money()
_PLANAR = cells.Number(-1e5, 1e5, decimals=7)


@dataclass(frozen=True, kw_only=True, slots=True)
class Row:
    # The user's own columns, as (header, text): kept, written back, and otherwise ignored.
    extra: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Site(Row):
    """Somewhere to go."""

    id: str = column(_TEXT, "Id", "Unique across patients, places and workers.")
    name: str = column(_TEXT, "Name", "Shown in place of the id.", "")
    address: str = column(
        _TEXT, "Address", "Printed, and looked up where there is no position.", ""
    )
    lat: float | None = column(cells.Number(-90, 90, 7), "Latitude", "Degrees north.", None)
    lon: float | None = column(cells.Number(-180, 180, 7), "Longitude", "Degrees east.", None)
    x: float | None = column(_PLANAR, "x", "Planar position, in minutes of travel.", None)
    y: float | None = column(_PLANAR, "y", "Planar position, in minutes of travel.", None)
    found_as: str = column(
        cells.Choice(("exact", "street")),
        "Found as",
        "How the position came from the address. Blank where it was given.",
        "",
        group="kept",
    )

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def position(self) -> tuple[float, float] | None:
        """North and east: (lat, lon) or (y, x)."""
        for north, east in ((self.lat, self.lon), (self.y, self.x)):
            if north is not None and east is not None:
                return north, east
        return None


@dataclass(frozen=True, kw_only=True)
class Place(Site):
    """An office or a laboratory."""


@dataclass(frozen=True, kw_only=True)
class Patient(Site):
    """Someone who is visited."""

    phone: str = column(_TEXT, "Phone", "Printed on route sheets.", "")
    notes: str = column(_NOTES, "Notes", "Printed on route sheets.", "")
    usual_workers: tuple[str, ...] = column(
        _NAMES, "Usual workers", "If any are named, others cost more.", (), refers_to=("workers",)
    )
    banned_workers: tuple[str, ...] = column(
        _NAMES, "Banned workers", "Never sent to this patient.", (), refers_to=("workers",)
    )


@dataclass(frozen=True, kw_only=True)
class Worker(Site):
    """A member of staff. The position is their home."""

    skills: tuple[str, ...] = column(
        _NAMES, "Skills", "What this worker is qualified for.", (), refers_to=("skills",)
    )
    phone: str = column(_TEXT, "Phone", "Shown in call lists.", "")
    shift_start: float = column(_CLOCK, "Shift start", "The earliest time to set off.")
    shift_end: float = column(
        cells.Clock(may_be_unlimited=True),
        "Shift end",
        "The time to be back by.",
        not_before="shift_start",
    )
    start_place: str = column(_TEXT, "Starts at", "Blank is home.", "", refers_to=SITE_TABLES)
    end_place: str = column(_TEXT, "Ends at", "Blank is the start.", "", refers_to=SITE_TABLES)
    transport: str = column(cells.Choice(TRANSPORTS), "Transport", "Sets the travel times.", "car")
    travel_cost: float = column(_WEIGHT, "Travel cost", "The cost of a minute of travel.", 1)
    max_overtime: float = column(
        cells.Minutes(may_be_unlimited=True), "Overtime allowed", "Minutes after the shift.", 0
    )
    commute_is_work: bool = column(
        _FLAG,
        "Commute is work",
        "If not, the first and last drives are outside the shift.",
        True,
        since=3,
    )
    waiting_is_paid: bool = column(_FLAG, "Waiting is paid", "Between two visits.", True, since=3)
    max_work: float | None = column(
        _DURATION,
        "Most minutes of work",
        "In a day, without pauses. Blank is no limit.",
        None,
        since=3,
    )
    max_span: float | None = column(
        _DURATION, "Longest day (minutes)", "From first to last. Blank is no limit.", None, since=3
    )
    max_visits: float | None = column(
        cells.Number(decimals=0), "Most visits", "In a day. Blank is no limit.", None, since=3
    )
    hourly_pay: float = column(_MONEY, "Hourly pay", "Money for an hour of paid time.", 0, since=3)
    day_cost: float = column(
        _MONEY, "Cost of a day", "Money for each day worked at all.", 0, since=3
    )
    cost_per_km: float = column(
        _MONEY,
        "Mileage (per km)",
        "Money for a kilometre within the working day, where known.",
        0,
        since=3,
    )
    contract_hours: float = column(
        _WEEK_HOURS, "Contract hours", "Hours a week that are paid in any case.", 0, since=3
    )
    max_week_hours: float | None = column(
        _WEEK_HOURS, "Most hours a week", "Hours of work. Blank is no limit.", None, since=3
    )
    max_days: float | None = column(
        cells.Number(0, 7, 0), "Most days a week", "Blank is no limit.", None, since=3
    )
    active: bool = column(_FLAG, "On duty", "A worker who is off has no cares or pauses.", True)

    @property
    def origin(self) -> str:
        return self.start_place or self.id

    @property
    def destination(self) -> str:
        return self.end_place or self.origin


@dataclass(frozen=True, kw_only=True)
class Skill(Row):
    """A qualification that includes others."""

    id: str = column(_TEXT, "Skill", "Letter case does not matter.")
    covers: tuple[str, ...] = column(
        _NAMES, "Also covers", "Includes what those cover in turn.", (), refers_to=("skills",)
    )


@dataclass(frozen=True, kw_only=True)
class Recurring(Row):
    """A row that, in a standing week, holds on some dates only."""

    weekdays: tuple[int, ...] = column(
        cells.Weekdays(), "Weekdays", "Blank is every day.", (), group="week"
    )
    repeats: str = column(
        cells.Choice(("weekly", "fortnightly")),
        "Repeats",
        "Fortnights count from the first date.",
        "weekly",
        group="week",
    )
    first_date: datetime.date | None = column(
        _DATE, "First date", "Blank is always.", None, group="week"
    )
    last_date: datetime.date | None = column(
        _DATE, "Last date", "Blank is for ever.", None, group="week"
    )
    except_dates: tuple[datetime.date, ...] = column(
        cells.Dates(), "Except on", "Dates on which it does not hold.", (), group="week"
    )

    @property
    def only_date(self) -> datetime.date | None:
        return self.first_date if self.first_date == self.last_date else None


def _continues(table: str) -> Any:
    meaning = "An earlier row whose id this one has in each day."
    return column(_TEXT, "Continues", meaning, "", refers_to=(table,), group="week")


@dataclass(frozen=True, kw_only=True)
class Care(Recurring):
    """One visit to a patient, by one person or by a team that starts together."""

    id: str = column(_TEXT, "Id", "Unique among the cares.")
    patient: str = column(
        _TEXT,
        "Patient or place",
        "Who is visited, or a place such as a laboratory.",
        refers_to=("patients", "places"),
    )
    name: str = column(_TEXT, "Care", "What is done.", "")
    skills: cells.Needs = column(
        cells.TeamSkills(), "Needs", "The skills of each person needed.", refers_to=("skills",)
    )
    duration: float = column(_DURATION, "Minutes", "How long the care takes.")
    earliest_start: float = column(_CLOCK, "Earliest start", "When the window opens.")
    latest_start: float = column(
        _CLOCK, "Latest start", "When the window closes.", not_before="earliest_start"
    )
    worker: tuple[str, ...] = column(
        cells.TeamWorkers(),
        "Given to",
        "Pre-assigned workers, by position.",
        (),
        refers_to=("workers",),
    )
    other_windows: tuple[tuple[float, float], ...] = column(
        cells.Windows(), "Other windows", "More times at which the care may start.", ()
    )
    max_late: float = column(
        cells.Minutes(may_be_unlimited=True), "May be late by", "Minutes after the last window.", 0
    )
    late_after_each_window: bool = column(
        _FLAG,
        "Late after any window",
        "It may also start late between two windows.",
        False,
        since=3,
    )
    ends_in_window: bool = column(
        _FLAG,
        "Must end in its window",
        "It must be over, not just begun, as a window closes.",
        False,
        since=3,
    )
    preferred_start: float | None = column(
        _CLOCK, "Preferred start", "A start away from it costs.", None, since=3
    )
    skip_cost: float | None = column(
        _MONEY,
        "Cost of leaving it out",
        "Makes the care optional. Blank is required.",
        None,
        since=3,
    )
    priority: int = column(
        cells.Choice(PRIORITIES), "Priority", "1 is the last to be left out, 3 the first.", 2
    )
    notes: str = column(_NOTES, "Notes", "Printed on route sheets.", "")
    active: bool = column(_FLAG, "Active", "An inactive care is not planned.", True)
    current_worker: tuple[str, ...] = column(
        cells.TeamWorkers(),
        "Now done by",
        "Ids or names in the agency's own plan.",
        (),
        group="kept",
    )
    current_start: float | None = column(
        _CLOCK, "Now at", "The start in the agency's own plan.", None, group="kept"
    )
    times_a_week: float | None = column(
        cells.Number(1, 7, 0),
        "Times a week",
        "The planner chooses so many of the weekdays. Blank is all.",
        None,
        group="week",
        since=3,
    )
    min_days_apart: float = column(
        cells.Number(1, 6, 0),
        "Days apart",
        "At least, for the chosen days. Monday and Wednesday are 2 apart.",
        1,
        group="week",
        since=3,
    )
    continues: str = _continues("cares")

    @property
    def windows(self) -> list[tuple[float, float]]:
        """When the care may start. A window too short to hold it leaves only its opening."""
        return [(opens, max(opens, due)) for opens, due in self.deadlines]

    @property
    def deadlines(self) -> list[tuple[float, float]]:
        """For each window, its opening and the last start that is on time."""
        written = sorted([(self.earliest_start, self.latest_start), *self.other_windows])
        if not self.ends_in_window:
            return written
        return [(opens, round(closes - self.duration, DECIMALS)) for opens, closes in written]

    @property
    def due(self) -> float:
        """A start after this is late."""
        return max(due for _, due in self.deadlines)

    @property
    def allowed_starts(self) -> list[tuple[float, float]]:
        """The windows, and the lateness after them. The checker works these out for itself."""
        late = (
            (max(opens, due), due + self.max_late)
            for opens, due in self.deadlines
            if self.late_after_each_window or due == self.due
        )
        return [*self.windows, *late]

    @property
    def is_optional(self) -> bool:
        return self.skip_cost is not None

    def assigned_to(self, position: int) -> str:
        """The pre-assigned worker of a position, which counts from 1, or an empty string."""
        return self.worker[position - 1] if position <= len(self.worker) else ""


@dataclass(frozen=True, kw_only=True)
class Pause(Recurring):
    """A break in a worker's shift."""

    id: str = column(_TEXT, "Id", "Unique among the pauses.")
    worker: str = column(_TEXT, "Worker", "Whose pause it is.", refers_to=("workers",))
    duration: float = column(_DURATION, "Minutes", "How long the pause takes.")
    earliest_start: float = column(_CLOCK, "Earliest start", "When the window opens.")
    latest_start: float = column(
        _CLOCK, "Latest start", "When the window closes.", not_before="earliest_start"
    )
    place: str = column(
        _TEXT, "Place", "Blank is wherever the worker is.", "", refers_to=SITE_TABLES
    )
    skip_cost: float | None = column(
        _MONEY,
        "Cost of missing it",
        "It may be missed at this cost. Blank is never.",
        None,
        since=3,
    )
    continues: str = _continues("pauses")

    @property
    def is_optional(self) -> bool:
        return self.skip_cost is not None


@dataclass(frozen=True, kw_only=True)
class Shift(Recurring):
    """A worker who has any of these works only then. Two on one date are a split shift."""

    id: str = column(_TEXT, "Id", "Unique among the shifts.")
    worker: str = column(_TEXT, "Worker", "Whose shift it is.", refers_to=("workers",))
    shift_start: float = column(_CLOCK, "Shift start", "In place of the worker's own.")
    shift_end: float = column(
        cells.Clock(may_be_unlimited=True),
        "Shift end",
        "In place of the worker's own.",
        not_before="shift_start",
    )


@dataclass(frozen=True, kw_only=True)
class Absence(Row):
    """Leave, or a stay in hospital."""

    id: str = column(_TEXT, "Id", "Unique among the absences.")
    who: str = column(_TEXT, "Who", "A patient or a worker.", refers_to=("patients", "workers"))
    first_date: datetime.date = column(_DATE, "First date", "The first day away.")
    last_date: datetime.date | None = column(
        _DATE, "Last date", "Blank is until further notice.", None
    )
    notes: str = column(_TEXT, "Reason", "For the office only.", "")


@dataclass(frozen=True, kw_only=True)
class Constraint(Row):
    """A rule that ties cares together."""

    kind: str = column(cells.Choice(CONSTRAINT_KINDS), "Rule", "What is asked of the cares.")
    cares: tuple[str, ...] = column(_NAMES, "Cares", "Two or more, in order.", refers_to=("cares",))
    min_minutes: float | None = column(_MINUTES, "At least (minutes)", "Blank is 0.", None)
    max_minutes: float | None = column(
        _MINUTES, "At most (minutes)", "Blank is no limit; when synchronised, the minimum.", None
    )
    active: bool = column(_FLAG, "Active", "An inactive rule binds nothing.", True)

    @property
    def least(self) -> float:
        return self.min_minutes or 0

    @property
    def most(self) -> float | None:
        return self.least if self.max_minutes is None and self.kind == "sync" else self.max_minutes


@dataclass(frozen=True, kw_only=True, slots=True)
class Travel(Row):
    """A known travel time, for one direction."""

    origin: str = column(_TEXT, "From", "Where it starts.", header="from", refers_to=SITE_TABLES)
    destination: str = column(_TEXT, "To", "Where it ends.", header="to", refers_to=SITE_TABLES)
    minutes: float = column(
        cells.Minutes(high=100_000), "Minutes", "Replaces the computed time, for every transport."
    )


@dataclass(frozen=True, kw_only=True)
class Settings(Row):
    """In a file, each of these is one row with a `name` and a `value`."""

    date: datetime.date | None = column(_DATE, "Date", "Printed on route sheets.", None)
    timezone: str = column(cells.TimeZone(), "Time zone", "Where the day's times apply.", "")
    traffic_factor: float = column(
        cells.Number(0.1, 10), "Traffic factor", "Every travel time is multiplied by this.", 1
    )
    parking_minutes: float = column(
        cells.Minutes(high=60), "Minutes to park", "Added to each computed drive by car.", 0
    )
    street_map: str = column(
        _TEXT, "Street map", "A prepared map on this machine. Blank is none.", "", group="kept"
    )
    currency: str = column(_TEXT, "Currency", "Shown beside money, such as € or GBP.", "", since=3)
    break_after: float | None = column(
        _DURATION,
        "Break after (minutes)",
        "The most work without a break. Blank is no limit.",
        None,
        since=3,
    )
    break_minutes: float = column(
        _DURATION, "Break (minutes)", "How long that break is.", 30, since=3
    )
    min_rest: float = column(
        _MINUTES, "Rest (minutes)", "From the end of one working day to the next.", 0, since=3
    )
    pay_weight: float = column(_WEIGHT, "Money", "The cost of one unit of money.", 1, since=3)
    waiting_weight: float = column(
        _WEIGHT, "Waiting", "The cost of a minute of waiting.", 0, since=3
    )
    preferred_weight: float = column(
        _WEIGHT, "Preferred times", "The cost of a minute away from a preferred start.", 1, since=3
    )
    worst_idle_weight: float = column(
        _WEIGHT, "Emptiest shift", "The cost of a minute unused in the emptiest shift.", 0, since=3
    )
    late_weight: float = column(_WEIGHT, "Lateness", "The cost of a minute late.", 3)
    worst_late_weight: float = column(
        _WEIGHT, "Worst lateness", "The cost of a minute of the largest lateness.", 0
    )
    overtime_weight: float = column(_WEIGHT, "Overtime", "The cost of a minute of overtime.", 2)
    continuity_weight: float = column(
        _WEIGHT, "Unfamiliar worker", "The cost of sending someone who is not a usual worker.", 15
    )
    face_weight: float = column(
        _WEIGHT, "Faces", "The cost of each new worker whom a patient sees in a week.", 0, since=3
    )
    regularity_weight: float = column(
        _WEIGHT,
        "Irregular times",
        "The cost of a minute between a care's earliest and latest start in a week.",
        0,
        since=3,
    )
    balance_weight: float = column(
        _WEIGHT, "Uneven workload", "The cost of a minute of care above a worker's fair share.", 0
    )


TABLES: dict[str, type[Row]] = {
    "patients": Patient,
    "workers": Worker,
    "places": Place,
    "skills": Skill,
    "cares": Care,
    "pauses": Pause,
    "constraints": Constraint,
    "travel": Travel,
    "shifts": Shift,
    "absences": Absence,
}
WEEK_TABLES = ("shifts", "absences")
REQUIRED_TABLES = ("patients", "workers", "cares")


def make_row(row_type: type, values: dict[str, Any]) -> Any:
    """A row from values as people give them, where an end before its start passes midnight."""
    for end in columns_of(row_type):
        if end.not_before and None not in (values[end.not_before], values[end.attribute]):
            moved = end_after(values[end.not_before], values[end.attribute])
            values = values | {end.attribute: moved}
    return row_type(**values)
