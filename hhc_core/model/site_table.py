"""A number for every two sites of a day, such as the minutes between them."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Measure = Callable[[slice, slice], Matrix]  # From some sites to others. NaN is unknown.

MOST_SITES_HELD = 1000
_CELLS_AT_ONCE = 1 << 17


class SiteTable:
    """Measures what is read of it, since a plan drives few of a large day's pairs of sites.

    At eight bytes a pair, 10,000 sites would take 800 MB. So a large table gives its rows a block
    at a time, and keeps a block only if one or two bytes hold each of its numbers exactly.
    """

    def __init__(self, sites: int, measure: Measure) -> None:
        self._sites, self._measure = sites, measure
        self._rows_at_once = max(1, _CELLS_AT_ONCE // max(1, sites))
        self._blocks: dict[int, NDArray[np.float64 | np.unsignedinteger]] = {}
        self._cells: dict[tuple[int, int], float] = {}

    def __getitem__(self, pair: tuple[int, int]) -> float:
        row, column = pair
        number, offset = divmod(row, self._rows_at_once)
        if number not in self._blocks and self._sites <= MOST_SITES_HELD:
            self._block(number)
        if number in self._blocks:
            return float(self._blocks[number][offset, column])
        if pair not in self._cells:
            cell = self._measure(slice(row, row + 1), slice(column, column + 1))
            self._cells[pair] = float(cell[0, 0])
        return self._cells[pair]

    def blocks(self) -> Iterator[tuple[slice, Matrix]]:
        """All the rows, a few at a time. They must not be changed."""
        for number in range(-(-self._sites // self._rows_at_once)):
            yield self._rows(number), self._block(number)

    def whole(self) -> Matrix:
        table = np.empty((self._sites, self._sites))
        for rows, block in self.blocks():
            table[rows] = block
        return table

    def _rows(self, number: int) -> slice:
        first = number * self._rows_at_once
        return slice(first, min(self._sites, first + self._rows_at_once))

    def _block(self, number: int) -> Matrix:
        if number in self._blocks:
            return self._blocks[number].astype(np.float64, copy=False)
        block = self._measure(self._rows(number), slice(0, self._sites))
        if self._sites <= MOST_SITES_HELD:
            self._blocks[number] = block
        elif (largest := block.max()) < 1 << 16:  # Never true of NaN.
            packed = block.astype(np.min_scalar_type(int(largest)))
            if np.array_equal(packed, block):
                self._blocks[number] = packed
        return block
