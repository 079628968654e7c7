"""Why a care cannot be planned even on a day that holds nothing else. Each sentence is a proof."""

import numpy as np

from hhc_core.model.day import Day
from hhc_core.model.plan import Plan, Repair
from hhc_core.model.tables import TIMED_KINDS, Care, Worker
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import (
    care_label,
    constraint_sentence,
    listed,
    needs_text,
    start_text,
    workers_named,
)
from hhc_core.solving.problem import Problem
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

    def reason(self, care: Care) -> str:
        """Empty where nothing is proven."""
        return self._own_reason(care) or self._partner_reason(care)

    def able(self, care: Care) -> list[Worker]:
        """Who could go straight to the care and take some part in it, with nothing else to do."""
        able = np.any([self._reach.able(s, direct=True) for s in self._services(care)], axis=0)
        workers = (self._day.on_duty[worker] for worker in np.flatnonzero(able))
        return [worker for worker in workers if worker.id not in self._repair.absent]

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
        for direct in (True, False):
            able = [np.flatnonzero(self._reach.able(s, direct=direct)).tolist() for s in services]
            if has_distinct_picks(able):
                return ""
        for service, workers in zip(services, able, strict=True):
            if not workers:
                return self._nobody_in_time(care, service)
        names = workers_named(
            self._day, (self._day.on_duty[w].id for w in sorted(set().union(*able)))
        )
        return (
            f"It needs {len(services)} different people ({needs_text(care)}). They cannot be "
            f"found among those who may come and can be there in time: only {names}."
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
                return f"It is synchronised with {label}, which cannot be planned. {reason}"
        if agree_on_times(problem, unit):
            return ""
        rules = [
            constraint_sentence(day, rule)
            for rule in day.binding_constraints
            if rule.kind in TIMED_KINDS and len(set(cares) & set(rule.cares)) > 1
        ]
        windows = listed(f"{id_} must start {start_text(day.care[id_])}" for id_ in cares)
        return f"{' '.join(rules)} That is impossible, since {windows}."
