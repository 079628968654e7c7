import os
import re
import subprocess
from contextlib import suppress
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.cli.plan_table import plan_table
from hhc_core.cli.terminal import inert, width
from hhc_core.model.text.clock import clock
from hhc_core.processes import module_command, module_environment
from tests.days import ROOT, sample

pty = pytest.importorskip("pty", reason="Windows has no pseudo-terminals.", exc_type=ImportError)

DAY = sample("small_day")
SMALL = ROOT / "sample_data" / "small_day"
REPEATABLY = ["--iterations", "500", "--time-limit", "60"]
SOLVE = ["solve", "--method", "search", *REPEATABLY]


def on_a_terminal(*arguments, encoding="utf-8"):
    """All that the command shows, messages included."""
    screen, terminal = pty.openpty()
    with subprocess.Popen(
        module_command("hhc_core", *map(str, arguments)),
        stdin=subprocess.DEVNULL,
        stdout=terminal,
        stderr=terminal,
        env=module_environment() | {"PYTHONIOENCODING": encoding},
    ) as process:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # Which is how Linux says that the other end has closed.
            while chunk := os.read(screen, 4096):
                shown += chunk
        os.close(screen)
    assert process.returncode == 0, shown
    return shown.decode(encoding).replace("\r\n", "\n")


def test_a_terminal_shows_the_plan_that_out_writes(tmp_path):
    path = tmp_path / "plan.json"
    assert "Where" not in on_a_terminal(*SOLVE, SMALL, "--out", path)
    shown = on_a_terminal(*SOLVE, SMALL)
    assert ("{" in shown, "not saved" in shown) == (False, True)
    plan = hhc.read_plan(path)
    assert len(plan.starts()) == len(DAY.cares)
    for care, start in plan.starts().items():
        patient = DAY.patient[DAY.care[care].patient].label
        for worker in plan.teams()[care]:
            table = shown.partition(f"({worker}), shift")[2].partition("\n\n")[0]
            assert re.search(rf"^  {clock(start)}–.* {patient} .*\({care}\)", table, re.MULTILINE)

    repair = on_a_terminal("replan", SMALL, path, "--now", "5:00", "--absent", "W2", *REPEATABLY)
    assert ("(W1), shift" in repair, "(W2), shift" in repair) == (True, False)
    assert f"No visits: {DAY.worker['W2'].label}" in repair


def test_names_cannot_command_the_terminal_or_be_too_much_for_it(tmp_path):
    patients = tuple(replace(p, name=f"山田\x9b2J\u202e\n{p.id}") for p in DAY.patients)
    workers = (replace(DAY.workers[0], name="Ann\x9d0;title\x9c"),)  # So some cares are left out.
    hhc.write_day(
        replace(DAY, patients=patients, workers=(*workers, *_off(DAY.workers[1:]))), tmp_path / "d"
    )
    shown = on_a_terminal(*SOLVE, tmp_path / "d")
    assert shown.replace("\n", "").isprintable()
    assert re.search("^Left out: .*山田�2J� P", shown, re.MULTILINE)
    assert re.search(r"^  \d.* 山田�2J� P", shown, re.MULTILINE)
    assert "Ann?0;title? (W1)" in on_a_terminal(*SOLVE, tmp_path / "d", encoding="ascii")


def _off(workers):
    return [replace(worker, active=False) for worker in workers]


def test_columns_line_up_whatever_the_script():
    names = ("山田 太郎", "Zoe\u0308", "Ирина")
    day = replace(
        DAY, patients=tuple(replace(p, name=names[n % 3]) for n, p in enumerate(DAY.patients))
    )
    plan = hhc.solve(day, hhc.Options(method="search", iterations=100, time_limit=60))
    header, *rows = plan_table(day, plan).partition("\n\n")[0].splitlines()[3:]
    assert {width(row.rpartition("  ")[0] + "  ") for row in rows} == {header.index("What")}
    assert list(map(width, names)) == [9, 3, 5]


def test_no_control_character_passes():
    assert inert("a\x1b[2J\x07\r\nb") == "a�[2J�  b"
