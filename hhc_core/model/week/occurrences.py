"""Each visit that a standing week asks for, and the date in whose day it stands."""

import datetime
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

from hhc_core.model.day import Day
from hhc_core.model.editing.edits import free_id
from hhc_core.model.tables import TIMED_KINDS, Care, Constraint
from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.text.dates import week_of
from hhc_core.model.week.movable import Movable, movable_of
from hhc_core.model.week.nights import Handover, on_another_clock
from hhc_core.model.week.recurrence import NO_RECURRENCE, ONE_DAY, away_on, rows_on

_PLAIN: dict[str, Any] = NO_RECURRENCE | {
    "continues": "",
    "times_a_week": None,
    "min_days_apart": 1,
}


@dataclass(frozen=True)
class Occurrence:
    """A care on one date of the calendar."""

    row: Care  # In the standing week.
    own_date: datetime.date
    own_id: str
    date: datetime.date  # Whose day has it: its own, or the one before if a night shift does it.
    id: str  # In that day.
    is_active: bool

    @property
    def offset(self) -> int:
        """What its day adds to its times."""
        return DAY_MINUTES * (self.own_date - self.date).days

    @property
    def care(self) -> Care:
        care = replace(self.row, id=self.id, active=self.is_active, **_PLAIN)
        return on_another_clock(care, self.offset) if self.offset else care


class _Choices(NamedTuple):
    """The cares with a `times_a_week`, in one week."""

    movable: dict[str, Movable]
    spread: dict[str, list[datetime.date]]  # Their dates, if no plan chooses.


class Occurrences:
    """A day in `kept` is not made again, so what it has or lacks decides about the next date."""

    def __init__(
        self,
        week: Day,
        kept: Mapping[datetime.date, Day] | None = None,
        *,
        with_nights: bool = True,
    ) -> None:
        self._week, self._kept, self._with_nights = week, kept or {}, with_nights
        self._rows = cache(lambda date: rows_on(week.cares, date))
        self._away = cache(lambda date: away_on(week, date))
        self._handover = cache(lambda date: Handover(week, date))
        self._choices = cache(self._find_choices)
        self._of_date = cache(self._find_those_of)

    def around(self, date: datetime.date, unchosen: Collection[str] = ()) -> list[Occurrence]:
        """Those of a date and of the next, which are all that could stand in its day."""
        own = (o for o in self._of_date(date) if o.own_id not in unchosen)
        return [*own, *self._of_date(date + ONE_DAY)]

    def of_date(self, date: datetime.date) -> list[Occurrence]:
        """Those of a date of the calendar, wherever they stand."""
        return self._of_date(date)

    def movable(self, date: datetime.date) -> dict[str, Movable]:
        """The cares whose dates are open, in the week that holds a date."""
        return self._choices(week_of(date)[0]).movable

    def unchosen(self, date: datetime.date, chosen: Collection[str] | None = None) -> set[str]:
        """The movable cares that are not among `chosen`, or else not spread onto this date."""
        return self.movable(date).keys() - (self._spread_onto(date) if chosen is None else chosen)

    def _spread_onto(self, date: datetime.date) -> set[str]:
        """The cares with a `times_a_week` that fall on a date, if no plan chooses."""
        spread = self._choices(week_of(date)[0]).spread
        return {id_ for id_, dates in spread.items() if date in dates}

    def _find_those_of(self, date: datetime.date) -> list[Occurrence]:
        found, eve = [], date - ONE_DAY
        for id_, row in self._wanted(date).items():
            stands_on, id_there = date, id_
            if self._is_in_the_night(id_, row, date):
                stands_on, id_there = eve, self._id_in_the_night(id_, eve)
            found.append(Occurrence(row, date, id_, stands_on, id_there, self._is_on(row, date)))
        return found

    def _wanted(self, date: datetime.date) -> dict[str, Care]:
        possible = self._spread_onto(date) | self.movable(date).keys()
        rows = self._rows(date).items()
        return {id_: row for id_, row in rows if not row.times_a_week or id_ in possible}

    def _is_on(self, row: Care, date: datetime.date) -> bool:
        return row.active and row.patient not in self._away(date)

    def _falls_to_the_night(self, row: Care, date: datetime.date) -> bool:
        return self._with_nights and self._handover(date).falls_to_the_night(row)

    def _is_certain(self, id_: str, row: Care, date: datetime.date) -> bool:
        return not row.times_a_week or id_ in self._spread_onto(date)

    def _is_in_the_night(self, id_: str, row: Care, date: datetime.date) -> bool:
        def is_a_day_later(care: Care) -> bool:
            return care.earliest_start >= max(DAY_MINUTES, row.earliest_start + DAY_MINUTES / 2)

        if (eve := date - ONE_DAY) in self._kept:
            held, own = self._kept[eve].care, self._rows(eve).get(id_)
            if self._second_id(id_) in held:
                return True
            is_there = id_ in held and is_a_day_later(held[id_])
            if is_there and own and self._is_certain(id_, own, eve):
                return self._falls_to_the_night(own, eve)  # Or else that is the eve's own visit.
            return is_there
        held = self._kept[date].care if date in self._kept else {}
        is_there = id_ in held and not is_a_day_later(held[id_])
        return not is_there and self._falls_to_the_night(row, date)

    def _id_in_the_night(self, id_: str, eve: datetime.date) -> str:
        row = self._rows(eve).get(id_)
        stays = row and self._is_certain(id_, row, eve) and not self._is_in_the_night(id_, row, eve)
        return self._second_id(id_) if stays or id_ in self.movable(eve) else id_

    def _second_id(self, id_: str) -> str:
        return free_id(f"{id_}+", self._week.care)

    def _find_choices(self, monday: datetime.date) -> _Choices:
        choices, dates = _Choices({}, {}), week_of(monday)
        if not any(row.times_a_week for row in self._week.cares):
            return choices
        ids = (id_ for date in dates for id_, row in self._rows(date).items() if row.times_a_week)
        for id_ in dict.fromkeys(ids):
            every = {date: self._rows(date)[id_] for date in dates if id_ in self._rows(date)}
            rows = {date: row for date, row in every.items() if row.times_a_week}
            wanted_on = [date for date, row in rows.items() if self._is_on(row, date)]
            movable = movable_of(self._week, rows, wanted_on)
            choices.spread[id_] = movable.spread(wanted_on)
            # A plan counts a movable care by its id in the week's days. That would miscount one
            # that is fixed on some dates or that nights take, so such a care keeps its spread.
            is_by_day = not any(self._falls_to_the_night(row, date) for date, row in rows.items())
            if is_by_day and len(rows) == len(every):
                choices.movable[id_] = movable
        return choices


def bound_by(
    rules: Sequence[Constraint], occurrences: Collection[Occurrence]
) -> Iterator[tuple[Constraint, list[Occurrence]]]:
    """Each rule with what it lists, once for each date of the calendar with two or more."""
    for date in sorted({occurrence.own_date for occurrence in occurrences}):
        own = [occurrence for occurrence in occurrences if occurrence.own_date == date]
        named = {o.row.id: o for o in own} | {o.own_id: o for o in own}
        for rule in rules:
            listed = {named[name].own_id: named[name] for name in rule.cares if name in named}
            if len(listed) > 1:
                yield rule, list(listed.values())


def parts_in_day(
    rule: Constraint, listed: Sequence[Occurrence], date: datetime.date
) -> list[Constraint]:
    """What a rule asks of those of its cares that stand in a date's day."""
    here = tuple(o.id for o in listed if o.date == date)
    active = groupby((o for o in listed if o.is_active), lambda o: o.date)
    runs = [tuple(o.id for o in run) for stands_on, run in active if stands_on == date]
    if len(runs) < 2 or rule.kind not in TIMED_KINDS or rule.most is None:
        return [replace(rule, cares=here)] * (len(here) > 1)
    # A maximum holds only between neighbours, and another day has the cares between these runs.
    kind = "after" if rule.kind == "after" else "gap"
    minimum = replace(rule, kind=kind, cares=here, max_minutes=None)
    return [minimum, *(replace(rule, cares=run) for run in runs if len(run) > 1)]
