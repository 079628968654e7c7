"""Runs a test's function in a process of its own, where numba reads its switches anew."""

import os
import subprocess
import sys

from tests.days import ROOT


def printed_by(function, **variables):
    code = f"import {function.__module__} as module; print(module.{function.__name__}())"
    run = subprocess.run(
        [sys.executable, "-c", code],
        env=os.environ | variables,
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout.strip()
