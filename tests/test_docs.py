"""The docs say what the code does. Run as a module, this rewrites their column tables."""

import re
import shutil

import hhc_core as hhc
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import TABLES, Settings
from tests.days import ROOT, care
from tests.geo.tiny_map import town_day, write_map
from tests.model.test_week import WEEK

FORMAT = ROOT / "docs" / "day-format.md"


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


if __name__ == "__main__":
    FORMAT.write_text(with_current_columns(FORMAT.read_text(encoding="utf-8")), encoding="utf-8")
