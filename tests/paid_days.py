"""Days with the rules of the working day: the cases, and random days that mix all those rules."""

import json
import random
from itertools import permutations

from hhc_core.files.day_file import read_day
from hhc_core.model.day import Day
from hhc_core.model.tables import (
    CONSTRAINT_KINDS,
    TIMED_KINDS,
    Care,
    Patient,
    Pause,
    Place,
    Settings,
    Travel,
    Worker,
)
from tests.days import ROOT, rule

PAID_CASES = ROOT / "tests" / "cases-paid"
PAID_ANSWERS = json.loads((PAID_CASES / "answers.json").read_text(encoding="utf-8"))
GRID = 10  # Every time and length of a random day is a multiple of this many minutes.


def paid_case(name):
    return read_day(PAID_CASES / name).day


def random_paid_day(seed, cares=3, workers=2):
    """Shifts are short, and grow with the cares for each worker, so that every limit can bind."""
    return _Dice(seed, cares, workers).day()


class _Dice:
    def __init__(self, seed, cares, workers):
        self._rng = random.Random(seed)
        self._staff = [f"W{n}" for n in range(workers)]
        self._patients = [f"P{n}" for n in range(max(2, cares - 1))]
        self._cares = [f"C{n}" for n in range(cares)]
        self._scale = max(1, round(cares / workers / 2))

    def day(self):
        rng, sites = self._rng, [*self._staff, *self._patients, "office"]
        return Day(
            places=(Place(id="office", **self._spot()),),
            patients=tuple(Patient(id=id, **self._spot()) for id in self._patients),
            workers=tuple(self._workers()),
            cares=tuple(map(self._care, self._cares)),
            pauses=tuple(map(self._pause, range(rng.randint(0, 1 + len(self._staff))))),
            constraints=tuple(self._rule() for _ in range(rng.randint(0, len(self._cares) // 2))),
            travel=tuple(
                Travel(origin=a, destination=b, minutes=GRID * rng.choice([0, 1, 1, 1, 2]))
                for a, b in permutations(sites, 2)
            ),
            settings=self._settings(),
        )

    def _sometimes(self, share, **choices):
        """Each column gets one of its values that often, and otherwise keeps its default."""
        rng = self._rng
        return {name: rng.choice(own) for name, own in choices.items() if rng.random() < share}

    def _long(self, *steps):
        return [GRID * self._scale * step for step in steps]

    def _spot(self):
        return {"lat": 47 + self._rng.randint(0, 50) / 1000, "lon": self._rng.randint(0, 50) / 1000}

    def _window(self):
        opens = 480 + GRID * self._rng.randint(0, 10 * self._scale)
        return opens, opens + self._rng.choice(self._long(0, 1, 2, 3))

    def _workers(self):
        """Some have the terms of the one before, so that only their homes tell them apart."""
        terms = self._terms()
        for id in self._staff:
            yield Worker(id=id, **self._spot(), **terms)
            terms = terms if self._rng.random() < 0.3 else self._terms()

    def _terms(self):
        return {
            "shift_start": self._rng.choice([460, 470, 490]),
            "shift_end": 480 + self._rng.choice(self._long(11, 14, 16)),
            **self._sometimes(0.6, hourly_pay=[12.21, 30, 60]),
            **self._sometimes(0.4, commute_is_work=[False], day_cost=[7.5, 40]),
            **self._sometimes(0.25, waiting_is_paid=[False], cost_per_km=[0.45, 2]),
            **self._sometimes(0.25, max_work=self._long(5, 7, 9), max_span=self._long(7, 9, 11)),
            **self._sometimes(0.2, max_visits=[self._scale, 2 * self._scale], max_overtime=[20]),
            **self._sometimes(0.15, start_place=["office"], end_place=["office"]),
        }

    def _care(self, id):
        rng, (opens, closes) = self._rng, self._window()
        duration, more = GRID * rng.randint(1, 3), self._sometimes(0.3, max_late=[10, 20])
        if rng.random() < 0.25:
            more |= {"other_windows": (self._window(),)}
            more |= self._sometimes(0.7, late_after_each_window=[True], max_late=[10, 20])
        elif closes - opens + more.get("max_late", 0) >= duration:
            more |= self._sometimes(0.2, ends_in_window=[True])
        return Care(
            id=id,
            patient=rng.choice([*self._patients * 3, "office"]),
            skills=(("any",),) * rng.choice([1, 1, 1, 1, 2]),
            duration=duration,
            earliest_start=opens,
            latest_start=closes,
            priority=rng.choice([1, 2, 2, 3]),
            **more,
            **self._sometimes(0.2, preferred_start=[opens, closes, opens + GRID]),
            **self._sometimes(0.2, skip_cost=[0, 45, 150]),
            **self._sometimes(0.15, worker=[(worker,) for worker in self._staff]),
        )

    def _pause(self, number):
        rng, (opens, closes) = self._rng, self._window()
        worker = rng.choice(self._staff)
        kinds = [{}, {"skip_cost": rng.choice([5, 60])}, {"place": rng.choice([worker, "office"])}]
        return Pause(
            id=f"B{number}",
            worker=worker,
            duration=GRID * rng.randint(1, 2),
            earliest_start=opens,
            latest_start=closes,
            **rng.choice(kinds),
        )

    def _rule(self):
        kind, limits = self._rng.choice([*CONSTRAINT_KINDS, "all_or_none"]), {}
        if kind in TIMED_KINDS:
            least = GRID * self._rng.randint(0, 3)
            limits = {"min_minutes": least, **self._sometimes(0.5, max_minutes=[least + 20])}
        return rule(kind, *self._rng.sample(self._cares, 2), **limits)

    def _settings(self):
        return Settings(
            break_minutes=GRID * self._rng.randint(1, 2),
            **self._sometimes(0.5, break_after=self._long(4, 5, 7), waiting_weight=[0.5, 2]),
            **self._sometimes(0.2, pay_weight=[0, 0.7, 4], preferred_weight=[0.25, 3]),
            **self._sometimes(0.2, worst_idle_weight=[1], worst_late_weight=[2]),
            **self._sometimes(0.1, balance_weight=[0.5]),
        )
