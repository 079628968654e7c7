"""The docs say what the code does. Run as a module, this rewrites their column tables."""

import re
import shutil

import pytest

import hhc_core as hhc
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import TABLES, Settings
from tests.days import ROOT, care
from tests.geo.tiny_map import town_day, write_map
from tests.model.test_week import WEEK

FORMAT = ROOT / "docs" / "day-format.md"
PACKAGE = ROOT / "hhc_core"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def with_current_columns(text):
    lines = []
    for table, row_type in (*TABLES.items(), ("settings", Settings)):
        note = ["Each is a row with a `name` and a `value`.", ""] * (table == "settings")
        lines += [f"### {table}", "", *note, "| Column | Default | Meaning |", "|---|---|---|"]
        for column in columns_of(row_type):
            default = "**required**" if column.required else column.write(column.default)
            lines.append(f"| `{column.header}` | {default} | {column.help} |")
        lines.append("")
    body = "\n".join(["<!-- columns -->", *lines, "<!-- /columns -->"])
    return re.sub(r"<!-- columns -->.*<!-- /columns -->", lambda _: body, text, flags=re.DOTALL)


def test_the_column_tables_are_current():
    text = FORMAT.read_text(encoding="utf-8")
    assert text == with_current_columns(text)


def test_the_api_examples_run(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)
    hhc.write_day(WEEK, "week.xlsx")
    hhc.write_day(town_day(care("C")), "town.xlsx")
    write_map("town.osm.pbf")
    page = (ROOT / "docs" / "python-api.md").read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, re.DOTALL)), {})
    assert (tmp_path / "sheets.xlsx").exists()


def source_paths(text):
    """The words in code spans and blocks that name a module, or begin with one of our folders."""
    folders = {"benchmarks", "docs", "hhc_core", "pages", "sample_data", "scripts", "tests"}
    folders |= {module.parent.name for module in PACKAGE.glob("*/__init__.py")}
    code = " ".join(re.findall(r"```.*?```|`[^`]+`", text, re.DOTALL))
    return [
        word
        for word in re.findall(r"[\w./-]+", code)
        if word.endswith(".py") or ("/" in word and word.split("/")[0] in folders)
    ]


def test_source_paths_are_told_from_other_words():
    text = "`gone/old.py`, `Tue/Thu`, tests/prose and\n```sh\nscripts/run a.csv\n```\n`model/week`"
    assert source_paths(text) == ["gone/old.py", "scripts/run", "model/week"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_source_path_in_the_docs_exists(page):
    paths = source_paths(page.read_text(encoding="utf-8"))
    assert [p for p in paths if not (ROOT / p).exists() and not (PACKAGE / p).exists()] == []


def test_the_architecture_names_every_package_folder():
    named = source_paths((ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"))
    folders = {module.parent for module in PACKAGE.glob("*/**/*.py")}
    assert folders
    assert {folder.relative_to(ROOT).as_posix() for folder in folders} - set(named) == set()


if __name__ == "__main__":
    FORMAT.write_text(with_current_columns(FORMAT.read_text(encoding="utf-8")), encoding="utf-8")
