"""Random weeks with what is rare: each of `ODDITIES` is laid over a `random_week` now and then."""

import math
import random
from contextlib import suppress
from dataclasses import replace

from hhc_core.model.faults import InputError
from hhc_core.model.tables import TRANSPORTS, Absence, Place, Travel
from tests.days import pause
from tests.weeks import DATES, random_week


def odd_week(seed, cares=6, workers=3):
    """A standing week."""
    rng, standing = random.Random(seed), random_week(seed, cares, workers)
    for oddity in ODDITIES:
        with suppress(InputError):  # Some do not go together.
            standing = oddity(standing, rng) if rng.random() < 0.3 else standing
    return standing


def _some(rng, rows, **choices):
    """Each column of each row gets one of its values half of the time."""
    return tuple(
        replace(row, **{k: rng.choice(own) for k, own in choices.items() if rng.random() < 0.5})
        for row in rows
    )


def a_date_with_no_cares(week, rng):
    free = (rng.choice(DATES),)
    return replace(week, cares=tuple(replace(own, except_dates=free) for own in week.cares))


def a_date_with_no_workers(week, rng):
    date = rng.choice(DATES)
    away = (Absence(id=w.id, who=w.id, first_date=date, last_date=date) for w in week.workers)
    return replace(week, absences=(*week.absences, *away))


def optional_cares(week, rng):
    return replace(week, cares=_some(rng, week.cares, skip_cost=[0, 0.5, 500]))


def hopeless_cares(week, rng):
    return replace(week, cares=_some(rng, week.cares, duration=[1100], active=[False]))


def endless_shifts(week, rng):
    workers = _some(rng, week.workers, shift_end=[math.inf], max_overtime=[math.inf])
    return replace(week, workers=workers, shifts=_some(rng, week.shifts, shift_end=[math.inf]))


def fractional_minutes(week, rng):
    return replace(
        week,
        cares=_some(rng, week.cares, duration=[12.5, 20.333]),
        workers=_some(rng, week.workers, max_week_hours=[3.333], contract_hours=[1.111]),
        settings=replace(week.settings, min_rest=660.25, traffic_factor=1.15),
    )


def soft_times(week, rng):
    cares = _some(
        rng,
        week.cares,
        other_windows=[((780, 840),), ((1200, 1500),)],
        preferred_start=[600],
        max_late=[45, math.inf],
        late_after_each_window=[True],
    )
    weights = {"worst_late_weight": 2, "worst_idle_weight": rng.choice([0, 0.5])}
    return replace(week, cares=cares, settings=replace(week.settings, **weights))


def tight_limits(week, rng):
    limits = {"max_days": [0, 1], "max_week_hours": [0, 1], "max_visits": [0, 1], "max_span": [200]}
    workers = (*_some(rng, week.workers[:2], **limits), *week.workers[2:])
    return replace(week, workers=workers)


def long_rest(week, rng):
    return replace(week, settings=replace(week.settings, min_rest=rng.choice([1500, 2900])))


def places(week, rng):
    week = replace(week, places=(Place(id="office", x=5, y=5),))
    meeting = pause("meeting", week.workers[-1].id, "08:00-12:00", weekdays=(0, 3))
    return replace(
        week,
        workers=_some(rng, week.workers, start_place=["office"], end_place=["office"]),
        pauses=_some(rng, (*week.pauses, meeting), place=["office", week.patients[0].id]),
        cares=(*_some(rng, week.cares[:2], patient=["office"]), *week.cares[2:]),
    )


def known_drives(week, rng):
    """These break the triangle inequality."""
    pairs = dict.fromkeys(tuple(rng.sample(list(week.site), 2)) for _ in week.site)
    drives = (Travel(origin=a, destination=b, minutes=rng.choice([1, 90])) for a, b in pairs)
    return replace(week, travel=tuple(drives))


def latitudes(week, rng):
    def on_earth(sites):
        return tuple(
            replace(s, lat=47 + s.y / 400, lon=9 + s.x / 400, x=None, y=None) for s in sites
        )

    workers = _some(rng, on_earth(week.workers), transport=TRANSPORTS, cost_per_km=[0.3])
    return replace(
        week, patients=on_earth(week.patients), places=on_earth(week.places), workers=workers
    )


ODDITIES = (
    a_date_with_no_cares,
    a_date_with_no_workers,
    optional_cares,
    hopeless_cares,
    endless_shifts,
    fractional_minutes,
    soft_times,
    tight_limits,
    long_rest,
    places,
    known_drives,
    latitudes,
)
