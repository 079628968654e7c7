"""Which of the package's modules imports which, read from the source."""

import ast
from importlib.util import resolve_name
from pathlib import Path


def import_graph(package: Path) -> dict[str, set[str]]:
    """Imports count wherever they stand: inside functions, and under `TYPE_CHECKING`."""
    files = {_module_name(file, package): file for file in package.rglob("*.py")}
    return {
        module: {name for name in _imported_by(module, file, files) if name in files} - {module}
        for module, file in files.items()
    }


def _module_name(file, package):
    return ".".join(file.relative_to(package.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


def _imported_by(module, file, modules):
    parent = module if file.stem == "__init__" else module.rpartition(".")[0]
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), parent)
            for alias in node.names:
                submodule = f"{source}.{alias.name}"
                yield submodule if submodule in modules else source
