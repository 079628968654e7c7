"""Days for tests: a few short builders, the cases, and random days that mix every rule."""

import json
import random
from pathlib import Path

import pytest

from hhc_core import Options, check
from hhc_core.files.day_file import read_day
from hhc_core.model.day import Day
from hhc_core.model.tables import (
    CONSTRAINT_KINDS,
    TIMED_KINDS,
    Care,
    Constraint,
    Patient,
    Pause,
    Place,
    Settings,
    Skill,
    Travel,
    Worker,
)
from hhc_core.model.text.clock import parse_clock

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "cases"
ANSWERS = json.loads((CASES / "answers.json").read_text(encoding="utf-8"))
QUICK = Options(method="search", iterations=1000, time_limit=60)
HOSTILE = "=1+1 <b>x</b> ${1} {{ x {% y `z` $5 $6 :red[a] \\ 'q\" &amp;"
SHARED = ROOT.parent / "shared"
needs_public_data = pytest.mark.skipif(not SHARED.is_dir(), reason="The public data is absent.")


def case(name):
    return read_day(CASES / name).day


def sample(name):
    return read_day(ROOT / "sample_data" / name).day


def score(day, plan):
    """The cares left out by priority, and the cost, as the checker measures them."""
    verdict = check(day, plan)
    assert verdict.violations == ()
    return verdict.figures.left_out, verdict.figures.cost


def times(span):
    return [parse_clock(part) for part in span.split("-")]


def worker(id, shift="08:00-18:00", **more):
    starts, ends = times(shift)
    return Worker(id=id, shift_start=starts, shift_end=ends, **{"x": 0, "y": 0} | more)


def care(id, window="09:00-10:00", patient="P", duration=30, needs="any", **more):
    opens, closes = times(window)
    return Care(
        id=id,
        patient=patient,
        skills=tuple((skill,) for skill in needs.split("+")),
        duration=duration,
        earliest_start=opens,
        latest_start=closes,
        **more,
    )


def pause(id, worker, window, duration=30, **more):
    opens, closes = times(window)
    return Pause(
        id=id, worker=worker, duration=duration, earliest_start=opens, latest_start=closes, **more
    )


def rule(kind, *cares, **more):
    return Constraint(kind=kind, cares=cares, **more)


def small_day(*cares, **tables):
    """Workers A and B live at the origin. P is 10 minutes east of it, and Q 20 minutes north."""
    usual = {
        "patients": (Patient(id="P", x=10, y=0), Patient(id="Q", x=0, y=20)),
        "workers": (worker("A"), worker("B")),
    }
    return Day(cares=cares, **usual | tables)


def random_day(seed, cares=4, workers=2, *, plain=False):
    """A `plain` day has the paper's rules alone: no soft times, and no pauses without a place."""
    rng = random.Random(seed)

    def sometimes(share, value, otherwise):
        return value if rng.random() < share and not plain else otherwise

    def spot():
        return {"x": rng.randint(0, 25), "y": rng.randint(0, 25)}

    def window():
        opens = 480 + 5 * rng.randint(0, 30)
        return opens, opens + 5 * rng.choice([0, 2, 6, 12, 24])

    staff = [f"W{n}" for n in range(workers)]
    visited = [f"P{n}" for n in range(max(2, cares - 1))]
    ids = [f"C{n}" for n in range(cares)]
    sites = [*staff, *visited, "office"]
    home = spot()
    tables = {
        "places": [Place(id="office", **spot())],
        "skills": [Skill(id="nurse", covers=("aide",))],
        "patients": [
            Patient(
                id=id,
                usual_workers=sometimes(0.2, (rng.choice(staff),), ()),
                banned_workers=sometimes(0.1, (rng.choice(staff),), ()),
                **spot(),
            )
            for id in visited
        ],
        "workers": [
            Worker(
                id=id,
                skills=(rng.choice(["nurse", "nurse", "aide"]),),
                shift_start=sometimes(0.3, 500, 470),
                shift_end=sometimes(0.5, 640, 720),
                end_place=sometimes(0.2, "office", ""),
                travel_cost=sometimes(0.3, rng.choice([0, 1.5, 2]), 1),
                max_overtime=sometimes(0.4, 30, 0),
                **(home if rng.random() < 0.4 else spot()),
            )
            for id in staff
        ],
        "cares": [],
        "pauses": [],
        "constraints": [],
        "travel": [],
    }
    for id in ids:
        opens, closes = window()
        needs = rng.choice([["any"], ["aide"], ["aide"], ["aide"], ["nurse"], ["nurse", "aide"]])
        tables["cares"].append(
            Care(
                id=id,
                patient=rng.choice(visited),
                skills=tuple((skill,) for skill in needs),
                duration=sometimes(0.05, 12.5, 5 * rng.randint(2, 8)),
                earliest_start=opens,
                latest_start=closes,
                other_windows=sometimes(0.2, (window(),), ()),
                max_late=sometimes(0.25, 30, 0),
                priority=rng.choice([1, 2, 2, 3]),
                worker=(rng.choice(staff),) if rng.random() < 0.1 else (),
            )
        )
    for number in range(rng.choice([0, 1, 1, 2])):
        opens, closes = window()
        tables["pauses"].append(
            Pause(
                id=f"B{number}",
                worker=rng.choice(staff),
                duration=rng.choice([10, 30]),
                earliest_start=opens,
                latest_start=closes,
                place=sometimes(0.7, "", rng.choice(sites)),
            )
        )
    for _ in range(rng.randint(0, 1 + cares // 2)):
        kind, limits = rng.choice(CONSTRAINT_KINDS[:6]), {}
        if kind in TIMED_KINDS:
            least = rng.choice([0, 15, 45])
            limits = {"min_minutes": least, "max_minutes": rng.choice([None, least + 20])}
        tables["constraints"].append(rule(kind, *rng.sample(ids, rng.choice([2, 2, 3])), **limits))
    if rng.random() < 0.4:  # These break the triangle inequality.
        for origin, destination in dict.fromkeys(tuple(rng.sample(sites, 2)) for _ in sites):
            minutes = rng.choice([1, 90])
            tables["travel"].append(Travel(origin=origin, destination=destination, minutes=minutes))
    settings = Settings(
        worst_late_weight=sometimes(0.3, 2, 0), balance_weight=sometimes(0.2, 0.5, 0)
    )
    return Day(**{name: tuple(rows) for name, rows in tables.items()}, settings=settings)
