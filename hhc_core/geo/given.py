"""The minutes that a day's travel table gives, which may be for few of its pairs of sites."""

import numpy as np

from hhc_core.model.day import Day
from hhc_core.model.site_table import Matrix, Measure


class GivenMinutes:
    """Sites are known by their number in `index`. Each is no time from itself."""

    def __init__(self, day: Day, index: dict[str, int]) -> None:
        self._sites = sites = len(index)
        self._given = given = dict.fromkeys(range(0, sites * sites, sites + 1), 0.0)
        for row in day.travel:
            if row.origin in index and row.destination in index:
                given[index[row.origin] * sites + index[row.destination]] = row.minutes
        cells = sorted(given)
        self._rows, self._columns = np.divmod(np.array(cells, dtype=int), max(1, sites))
        self._minutes = np.array([given[cell] for cell in cells], dtype=float)
        self._row_begins = np.searchsorted(self._rows, np.arange(sites + 1))
        self.has_rows, self.is_complete = len(given) > sites, len(given) == sites * sites
        self.is_whole = not (self._minutes % 1).any()

    def first_unknown(self, site: int) -> int | None:
        """A site to or from which this one has no time."""
        sites, given = self._sites, self._given
        for other in range(sites):
            if site * sites + other not in given or other * sites + site not in given:
                return other
        return None

    def over(self, otherwise: Measure) -> Measure:
        return lambda rows, columns: self.written_into(otherwise(rows, columns), rows, columns)

    def written_into(self, block: Matrix, rows: slice, columns: slice) -> Matrix:
        part = slice(self._row_begins[rows.start], self._row_begins[rows.stop])
        row, column, minutes = self._rows[part], self._columns[part], self._minutes[part]
        inside = (columns.start <= column) & (column < columns.stop)
        block[row[inside] - rows.start, column[inside] - columns.start] = minutes[inside]
        return block
