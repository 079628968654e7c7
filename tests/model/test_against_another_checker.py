"""Random plans, sound and broken, judged by our checker and by one that shares no code with it."""

import json
import random
import runpy
from collections import Counter
from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.files.plan_file import plan_bytes
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.plan import BreakStop, CareStop, LeftOut, PauseStop, Route
from hhc_core.model.tables import Patient, Place, Settings
from tests.days import SHARED, care, needs_public_data, pause, rule, worker


def paid_day(rng):
    """The other checker knows no pauses at home, no clashes between pauses, and no mileage."""

    def spot():
        return {"x": rng.randint(0, 20), "y": rng.randint(0, 20)}

    def sometimes(*values):
        return rng.choice(values) if rng.random() < 0.4 else None

    workers = [
        worker(
            name,
            rng.choice(["08:00-13:00", "08:00-16:00"]),
            commute_is_work=rng.random() < 0.5,
            waiting_is_paid=rng.random() < 0.5,
            max_overtime=rng.choice([0, 60]),
            max_work=sometimes(150, 240),
            max_span=sometimes(200, 300),
            max_visits=sometimes(2, 3, 4),
            hourly_pay=rng.choice([0, 13.5, 30]),
            day_cost=rng.choice([0, 25]),
            **spot(),
        )
        for name in "AB"
    ]
    cares = [
        care(
            f"C{number}",
            rng.choice(["08:00-12:00", "08:00-14:00"]),
            rng.choice(["P", "Q", "lab"]),
            rng.choice([20, 45]),
            max_late=rng.choice([0, 90]),
            preferred_start=sometimes(540, 660),
            skip_cost=sometimes(0, 40),
        )
        for number in range(5)
    ]
    pauses = [
        pause(name, name, "08:45-12:00", rng.choice([10, 30]), place=rng.choice(["", "", "lab"]))
        for name in "AB"
        if rng.random() < 0.5
    ]
    return hhc.Day(
        patients=(Patient(id="P", **spot()), Patient(id="Q", **spot())),
        places=(Place(id="lab", **spot()),),
        workers=tuple(workers),
        cares=tuple(cares),
        pauses=tuple(pauses),
        constraints=(rule("all_or_none", "C0", "C1"),),
        settings=Settings(
            break_after=rng.choice([120, 180, 300]),
            waiting_weight=rng.choice([0, 0.5]),
            pay_weight=rng.choice([1, 2]),
        ),
    )


def random_route(rng, day, travel, own, cares):
    """Each stop starts about when the worker can be there, and now and then too early."""
    stops = [CareStop(id, 0) for id in cares]
    if stops:
        stops += [PauseStop(p.id, 0) for p in day.pauses if p.worker == own.id]
        stops += [BreakStop(0)] * rng.choice([0, 1])
    rng.shuffle(stops)
    timed, here, time = [], own.origin, own.shift_start
    for stop in stops:
        if isinstance(stop, CareStop):
            site, minutes = day.care[stop.care].patient, day.care[stop.care].duration
        elif isinstance(stop, PauseStop):
            site, minutes = day.pause[stop.pause].place, day.pause[stop.pause].duration
        else:
            site, minutes = "", day.settings.break_minutes
        time += travel.minutes(own, here, site or here) + rng.choice([-3, *[0, 0, 5, 25, 50] * 4])
        timed.append(replace(stop, start=time))
        here, time = site or here, time + minutes
    return Route(own.id, tuple(timed))


def random_plan(rng, day, travel):
    given = {row.id: rng.choice([*"AAAABBBB", ""]) for row in day.cares}
    routes = (
        random_route(rng, day, travel, own, [id for id in given if given[id] == own.id])
        for own in day.workers
    )
    left_out = (LeftOut(id, "") for id in given if not given[id])
    return hhc.Plan(routes=tuple(routes), unassigned=tuple(left_out))


@needs_public_data
def test_both_checkers_accept_the_same_plans_at_the_same_cost(tmp_path):
    other, rng, seen = runpy.run_path(str(SHARED / "judge" / "day.py")), random.Random(1), Counter()
    for _ in range(100):
        day = paid_day(rng)
        hhc.write_day(day, tmp_path)
        theirs, travel = other["Day"](other["read"](tmp_path)), travel_times(day)
        for plan in (random_plan(rng, day, travel) for _ in range(30)):
            verdict = hhc.check(day, plan)
            broken = {violation.rule for violation in verdict.violations}
            seen.update(broken if len(broken) == 1 else ["several" if broken else "none"])
            document = json.loads(plan_bytes(plan))
            if broken:
                with pytest.raises(AssertionError):
                    theirs.check(document)
            else:
                left_out, cost = theirs.check(document)
                assert list(verdict.figures.left_out) == left_out
                assert verdict.figures.cost == pytest.approx(cost, abs=0.001), (day, plan)
    assert seen["none"] > 300
    alone = {"max_work", "max_span", "max_visits", "break", "all_or_none", "travel", "shift"}
    assert alone <= set(seen)
