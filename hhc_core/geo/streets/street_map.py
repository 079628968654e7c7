"""What is known of a street map without loading it."""

from dataclasses import dataclass

from hhc_core.model.travel import Position

CREDIT = "© OpenStreetMap contributors"


@dataclass(frozen=True)
class StreetMap:
    key: str
    name: str
    corners: tuple[Position, Position]
    addresses: int

    def covers(self, position: Position) -> bool:
        (south, west), (north, east) = self.corners
        return south <= position[0] <= north and west <= position[1] <= east
