"""The package keeps to the floors in docs/architecture.md."""

from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

import hhc_core
from tests.import_graph import import_graph

GRAPH = import_graph(Path(hhc_core.__file__).parent)
API = "__init__"

_GROUND = {"model", "folders", "processes"}
_DATA = _GROUND | {"files", "geo"}
_LIBRARY = _DATA | {"generate", "checking", "imports", "solving", "advise", "export", "store"}
MAY_IMPORT = {
    "model": set(),
    "processes": set(),
    "folders": {"model"},
    "generate": {"model"},
    "files": _GROUND,
    "geo": _GROUND,
    "checking": {"model", "geo"},
    "imports": _GROUND | {"files"},
    "solving": _DATA | {"imports", "checking"},
    "advise": _DATA | {"imports", "checking", "solving"},
    "export": _DATA | {"checking"},
    "store": _DATA,
    API: _LIBRARY,
    "dashboard": _LIBRARY | {API},
    "cli": _LIBRARY | {API, "dashboard"},
    "__main__": {"cli"},
}


def floor_of(module):
    return [*module.split("."), API][1]


def cycle_in(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def upward_imports(graph):
    return [
        (module, imported)
        for module, imports in graph.items()
        for imported in sorted(imports)
        if floor_of(imported) not in {floor_of(module), *MAY_IMPORT[floor_of(module)]}
    ]


def test_no_modules_import_each_other_in_a_cycle():
    assert cycle_in(GRAPH) == []


def test_no_import_runs_upward():
    assert {floor_of(module) for module in GRAPH} == set(MAY_IMPORT)
    assert upward_imports(GRAPH) == []


@pytest.mark.parametrize(
    "source",
    [
        "import ours.store",
        "from ours import store",
        "from .store import Store",
        "def later():\n    from ours.store import Store",
        "if TYPE_CHECKING:\n    from ours.store import Store",
    ],
)
def test_every_form_of_import_is_seen(tmp_path, source):
    (package := tmp_path / "ours").mkdir()
    (package / "store.py").write_text("import ours.model")
    (package / "model.py").write_text(source)
    graph = import_graph(package)
    assert set(cycle_in(graph)) == {"ours.model", "ours.store"}
    assert upward_imports(graph) == [("ours.model", "ours.store")]
