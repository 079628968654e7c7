"""What is kept of an extract, and its files."""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hhc_core.model.travel import Position

LINE_KINDS = ("stream", "river", "path", "service", "street", "through", "main")  # Bottom to top.
_ARRAYS = ("points", "ends", "speeds", "kinds", "has_doors", "order")


class Address(NamedTuple):
    street: str
    number: str  # Empty for a piece of the street itself.
    postcode: str
    town: str
    lat: float
    lon: float


class Label(NamedTuple):
    text: str
    lat: float
    lon: float
    zoom: int  # From which it shows.
    kind: str
    angle: int = 0


@dataclass(kw_only=True, eq=False)
class Prepared:
    """Roads and rivers are straight segments between points."""

    points: NDArray[np.float64]
    ends: NDArray[np.int32]
    speeds: NDArray[np.float32]  # km/h by segment, transport and direction.
    kinds: NDArray[np.uint8]
    has_doors: NDArray[np.bool_]
    order: NDArray[np.int32] = field(default_factory=lambda: np.zeros(0, np.int32))
    lakes: list[list[list[Position]]]
    labels: list[Label]
    addresses: list[Address]

    def save(self, folder: Path) -> None:
        arrays: dict[str, Any] = {name: getattr(self, name) for name in _ARRAYS}
        np.savez(folder / "roads.npz", **arrays)
        (folder / "names.json").write_text(json.dumps([self.lakes, self.labels, self.addresses]))

    @classmethod
    def load(cls, folder: Path) -> "Prepared":
        lakes, labels, addresses = json.loads((folder / "names.json").read_text())
        with np.load(folder / "roads.npz") as arrays:
            return cls(
                **{name: arrays[name] for name in _ARRAYS},
                lakes=lakes,
                labels=[Label(*label) for label in labels],
                addresses=[Address(*address) for address in addresses],
            )
