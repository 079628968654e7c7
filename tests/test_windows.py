"""What differs on Windows, tested on any system by pretending to be there."""

import subprocess
import sys

import platformdirs
import platformdirs.windows
import pytest

from hhc_core.folders import data_folder
from hhc_core.processes import module_environment

_REPORT_AT_FIRST_THREAD = """
import importlib, os, sys, threading, types
import hhc_core.processes

def report(thread):
    os._exit(10 + ("scipy.linalg._fblas" in sys.modules))

module, platform = sys.argv[1:]
hhc_core.processes.sys = types.SimpleNamespace(platform=platform)
threading.Thread.start = report
importlib.import_module(module).main()
"""
NOT_LOADED, LOADED = 10, 11


@pytest.mark.parametrize(
    ("module", "platform", "openblas"),
    [
        ("hhc_core.solving.exact.solver_process", "win32", LOADED),
        ("hhc_core.dashboard.runtime.job_process", "win32", LOADED),
        ("hhc_core.dashboard.runtime.job_process", "linux", NOT_LOADED),
    ],
)
def test_only_on_windows_openblas_loads_before_a_thread_reads_the_input(module, platform, openblas):
    command = [sys.executable, "-c", _REPORT_AT_FIRST_THREAD, module, platform]
    assert subprocess.run(command, env=module_environment()).returncode == openblas


def test_the_data_folder_stays_where_users_have_stored_their_days(tmp_path, monkeypatch):
    monkeypatch.delenv("HHC_DATA_DIR")
    monkeypatch.setattr(platformdirs, "PlatformDirs", platformdirs.windows.Windows)
    monkeypatch.setattr(platformdirs.windows, "get_win_folder", lambda name: str(tmp_path / name))
    assert data_folder() == tmp_path / "CSIDL_LOCAL_APPDATA" / "hhc-planner" / "hhc-planner"
