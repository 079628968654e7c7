import json

import pytest

import hhc_core as hhc
from hhc_core.cli import main
from tests.days import ROOT

SMALL = str(ROOT / "sample_data" / "small_day")
QUICKLY = ["--iterations", "500", "--time-limit", "60"]


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["solve", SMALL, "--method", "search", *QUICKLY, "--out", "plan.json"]) == 0
    return tmp_path / "plan.json"


def test_solve_check_replan_and_export(plan, capsys):
    assert main(["check", SMALL, "plan.json"]) == 0
    assert "14 cares planned" in capsys.readouterr().out
    assert (
        main(
            [
                "replan",
                SMALL,
                "plan.json",
                "--now",
                "10:00",
                "--absent",
                "W2",
                "--cancel",
                "C13",
                *QUICKLY,
            ]
        )
        == 0
    )
    told = capsys.readouterr()
    repaired = json.loads(told.out)
    assert (repaired["now"], repaired["absent"], repaired["cancelled"]) == (600, ["W2"], ["C13"])
    assert "Call Lucien Sureau (02 61 91 00 06)" in told.err
    plan.write_text(told.out)
    assert main(["check", SMALL, "plan.json"]) == 0
    assert main(["export", SMALL, "plan.json", "--out", "sheets.html"]) == 0
    assert "changed at 10:00" in (plan.parent / "sheets.html").read_text(encoding="utf-8")


def test_a_broken_rule_exits_with_1(plan, capsys):
    document = json.loads(plan.read_text())
    document["routes"][0]["stops"][0]["start"] = 0
    plan.write_text(json.dumps(document))
    assert main(["check", SMALL, "plan.json"]) == 1
    assert "Broken:" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["solve", "missing.xlsx"], "cannot be read"),
        (["solve", SMALL, "--time-limit", "nan"], "time limit"),
        (["solve", SMALL, "--out", "plan.json/x"], "cannot be written"),
        (["check", SMALL, "missing.json"], "cannot be read"),
        (["export", SMALL, "plan.json", "--out", "sheets.doc"], "must end in"),
        (["generate", "--services", "0", "--out", "day"], "Expected 1 to"),
        (["replan", SMALL, "plan.json", "--now", "10:00", "--absent", "w2"], "Did you mean “W2”?"),
        (["replan", SMALL, "plan.json", "--now", "10:00", "--cancel", "C1"], "cannot be cancelled"),
    ],
)
def test_bad_input_exits_with_2(plan, capsys, arguments, message):
    assert main(arguments) == 2
    assert message in capsys.readouterr().err


def test_generate_follows_the_recipe_and_its_seed(tmp_path):
    for name, seed in (("a", "1"), ("b.zip", "1"), ("c", "2")):
        assert (
            main(
                [
                    "generate",
                    "--services",
                    "40",
                    "--skills",
                    "3",
                    "--seed",
                    seed,
                    "--out",
                    str(tmp_path / name),
                ]
            )
            == 0
        )
    day, same, other = (hhc.read_day(tmp_path / name).day for name in ("a", "b.zip", "c"))
    assert day == same != other
    assert (len(day.cares), len({care.skills for care in day.cares})) == (40, 3)
    assert all(
        10 <= c.duration <= 60 and 30 <= c.latest_start - c.earliest_start <= 180 for c in day.cares
    )
