"""What ties the dates of a week together: persons, series, faces, and rules across a night."""

import datetime
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from hhc_core.geo.legs import travel_of
from hhc_core.model.tables import Worker
from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.model.week.clock_change import rest_lost
from hhc_core.model.week.whole import Week
from hhc_core.model.working_day import WorkingDay, working_days
from hhc_core.solving.problem import UNLIMITED
from hhc_core.solving.problem.scale import Scale, money_weights
from hhc_core.solving.problem.week import WEEKDAYS, DatedDuty, Part, Person, Series
from hhc_core.solving.week.choices import Choice

_ROUNDING = 1e-6
_LONGEST_SKIP = 60  # The minutes by which clocks go forward.


class Ties:
    def __init__(self, week: Week, parts: Sequence[Part], scale: Scale) -> None:
        self._week, self._parts, self._scale = week, parts, scale
        self._kept = {date: week.kept[date] for date in week.dates if date in week.kept}
        workers = {w.id: w for day in week.days.values() for w in day.on_duty}
        self._workers = [week.standing.worker.get(id_, own) for id_, own in workers.items()]
        self.persons = {id_: number for number, id_ in enumerate(workers)}
        patients = dict.fromkeys(id_ for day in week.days.values() for id_ in day.patient)
        self._patients = {id_: number for number, id_ in enumerate(patients)}

    def fields(self, choices: Mapping[str, Choice]) -> dict[str, Any]:
        """Those that a WeekProblem adds to a Problem."""
        settings, worked = self._week.standing.settings, defaultdict[str, list[WorkingDay]](list)
        for day, plan in self._kept.values():
            for worker, own in working_days(day, plan, travel_of(day, plan)).items():
                worked[worker].append(own)
        return {
            "parts": tuple(self._parts),
            "persons": tuple(self._person(worker, worked[worker.id]) for worker in self._workers),
            "dated_duties": tuple(duty for part in self._parts for duty in self._duties(part)),
            "series": tuple(self._series(choices)),
            "familiar": self._familiar(),
            "face_cost": self._scale.cost(settings.face_weight),
            "regularity_rate": self._scale.rate(settings.regularity_weight),
        }

    def _date(self, part: Part) -> datetime.date:
        return self._week.dates[part.date]

    def _person(self, worker: Worker, worked: Sequence[WorkingDay]) -> Person:
        scale, max_work = self._scale, UNLIMITED
        if worker.max_week_hours is not None:
            left = 60 * worker.max_week_hours - sum(own.work for own in worked)
            max_work = math.floor(left * scale.ticks_per_minute + _ROUNDING)
        contract = self._week.contract_minutes.get(worker.id, 0) - sum(own.paid for own in worked)
        return Person(
            max_work=max_work,
            max_days=int(WEEKDAYS if worker.max_days is None else worker.max_days) - len(worked),
            contract=scale.ticks(contract),
            pay_rate=scale.rate(money_weights(self._week.standing, worker)[0]),
        )

    def _duties(self, part: Part) -> Iterator[DatedDuty]:
        date = self._date(part)
        for duty in part.problem.duties:
            yield DatedDuty(
                person=self.persons[duty.id],
                date=part.date,
                pays_waiting=self._week.days[date].worker[duty.id].waiting_is_paid,
                rest_before=self._scale.ticks(self._rest_before(date, duty.id)),
            )

    def _rest_before(self, date: datetime.date, worker: str) -> float:
        """On the clock. It allows for a missing hour wherever the rest could span that."""
        settings = self._week.standing.settings
        ends = [
            min(DAY_MINUTES, own.shift_end + own.max_overtime - DAY_MINUTES * (date - other).days)
            for other, day in self._week.days.items()
            if other < date and (own := day.worker.get(worker)) and own.active
        ]
        earliest = -max(DAY_MINUTES, settings.min_rest + _LONGEST_SKIP)
        latest = max([DAY_MINUTES, *(end + settings.min_rest + _LONGEST_SKIP for end in ends)])
        return settings.min_rest + rest_lost(settings, date, earliest, latest)

    def _series(self, choices: Mapping[str, Choice]) -> Iterator[Series]:
        """A movable care's free dates are a series apart from those that it takes in any case."""
        found: dict[tuple[str, int, bool, bool], dict[int, int]] = defaultdict(dict)
        patient_of: dict[str, str] = {}
        settled = self._settled_starts(choices)
        for part in self._parts:
            date, problem = self._date(part), part.problem
            for service in problem.services:
                task = problem.tasks[service]
                patient_of[task.id] = self._week.days[date].care[task.id].patient
                is_free = task.id in choices and date in choices[task.id].free
                if not (is_free and problem.is_hopeless(problem.unit_of[service])):
                    key = task.id, task.position, self._is_by_night(task.id, date), is_free
                    found[key][part.date] = part.tasks[service]
        for (care, position, is_by_night, is_free), tasks in found.items():
            starts = settled[care, is_by_night]
            series = Series(
                tasks=tasks,
                patient=self._patients.get(patient_of[care]),
                leads=position == 1,
                kept_starts=(min(starts), max(starts)) if starts else None,
            )
            if is_free and series.leads:
                movable, dates = self._week.movable[care], [self._week.dates[d] for d in tasks]
                times = len(movable.spread(dates, choices[care].done + choices[care].held))
                series = replace(series, times=times, days_apart=movable.days_apart)
            yield series

    def _settled_starts(self, choices: Mapping[str, Choice]) -> dict[tuple[str, bool], list[int]]:
        """By care and whether by night: those on kept dates, and a movable care's pinned ones."""
        starts = defaultdict(list)
        for date, (_, plan) in self._kept.items():
            for care, start in plan.starts().items():
                starts[care, self._is_by_night(care, date)].append(self._scale.ticks(start))
        for part in self._parts:
            for task in part.problem.tasks[: len(part.problem.services)]:
                choice, date = choices.get(task.id), self._date(part)
                if choice and choice.free and date in choice.held and task.opens == task.closes:
                    starts[task.id, False].append(task.opens)
        return starts

    def _is_by_night(self, care: str, date: datetime.date) -> bool:
        """Such visits are on another clock, and so a series apart, unless they are movable."""
        return care in self._week.from_next_date.get(date, ()) and care not in self._week.movable

    def _familiar(self) -> Any:
        pairs = [
            (patient.id, worker)
            for day in self._week.days.values()
            for patient in day.patients
            for worker in patient.usual_workers
        ]
        pairs += [
            (day.care[care].patient, worker)
            for day, plan in self._kept.values()
            for care, team in plan.teams().items()
            for worker in team
        ]
        familiar = np.zeros((len(self._patients), len(self.persons)), bool)
        for patient, worker in pairs:
            if patient in self._patients and worker in self.persons:
                familiar[self._patients[patient], self.persons[worker]] = True
        return familiar
