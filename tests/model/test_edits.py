from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.editing import edits
from hhc_core.model.schema.cautions import dropped_pauses
from hhc_core.model.text.sentences import constraint_sentence
from tests.days import care, sample, small_day

DAY = sample("small_day")


def test_a_new_id_is_carried_everywhere():
    day = edits.change_row(DAY, "workers", DAY.worker["W1"], replace(DAY.worker["W1"], id="N"))
    assert (
        day.care["C10"].worker,
        day.pause["lunch1"].worker,
        day.patient["P1"].usual_workers,
    ) == (("N",), "N", ("N",))


def test_deleting_a_patient_takes_their_cares_and_rules_along():
    gone = edits.dependents(DAY, "patients", DAY.patient["P1"])
    assert [entry.table for entry in gone if entry.removed] == ["cares", "cares", "constraints"]
    day = edits.delete_row(DAY, "patients", DAY.patient["P1"])
    assert (len(day.cares), len(day.constraints)) == (len(DAY.cares) - 2, len(DAY.constraints) - 1)


def test_an_edit_that_breaks_the_day_is_refused():
    with pytest.raises(hhc.InputError, match="already used"):
        edits.add_row(DAY, "cares", DAY.care["C1"])


def test_a_split_shift_is_a_fixed_pause_at_home():
    (pause,) = edits.add_split_shift(small_day(care("C")), "A", 720, 900).pauses
    assert (pause.place, pause.earliest_start, pause.latest_start, pause.duration) == (
        "A",
        720,
        720,
        180,
    )
    with pytest.raises(hhc.InputError, match="within the whole shift"):
        edits.add_split_shift(small_day(care("C")), "A", 720, 1200)


def test_a_constraint_reads_as_a_sentence():
    assert constraint_sentence(DAY, DAY.constraints[0]) == (
        "Midday insulin for Odette Lilas (C2) starts at least 240 minutes after "
        "Morning insulin for Odette Lilas (C1) starts."
    )


def test_a_split_shift_takes_the_place_of_a_break_that_would_push_it_out():
    day = edits.add_split_shift(sample("small_day"), "W1", 12 * 60, 14 * 60)
    assert list(dropped_pauses(day, travel_times(day))) == []
    assert [pause.place for pause in day.pauses if pause.worker == "W1"] == ["W1"]
