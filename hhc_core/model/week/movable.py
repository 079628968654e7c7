"""Cares that are wanted so many times a week, on dates that are open."""

import datetime
import zlib
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from hhc_core.model.day import Day
from hhc_core.model.tables import Care
from hhc_core.model.text.dates import most_days_apart


@dataclass(frozen=True)
class Movable:
    """A care whose dates the planner chooses."""

    times: int  # In the whole week, kept dates included.
    days_apart: int
    usual_weekdays: tuple[int, ...] = ()  # Where it falls if no plan chooses. Monday is 0.

    def spread(
        self,
        open_dates: Iterable[datetime.date],
        done: Collection[datetime.date] = (),
        wishes: Sequence[Collection[datetime.date]] = (),
    ) -> list[datetime.date]:
        """Those of `open_dates` that it takes besides `done`, the same each time.

        They are as many as are wanted and allowed, on its usual weekdays as far as possible, and
        otherwise as far apart as possible. Before all that, it takes as many dates as it can from
        each of `wishes` in turn.
        """

        def is_allowed(dates: tuple[datetime.date, ...]) -> bool:
            pairs = (pair for pair in pairwise(sorted([*dates, *done])) if {*pair} - {*done})
            return all((later - earlier).days >= self.days_apart for earlier, later in pairs)

        def merit(dates: tuple[datetime.date, ...]) -> tuple[list[int], int, int, list[int]]:
            days = sorted(date.weekday() for date in (*dates, *done))
            gaps = [
                later - earlier for earlier, later in pairwise(days + [7 + d for d in days[:1]])
            ]
            granted = [sum(date in wish for date in dates) for wish in wishes]
            return granted, len(dates), len({*days} & {*self.usual_weekdays}), sorted(gaps)

        in_order, wanted = sorted(open_dates), max(0, self.times - len(done))
        choices = (dates for count in range(wanted + 1) for dates in combinations(in_order, count))
        best = max((dates for dates in choices if is_allowed(dates)), key=merit)
        return list(best)


def movable_of(
    week: Day, rows: Mapping[datetime.date, Care], wanted_on: Collection[datetime.date]
) -> Movable:
    """`rows` has one care's row for each date of a week on which it may fall.

    `wanted_on` has those dates on which it is active and its patient is not away.
    """
    row = rows[max(rows)]
    weekdays, days_apart = row.weekdays or tuple(range(7)), int(row.min_days_apart)
    usual = int(row.times_a_week or 0)
    times = (2 * usual * len(wanted_on) + len(rows)) // (2 * len(rows))  # A half is rounded up.
    if len(wanted_on) < len(weekdays):
        times = min(times, most_days_apart((date.weekday() for date in wanted_on), days_apart))
    first = zlib.crc32(_whose_turn(week, row).encode())
    places = {(first + visit * len(weekdays) // usual) % len(weekdays) for visit in range(usual)}
    return Movable(times, days_apart, tuple(sorted(weekdays[place] for place in places)))


def _whose_turn(week: Day, row: Care) -> str:
    """Patients begin on different weekdays. A delivery goes by the patient whom it is tied to."""
    together = week.planned_together.get(row.continues or row.id, ())
    patients = (week.care[id_].patient for id_ in together)
    return min((patient for patient in patients if patient in week.patient), default=row.patient)
