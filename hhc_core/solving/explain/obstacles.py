"""Why a care cannot be planned even on a day that holds nothing else. Each sentence is a proof."""

import math
from functools import lru_cache

import numpy as np

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan, Repair
from hhc_core.model.tables import TIMED_KINDS, Care, Worker
from hhc_core.model.text.clock import clock
from hhc_core.model.text.limits import break_text, limit_text, limits_of
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    exact_duration,
    listed,
    needs_text,
    start_text,
    workers_named,
)
from hhc_core.solving.problem import NOWHERE, Problem
from hhc_core.solving.problem.narrowing import agree_on_times, has_distinct_picks
from hhc_core.solving.problem.reach import Reach

_MOST_WORKERS_TOLD = 3


class Obstacles:
    def __init__(self, day: Day, problem: Problem, plan: Plan) -> None:
        """Of `plan`, only what has happened counts."""
        self._repair = plan.repair or Repair(now=0)
        self._begun = {care for care, start in plan.starts().items() if start < self._repair.now}
        self._day = day
        self._problem = problem
        self._reach = Reach(problem)
        self._limits = lru_cache(1)(self._reach.limits)  # Asked for again with each worker.

    def reason(self, care: Care) -> str:
        """Empty where nothing is proven."""
        return self._own_reason(care) or self._partner_reason(care)

    def able(self, care: Care) -> list[Worker]:
        """Who could go straight to the care and take some part in it, with nothing else to do."""
        able = {w for s in self._services(care) for w in self._able(s, direct=True)}
        workers = (self._day.on_duty[worker] for worker in sorted(able))
        return [worker for worker in workers if worker.id not in self._repair.absent]

    def _able(self, service: int, *, direct: bool) -> list[int]:
        in_time = np.flatnonzero(self._reach.able(service, direct=direct)).tolist()
        return [w for w in in_time if not self._limit_passed(service, w, direct=direct)]

    def _limit_passed(self, service: int, number: int, *, direct: bool) -> str:
        """A limit that the care passes by itself, with its drives where those are work."""
        worker, duty = self._day.on_duty[number], self._problem.duties[number]
        if not (limits := limits_of(worker)):
            return ""
        least = self._problem.tasks[service].duration
        # After a pause at home, the working day may begin somewhere other than the duty does.
        if duty.commutes and all(self._problem.tasks[p].site == NOWHERE for p in duty.pauses):
            arrives, last_start = (t[number] for t in self._limits(service, direct=direct))
            least = arrives - duty.starts + duty.deadline - last_start
        needs = {"max_visits": 1, "max_span": least, "max_work": least}
        return next((limit for limit in limits if needs[limit] > getattr(duty, limit)), "")

    def _services(self, care: Care) -> list[int]:
        return [self._problem.service_index[care.id, n + 1] for n in range(len(care.skills))]

    def _own_reason(self, care: Care) -> str:
        services = self._services(care)
        for position, service in enumerate(services, 1):
            if not self._problem.workers_for(service):
                return self._nobody_may(care, position)
            allowed = [
                self._day.on_duty[worker].id for worker in self._problem.workers_for(service)
            ]
            if set(allowed) <= set(self._repair.absent):
                return f"Everyone who may do it is absent: {workers_named(self._day, allowed)}."
        if care.due + care.max_late < self._repair.now:
            return f"It had to start {start_text(care)}, and it is now {clock(self._repair.now)}."
        if care.duration > (self._day.settings.break_after or math.inf):
            length = exact_duration(care.duration)
            return f"It takes {length}, and cannot be interrupted. {break_text(self._day.settings)}"
        for direct in (True, False):
            able = [self._able(service, direct=direct) for service in services]
            if has_distinct_picks(able):
                return ""
        for service, workers in zip(services, able, strict=True):
            if not workers:
                return self._beyond_limits(service) or self._nobody_in_time(care, service)
        names = workers_named(
            self._day, (self._day.on_duty[w].id for w in sorted(set().union(*able)))
        )
        return (
            f"It needs {len(services)} different people ({needs_text(care)}). They cannot be "
            f"found among those who may come and have the time: only {names}."
        )

    def _nobody_may(self, care: Care, position: int) -> str:
        day, skills = self._day, care.skills[position - 1]
        patient, needs = day.visited[care.patient], " & ".join(skills)
        if assigned := care.assigned_to(position):
            worker = day.worker[assigned]
            if not worker.active:
                cause = "is off duty"
            elif assigned in patient.banned_workers:
                cause = f"is banned from {patient.label}"
            else:
                cause = f"is not qualified as {needs}"
            return f"It is pre-assigned to {worker.label}, who {cause}."
        qualified = [worker for worker in day.workers if day.is_qualified(worker, skills)]
        if banned := [worker.id for worker in qualified if worker.active]:
            names = workers_named(day, banned)
            return f"All on duty who could do it are banned from {patient.label}: {names}."
        absent = f" Off duty: {workers_named(day, (w.id for w in qualified))}." if qualified else ""
        if not day.on_duty:
            return "Nobody is on duty."
        return f"Nobody on duty is qualified as {needs}.{absent}"

    def _beyond_limits(self, service: int) -> str:
        told = []
        for number in np.flatnonzero(self._reach.able(service)).tolist():
            worker = self._day.on_duty[number]
            limit = self._limit_passed(service, number, direct=False)
            told.append(f"{worker.label} {limit_text(worker, limit)}")
        lead = "Even as their only visit, it passes a limit of everyone who could come"
        return f"{lead}: {listed(told, _MOST_WORKERS_TOLD + 1)}." if told else ""

    def _nobody_in_time(self, care: Care, service: int) -> str:
        task, minute = self._problem.tasks[service], self._problem.ticks_per_minute
        earliest, latest = self._reach.limits(service)
        misses = []
        for index in self._problem.workers_for(service):
            name, arrival = self._day.on_duty[index].label, int(earliest[index])
            if arrival > task.closes:
                text = f"{name} cannot be there before {clock(arrival / minute)}"
                misses.append((arrival - task.closes, text))
            else:
                over = task.first_start(arrival) - int(latest[index])
                deadline = int(self._reach.deadlines[index])
                back, due = clock((deadline + over) / minute), clock(deadline / minute)
                misses.append((over, f"{name} would be back at {back} instead of by {due}"))
        nearest = listed(text for _, text in sorted(misses)[:_MOST_WORKERS_TOLD])
        lead = ". The nearest" if len(misses) > _MOST_WORKERS_TOLD else ""
        start = start_text(care)
        return f"Nobody who may do it can start {start} and keep their shift{lead}: {nearest}."

    def _partner_reason(self, care: Care) -> str:
        day, problem = self._day, self._problem
        unit = problem.unit_of[self._services(care)[0]]
        cares = list(dict.fromkeys(problem.tasks[service].id for service in unit.services))
        for partner in cares:
            if partner not in (care.id, *self._begun) and (
                reason := self._own_reason(day.care[partner])
            ):
                label = care_label(day, partner)
                is_timed = partner in day.synchronised[care.id]
                tie = "is synchronised with" if is_timed else "is planned only together with"
                return f"It {tie} {label}, which cannot be planned. {reason}"
        if agree_on_times(problem, unit):
            return ""
        rules = [
            constraint_sentence(day, rule)
            for rule in day.binding_constraints
            if rule.kind in TIMED_KINDS and len(set(cares) & set(rule.cares)) > 1
        ]
        windows = listed(f"{id_} must start {start_text(day.care[id_])}" for id_ in cares)
        return f"{' '.join(rules)} That is impossible, since {windows}."
