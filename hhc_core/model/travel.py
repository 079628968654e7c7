"""Travel times as data. `hhc_core.geo` makes them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.tables import Worker


@dataclass(frozen=True, eq=False)
class TravelTimes:
    index: dict[str, int]  # The row and column of each site that the day may visit.
    tables: dict[str, NDArray[np.float64]]  # Minutes, by transport.
    source: str  # Where the times came from, in the user's words.

    def minutes(self, worker: Worker, origin: str, destination: str) -> float:
        return float(self.tables[worker.transport][self.index[origin], self.index[destination]])
