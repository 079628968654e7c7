from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.scenarios import common_edits
from hhc_core.model.editing.differences import day_differences
from tests.days import QUICK, care, random_day, sample, score, small_day


@pytest.mark.parametrize("seed", range(20))
def test_a_relaxed_day_is_never_worse_than_its_base(seed):
    day = random_day(seed, cares=10, workers=3)
    day = replace(day, settings=replace(day.settings, balance_weight=0))
    plan, brief = hhc.solve(day, QUICK), replace(QUICK, iterations=50)
    for relaxed in (common_edits.wider_windows(day, 15), replace(day, constraints=())):
        assert score(relaxed, hhc.what_if(day, plan, relaxed, brief)) <= score(day, plan)


def test_an_edit_that_changes_nothing_changes_no_visit_even_of_a_poor_plan():
    day = sample("agency_day")
    poor = hhc.solve(day, replace(QUICK, iterations=100))
    renamed = replace(day, patients=tuple(replace(patient, name="") for patient in day.patients))
    assert hhc.visit_changes(poor, hhc.what_if(day, poor, renamed, QUICK)) == []


def test_the_common_questions():
    day = small_day(care("C", worker=("A",)), care("D", needs="nurse"))
    plan = hhc.solve(day, QUICK)

    def answer(edited):
        return hhc.what_if(day, plan, edited, QUICK)

    assert answer(common_edits.worker_away(day, "A")).teams() == {"C": ("B",)}
    assert answer(common_edits.one_more_worker(day, "nurse")).teams()["D"] == ("extra1",)
    assert answer(common_edits.slower_travel(day, 20)).cost == 24


def test_differences_are_told_in_words():
    day = small_day(care("C"))
    assert day_differences(
        day, common_edits.wider_windows(common_edits.worker_away(day, "B"), 15)
    ) == [
        "B: on duty yes → no",
        "C: earliest start 09:00 → 08:45; latest start 10:00 → 10:15",
    ]
