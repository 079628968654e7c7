"""The street maps on this machine. Each is prepared once, and known by a key.

The imports within functions are slow, and a day without a map needs none of them.
"""

import hashlib
import json
import re
import shutil
import tempfile
import threading
import zipfile
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from hhc_core.folders import data_folder, make_private
from hhc_core.geo.router import Router
from hhc_core.geo.streets.prepared import Prepared
from hhc_core.geo.streets.street_map import StreetMap
from hhc_core.model.faults import Fault, InputError

if TYPE_CHECKING:
    from hhc_core.geo.addresses.gazetteer import Gazetteer
    from hhc_core.geo.streets.tiles import Tiles

_TIMES_VERSION = 1  # Raise it when the same prepared map would give other times.
_KEY = re.compile(r"[a-z0-9-]+-[0-9a-f]{8}")
_lock = threading.RLock()


def prepare(path: Path, name: str = "", on_progress: Callable[[str], None] = lambda _: None) -> str:
    """Returns the map's key. Raises InputError."""
    name = name or path.name
    try:
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()[:8]
    except OSError as error:
        raise InputError(Fault(f"“{path}” cannot be read: {error.strerror}.")) from error
    if known := next((entry.key for entry in maps() if entry.key.endswith(digest)), None):
        return known
    from hhc_core.geo.streets.extract import read_extract
    from hhc_core.geo.streets.network import contraction_order

    on_progress("Reading the map")
    prepared = read_extract(path, name, on_progress)
    on_progress(f"Indexing {len(prepared.ends):,} pieces of road")
    prepared.order = contraction_order(prepared)
    stem = re.sub(r"(-latest)?(\.osm)?(\.pbf)?$", "", name)
    key = f"{re.sub('[^a-z0-9]+', '-', stem.lower()).strip('-')[:40] or 'map'}-{digest}"
    _keep(key, stem, prepared)
    return key


def maps() -> list[StreetMap]:
    """The newest first."""
    folders = [folder for folder in _folder().glob("*") if has(folder.name)]
    return [about(f.name) for f in sorted(folders, key=lambda f: -f.stat().st_mtime)]


def has(key: str) -> bool:
    return bool(_KEY.fullmatch(key)) and (_folder() / key / "about.json").is_file()


def about(key: str) -> StreetMap:
    name, (low, high), addresses = json.loads((_required(key) / "about.json").read_text())
    return StreetMap(key, name, (tuple(low), tuple(high)), addresses)


def remove(key: str) -> None:
    shutil.rmtree(_required(key))
    close_all()


def basis(key: str) -> str:
    return f"{key} {_TIMES_VERSION}"


def earlier_bases(key: str) -> list[str]:
    return [f"{key} {version}" for version in range(1, _TIMES_VERSION)]


def network(key: str) -> Router:
    with _lock:
        return _network(_required(key))


def gazetteer(key: str) -> "Gazetteer":
    with _lock:
        return _gazetteer(_required(key))


def tiles(key: str) -> "Tiles":
    with _lock:
        return _tiles(_required(key))


def close_all() -> None:
    for opened in (_prepared, _network, _gazetteer, _tiles):
        opened.cache_clear()


def _folder() -> Path:
    return data_folder() / "maps"


def _required(key: str) -> Path:
    if not has(key):
        message = f"The street map “{key}” is not on this machine. Add it again, or use none."
        raise InputError(Fault(message, "settings", None, "street_map"))
    return _folder() / key


def _keep(key: str, name: str, prepared: Prepared) -> None:
    """The folder gets its name last, so that a map is there whole or not at all."""
    make_private(data_folder())
    make_private(_folder())
    corners = [prepared.points.min(axis=0).tolist(), prepared.points.max(axis=0).tolist()]
    houses = sum(bool(address.number) for address in prepared.addresses)
    try:
        with tempfile.TemporaryDirectory(prefix=".", dir=_folder()) as scratch:
            (draft := Path(scratch, key)).mkdir()
            prepared.save(draft)
            (draft / "about.json").write_text(json.dumps([name, corners, houses]))
            draft.rename(_folder() / key)
    except OSError as error:
        if not has(key):  # Or else another process was quicker.
            raise InputError(Fault(f"The map cannot be kept: {error.strerror}.")) from error


@lru_cache(maxsize=2)
def _prepared(folder: Path) -> Prepared:
    try:
        return Prepared.load(folder)
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile) as error:
        message = f"The prepared street map “{folder}” is damaged. Remove it, and add it again."
        raise InputError(Fault(message)) from error


@lru_cache(maxsize=2)
def _network(folder: Path) -> Router:
    from hhc_core.geo.streets.network import Network

    return Network(_prepared(folder), about(folder.name), basis(folder.name))


@lru_cache(maxsize=2)
def _gazetteer(folder: Path) -> "Gazetteer":
    from hhc_core.geo.addresses.gazetteer import Gazetteer

    prepared = _prepared(folder)
    return Gazetteer(
        prepared.addresses, [label for label in prepared.labels if label.kind == "place"]
    )


@lru_cache(maxsize=2)
def _tiles(folder: Path) -> "Tiles":
    from hhc_core.geo.streets.tiles import Tiles

    return Tiles(_prepared(folder))
