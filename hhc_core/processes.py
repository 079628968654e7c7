"""How to start one of our modules as a process of its own."""

import os
import sys
from importlib import import_module
from pathlib import Path


def module_command(module: str, *arguments: str) -> list[str]:
    """Nothing is imported from the working folder, which may hold anything."""
    return [sys.executable, "-P", "-m", module, *arguments]


def module_environment() -> dict[str, str]:
    folders = [str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")]
    path = os.pathsep.join(filter(None, folders))
    return os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"}


def load_openblas_on_windows() -> None:
    """Call this before a thread starts to read standard input.

    The OpenBLAS libraries of NumPy and SciPy look at standard input as they load. On Windows that
    blocks while another thread waits to read the pipe: https://github.com/numpy/numpy/issues/24290
    """
    if sys.platform == "win32":
        import_module("scipy.linalg")  # It loads both.
