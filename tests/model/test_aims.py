from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.files.day_file import day_bytes, parse_day
from hhc_core.files.template import template_bytes
from hhc_core.model.aims import AIMS, LOWEST_COST, aim_of, keeping_aim, with_aim, with_starting_aim
from hhc_core.model.tables import Patient
from tests.days import QUICK, care, sample, small_day, worker


def paid(rate):
    return small_day(workers=(worker("A", hourly_pay=rate), worker("B")))


@pytest.mark.parametrize("rate", [0, 0.001, 13, 165, 1500, 100_000])
@pytest.mark.parametrize("aim", AIMS, ids=lambda aim: aim.name)
def test_an_aim_is_recognised_from_its_weights_and_counts_waiting(aim, rate):
    day = with_aim(paid(rate), aim)
    assert aim_of(day) == aim
    assert day.settings.waiting_weight > 0


@pytest.mark.parametrize("rate", [13, 165, 1500, 40_000])
def test_a_paid_minute_weighs_about_the_same_in_any_currency(rate):
    weight = with_aim(paid(rate), LOWEST_COST).settings.pay_weight
    assert weight * rate / 60 == pytest.approx(LOWEST_COST.paid_minute, rel=0.1)


def figures_by_aim(day):
    days = {aim.name: with_aim(day, aim) for aim in AIMS}
    return {name: hhc.check(own, hhc.solve(own, QUICK)).figures for name, own in days.items()}


def test_each_aim_gives_the_best_plan_by_its_own_measure():
    """The near worker is dear, the cheap one is further off, and the usual one furthest."""
    workers = (
        worker("near", hourly_pay=40),
        worker("cheap", x=-5, hourly_pay=10),
        worker("usual", x=-20, hourly_pay=20),
    )
    cares = (care(f"C{n}", "09:00-12:00", duration=60) for n in range(3))
    patients = (Patient(id="P", x=10, y=0, usual_workers=("usual",)),)
    figures = figures_by_aim(small_day(*cares, workers=workers, patients=patients))
    for name, measure in (
        ("Lowest cost", "money"),
        ("Least driving", "travel"),
        ("Familiar faces", "unfamiliar"),
        ("Even workloads", "above_fair_share"),
    ):
        others = (getattr(own, measure) for other, own in figures.items() if other != name)
        assert getattr(figures[name], measure) < min(others), name


def test_the_aims_differ_where_only_days_are_paid_for():
    workers = worker("near", day_cost=100), worker("far", x=-10, day_cost=50)
    figures = figures_by_aim(small_day(care("C"), workers=workers))
    assert (figures["Lowest cost"].money, figures["Least driving"].travel) == (50, 20)


def test_other_weights_are_no_aim():
    day = with_aim(paid(13), LOWEST_COST)
    assert aim_of(paid(13)) is None
    assert aim_of(replace(day, settings=replace(day.settings, pay_weight=1))) is None


def test_an_aim_outlasts_a_change_of_pay_but_not_of_the_weights():
    before = with_aim(paid(0), LOWEST_COST)
    after = replace(before, workers=paid(165).workers)
    assert aim_of(keeping_aim(before, after)) == LOWEST_COST
    own = replace(after, settings=replace(after.settings, waiting_weight=9))
    assert keeping_aim(before, own) == own
    assert keeping_aim(paid(0), paid(165)) == paid(165)


def uploaded(name, content):
    reading = parse_day([(name, content)])
    return with_starting_aim(reading.day, reading.stated_settings)


@pytest.mark.parametrize("name", ["small_day", "agency_day", "short_staffed"])
def test_each_sample_has_the_starting_aim_and_break(name):
    assert with_starting_aim(sample(name)) == sample(name)


def test_only_a_file_that_states_no_weight_or_break_gets_the_starting_aim():
    plain = paid(13)
    for day in (uploaded("d.zip", day_bytes(plain, ".zip")), uploaded("t.xlsx", template_bytes())):
        assert (aim_of(day), day.settings.break_after) == (LOWEST_COST, 360)
    assert uploaded("download.xlsx", day_bytes(plain, ".xlsx")) == plain
    own = replace(plain, settings=replace(plain.settings, late_weight=9))
    assert uploaded("own.zip", day_bytes(own, ".zip")) == own


def test_a_new_week_starts_with_eleven_hours_of_rest_unless_its_file_has_chosen():
    def rest(*stated):
        return with_starting_aim(paid(13), stated, is_week=True).settings.min_rest

    assert (rest(), rest("currency"), rest("min_rest"), rest("pay_weight")) == (660, 660, 0, 0)
    assert with_starting_aim(paid(13)).settings.min_rest == 0


def test_familiar_faces_weighs_faces_and_regular_times_the_most():
    for weight in ("face_weight", "regularity_weight"):
        by_aim = {aim.name: getattr(with_aim(paid(13), aim).settings, weight) for aim in AIMS}
        assert min(by_aim.values()) > 0
        assert max(by_aim, key=by_aim.get) == "Familiar faces"
