"""What a router says of a day's sites, for some of their pairs or for all."""

from collections.abc import Callable
from functools import partial

import numpy as np

from hhc_core.geo.gaps import close_gaps
from hhc_core.geo.given import GivenMinutes
from hhc_core.geo.router import Points, Router
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault
from hhc_core.model.site_table import Matrix


class Routed:
    """`rows` and `columns` are parts of the list `sites`."""

    def __init__(self, day: Day, sites: list[str], given: GivenMinutes, router: Router) -> None:
        self._day, self._sites, self._given, self._router = day, sites, given, router
        positions = [day.site[site].position for site in sites]
        self._is_placed = np.array([position is not None for position in positions], dtype=bool)
        self._positions, self._everywhere = positions, slice(0, len(sites))
        self._all_minutes: dict[str, Matrix] = {}
        self._all_kilometres: dict[str, Matrix] = {}

    def measure_all(self) -> list[Fault]:
        """Returns cautions, and raises InputError for a site that cannot be reached."""
        workers, everywhere = self._day.on_duty, self._everywhere
        transports = sorted({worker.transport for worker in workers})
        minutes = {by: self.minutes(by, everywhere, everywhere) for by in transports}
        cautions = close_gaps(self._day, self._sites, minutes, self._router)
        paid = {worker.transport for worker in workers if worker.cost_per_km}
        self._all_kilometres = {by: self.kilometres(by, everywhere, everywhere) for by in paid}
        self._all_minutes = minutes
        return cautions

    def minutes(self, by: str, rows: slice, columns: slice) -> Matrix:
        minutes = self._between(partial(self._router.minutes, by), rows, columns)
        if by == "car" and (parking := self._day.settings.parking_minutes):
            minutes[minutes > 0] += parking
        return self._given.written_into(minutes, rows, columns)

    def minutes_without_gaps(self, by: str, rows: slice, columns: slice) -> Matrix:
        """Only the whole table shows which end of a gap is to blame."""
        if not self._all_minutes:
            if not np.isnan(minutes := self.minutes(by, rows, columns)).any():
                return minutes
            self.measure_all()
        return self._all_minutes[by][rows, columns]

    def kilometres(self, by: str, rows: slice, columns: slice) -> Matrix:
        if by in self._all_kilometres:
            return self._all_kilometres[by][rows, columns]
        table = self._between(partial(self._router.kilometre_table, by), rows, columns)
        return np.round(table, 2, out=table)

    def _between(
        self, measure: Callable[[Points, Points | None], Matrix], rows: slice, columns: slice
    ) -> Matrix:
        """NaN to and from a site that has no position."""
        origins, goals = (list(filter(None, self._positions[part])) for part in (rows, columns))
        found = measure(origins, None if rows == columns == self._everywhere else goals)
        has_origin, has_goal = self._is_placed[rows], self._is_placed[columns]
        if found.shape == (shape := (len(has_origin), len(has_goal))):
            return found
        table = np.full(shape, np.nan)
        table[np.ix_(has_origin, has_goal)] = found
        return table
