"""A large day's travel times are measured as they are read, and equal a small day's."""

from dataclasses import replace

import numpy as np
import pytest

import hhc_core as hhc
from hhc_core.geo import travel_times as travel_times_module
from hhc_core.geo.estimate import Estimate
from hhc_core.geo.legs import travel_of
from hhc_core.geo.sources import forget_positions
from hhc_core.model import site_table
from hhc_core.model.plan import CareStop, Route
from hhc_core.model.site_table import SiteTable
from hhc_core.model.tables import Travel
from tests.days import QUICK, care, random_day, sample
from tests.geo.tiny_map import patient_at, town_day, write_map


@pytest.fixture
def call_every_day_large(monkeypatch):
    def switch():
        monkeypatch.setattr(site_table, "_CELLS_AT_ONCE", 30)
        for module in (site_table, travel_times_module):
            monkeypatch.setattr(module, "MOST_SITES_HELD", 0)
        forget_positions()

    return switch


def slowed(day, **settings):
    return replace(day, settings=replace(day.settings, traffic_factor=1.3, **settings))


def partly_given():
    day = sample("small_day")
    rows = Travel(origin="P1", destination="P2", minutes=7.25)
    return slowed(replace(day, travel=(rows,)), parking_minutes=2)


def on_streets(folder):
    day = town_day(care("C"), care("D", patient="Q"), transports=("car", "walk"))
    day = replace(day, workers=tuple(replace(worker, cost_per_km=1) for worker in day.workers))
    return hhc.with_street_map(day, write_map(folder / "town.osm.pbf"))


DAYS = {
    "planar": lambda _: slowed(random_day(1, cares=8)),
    "estimated": lambda _: slowed(sample("small_day"), parking_minutes=1.5),
    "partly given": lambda _: partly_given(),
    "on streets": on_streets,
}


@pytest.mark.parametrize("name", DAYS)
def test_a_large_day_has_the_same_times_and_plans(name, tmp_path, call_every_day_large):
    day = DAYS[name](tmp_path)
    plan = hhc.solve(day, QUICK)
    travel, verdict = travel_of(day, plan), hhc.check(day, plan)
    wholes = [table.whole() for table in (*travel.tables.values(), *travel.kilometres.values())]
    call_every_day_large()
    travel = travel_of(day, plan)
    for whole, table in zip(
        wholes, (*travel.tables.values(), *travel.kilometres.values()), strict=True
    ):
        assert [table[pair] for pair in np.ndindex(whole.shape)] == whole.ravel().tolist()
    assert (hhc.check(day, plan), hhc.solve(day, QUICK)) == (verdict, plan)


def test_a_plan_that_outlives_its_map_is_checked_and_simulated(tmp_path, call_every_day_large):
    day = on_streets(tmp_path)
    plan = hhc.solve(day, QUICK)
    answers = hhc.check(day, plan), hhc.risks(day, plan)
    call_every_day_large()
    day = replace(day, settings=replace(day.settings, street_map=""))
    assert (hhc.check(day, plan), hhc.risks(day, plan)) == answers


def test_checking_and_printing_measure_no_more_than_the_drives(
    tmp_path, monkeypatch, call_every_day_large
):
    day, measured, real = sample("agency_day"), [], Estimate.minutes
    plan = hhc.solve(day, QUICK)
    call_every_day_large()

    def counting(*arguments):
        measured.append((table := real(*arguments)).size)
        return table

    monkeypatch.setattr(Estimate, "minutes", counting)
    hhc.write_sheets(day, plan, tmp_path / "sheets.csv")
    assert 0 < sum(measured) <= len(plan.legs) + len(day.site)


def test_a_drive_with_no_way_still_names_the_site_to_blame(tmp_path, call_every_day_large):
    day = town_day(care("C"), patients=(patient_at("P", 30, 0),))
    day = hhc.with_street_map(day, write_map(tmp_path / "town.osm.pbf"))
    call_every_day_large()
    with pytest.raises(hhc.InputError, match="P is on a road that is cut off"):
        hhc.check(day, hhc.Plan(routes=(Route("car", (CareStop("C", 540),)),)))


@pytest.mark.parametrize("number", [0, 255, 256, 65_535, 65_536, 0.5, np.nan])
def test_a_kept_block_holds_its_numbers_exactly(number, call_every_day_large):
    call_every_day_large()
    whole = np.arange(100.0).reshape(10, 10)
    whole[4, 7] = number
    table = SiteTable(10, lambda rows, columns: whole[rows, columns])
    for _ in range(2):
        np.testing.assert_array_equal(table.whole(), whole)
