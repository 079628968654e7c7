"""Street maps: preparing, tables, addresses, and the error of the estimate."""

import os
import random
import resource
import tempfile
import time
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import product
from pathlib import Path

import numpy as np
import osmium
from osmium.osm import mutable

from benchmarks.common import Settings, head, row
from hhc_core.folders import data_folder
from hhc_core.geo.estimate import Estimate
from hhc_core.geo.streets import library
from hhc_core.geo.streets.prepared import Address, Prepared
from hhc_core.model.tables import TRANSPORTS
from hhc_core.model.travel import Position, kilometres_between

_ADDRESSES, _TABLE, _LARGE_TABLE = 200, 300, 500
_NEAR_KM = 0.03
_BLOCK_DEGREES = 0.0015
_SLIPS: list[Callable[[str], str]] = [
    str.lower,
    str.upper,
    lambda text: text.replace("strasse", "str.").replace("Strasse", "Str."),
    lambda text: text.replace("ss", "ß"),
    lambda text: text.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue"),
    lambda text: unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode(),
    lambda text: text.replace(",", "").replace("Sankt", "St."),
    lambda text: text.replace("strasse", " Strasse").replace("-", " "),
]


def streets(settings: Settings) -> None:
    rng = random.Random(settings.seed)
    with _own_data_folder():
        with _timed("Prepared"):
            key = library.prepare(next(settings.folder.glob("*.osm.pbf")))
        houses = [a for a in Prepared.load(data_folder() / "maps" / key).addresses if a.number]
        points = [(house.lat, house.lon) for house in rng.sample(houses, _TABLE)]
        with _timed(f"Opened, and a table of {_TABLE} by car"):
            library.network(key).minutes("car", points)
        _find(key, rng.sample(houses, _ADDRESSES), rng)
        _compare_estimate(key, points)


def network(settings: Settings) -> None:
    """A town of square blocks. `--sizes` gives its nodes, and those between two junctions."""
    nodes, between = settings.sizes if settings.sizes[0] else (1_000_000, 2)
    side, rng = round((nodes / (1 + 2 * between)) ** 0.5), random.Random(settings.seed)
    with _own_data_folder() as folder:
        count = _write_grid(folder / "grid.osm.pbf", side, between, rng)
        print(f"{count:,} nodes, of which {side**2:,} are junctions")
        with _timed("Prepared"):
            key = library.prepare(folder / "grid.osm.pbf")
        points = [
            _corner(rng.uniform(0, side - 1), rng.uniform(0, side - 1)) for _ in range(_LARGE_TABLE)
        ]
        with _timed(f"Opened, and a table of {_LARGE_TABLE} by car"):
            table = library.network(key).minutes("car", points)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"Peak {megabytes} MB. {np.isnan(table).mean():.1%} of the pairs have no way.")


@contextmanager
def _own_data_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["HHC_DATA_DIR"] = folder
        yield Path(folder)


@contextmanager
def _timed(what: str) -> Iterator[None]:
    began = time.perf_counter()
    yield
    print(f"{what} in {time.perf_counter() - began:.2f} s", flush=True)


def _find(key: str, houses: list[Address], rng: random.Random) -> None:
    outcomes: Counter[str] = Counter()
    for house in houses:
        parts = rng.sample((house.street, house.number), 2)
        typed = f"{' '.join(parts)}, {rng.choice((house.postcode, ''))} {house.town}"
        for slip in rng.sample(_SLIPS, 2):
            typed = slip(typed)
        found = library.gazetteer(key).find(typed)
        if found.status == "exact":
            is_near = kilometres_between(found.candidates[0].position, house[4:]) <= _NEAR_KM
            outcomes["exact, within 30 m" if is_near else "exact, but wrong"] += 1
        else:
            outcomes[found.status] += 1
    print(f"Of {len(houses)} retyped addresses: {dict(outcomes)}\n")


def _compare_estimate(key: str, points: list[Position]) -> None:
    head(
        "Estimate less streets",
        "Median, %",
        "Mean absolute, min",
        "5th percentile, min",
        "95th, min",
    )
    for transport in TRANSPORTS:
        true, guess = (by.minutes(transport, points) for by in (library.network(key), Estimate()))
        error, true = (guess - true)[true > 0], true[true > 0]
        row(
            transport,
            100 * np.median(error / true),
            np.abs(error).mean(),
            *np.percentile(error, (5, 95)),
        )


def _corner(north: float, east: float) -> Position:
    return 47 + north * _BLOCK_DEGREES, 9 + east * _BLOCK_DEGREES * 1.5


def _write_grid(path: Path, side: int, between: int, rng: random.Random) -> int:
    ways, count = [], side**2
    with osmium.SimpleWriter(str(path)) as writer:
        for number, (north, east) in enumerate(product(range(side), repeat=2), 1):
            writer.add_node(mutable.Node(id=number, location=_corner(north, east)[::-1]))
        for line, step, is_eastward in product(range(side), range(side - 1), (False, True)):
            for share in np.arange(1, between + 1) / (between + 1):
                spot = _corner(line, step + share) if is_eastward else _corner(step + share, line)
                writer.add_node(mutable.Node(id=(count := count + 1), location=spot[::-1]))
            first = 1 + (line * side + step if is_eastward else step * side + line)
            ids = [
                first,
                *range(count - between + 1, count + 1),
                first + (1 if is_eastward else side),
            ]
            ways.append((ids, "primary" if line % 20 == 0 else "residential"))
        for number, (ids, road) in enumerate(ways, 1):
            tags = {"highway": road} | (
                {"oneway": rng.choice(("yes", "-1"))} if rng.random() < 0.05 else {}
            )
            writer.add_way(mutable.Way(id=number, nodes=ids, tags=tags))
    return count
