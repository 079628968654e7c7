import json
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.files.week_plan_file import read_week_plan, write_week_plan
from tests.days import HOSTILE
from tests.weeks import TUE, week_plan, written

DAY = {"routes": []}


def test_a_plan_is_read_back_whole(tmp_path):
    plan = week_plan("A wash 26:00", written(left_out=[HOSTILE]))
    plan = replace(plan, cost=1.5, familiar={HOSTILE: ("A", "B")}, repaired_from=TUE)
    write_week_plan(plan, tmp_path / "week.json")
    assert read_week_plan(tmp_path / "week.json") == plan
    with pytest.raises(hhc.InputError, match="plan of a week"):
        hhc.read_plan(tmp_path / "week.json")


@pytest.mark.parametrize(
    ("document", "told"),
    [
        (DAY, "plan of one day"),
        ({"days": []}, "days: Expected an object"),
        ({"days": {}}, "at least one date"),
        ({"days": {"Monday": DAY}}, 'a date such as 2027-03-01, but found "Monday"'),
        ({"days": {"01/03/2027": DAY}}, "a date such as"),
        ({"days": {"2027-03-01": DAY, "2027-3-1": DAY}}, "each date once"),
        ({"days": {"2027-03-07": DAY, "2027-03-08": DAY}}, "in the week of 2027-03-01"),
        ({"days": {"2027-03-01": {"routes": [{}]}}}, r"days.2027-03-01.routes\[0\].worker"),
        ({"days": {"2027-03-01": DAY}, "familiar": {"P": "A"}}, "familiar.P: Expected a list"),
        ({"days": {"2027-03-01": DAY}, "format": 2}, "newer release"),
    ],
)
def test_a_fault_names_its_place(tmp_path, document, told):
    (tmp_path / "week.json").write_text(json.dumps(document))
    with pytest.raises(hhc.InputError, match=told):
        read_week_plan(tmp_path / "week.json")
