"""What it costs to depart from a plan that people have been told."""

import statistics
from dataclasses import dataclass, replace

from hhc_core.model.faults import Fault, InputError
from hhc_core.solving.compiled_day import CompiledDay
from hhc_core.solving.problem import FORBIDDEN, Problem
from hhc_core.solving.problem.scale import STEPS_A_KILOMETRE

_WORKER_CHANGED, _MINUTE_MOVED = 30_000, 50  # At full steadiness.
_DROPPED = 2  # In changes of worker.
# To turn mileage and the cost of a day into rough costs of a minute.
_STEPS_A_MINUTE, _MINUTES_A_DAY = STEPS_A_KILOMETRE / 2, 8 * 60


@dataclass(frozen=True)
class ChangePrices:
    """In minutes on the road."""

    worker_changed: float
    minute_moved: float

    @classmethod
    def at(cls, steadiness: float) -> "ChangePrices":
        """At 0 changes are free, and at 1 no saving is worth a moved minute or a new worker."""
        if not 0 <= steadiness <= 1:
            raise InputError(Fault("The steadiness is a number from 0 to 1."))
        return cls(*((most + 1) ** steadiness - 1 for most in (_WORKER_CHANGED, _MINUTE_MOVED)))

    def __bool__(self) -> bool:
        return bool(self.worker_changed or self.minute_moved)


def change_cost(problem: Problem, prices: ChangePrices) -> int:
    return round(prices.worker_changed * minute_rate(problem) * problem.ticks_per_minute)


def steady_heat(problem: Problem, prices: ChangePrices) -> tuple[float, float]:
    """The first and the last temperature of a search that is to change little."""
    minute = minute_rate(problem) * problem.ticks_per_minute
    return minute * max(1, 10 * prices.minute_moved), minute / 20


def with_change_prices(compiled: CompiledDay, prices: ChangePrices) -> Problem:
    """The day's problem, with prices on what departs from its base plan.

    Being taken up is one such change, so that no care takes another's place for a small saving.
    A new optional care comes in free, and dropping an optional one is worse than one change.
    """
    problem, rate = compiled.problem, minute_rate(compiled.problem)
    number = {duty.id: worker for worker, duty in enumerate(problem.duties)}
    teams, fees, tasks = compiled.base.teams(), problem.fees.copy(), list(problem.tasks)
    change = change_cost(problem, prices)
    passed_over = {entry.care for entry in compiled.base.unassigned}
    for service in problem.services:
        task, team = tasks[service], teams.get(tasks[service].id, ())
        if task.position <= len(team) and team[task.position - 1] in number:
            others = fees[service] != FORBIDDEN
            others[[number[worker] for worker in team if worker in number]] = False
            fees[service, others] += change
        elif task.id in passed_over or problem.unit_of[service].weight:
            fees[service, fees[service] != FORBIDDEN] += change
        if service in compiled.promised and task.position == 1:
            delay_rate = round(prices.minute_moved * rate)
            tasks[service] = replace(
                task,
                promised=compiled.promised[service],
                delay_rate=delay_rate,
                advance_rate=0 if problem.early_is_best else delay_rate,
            )
    units = tuple(
        replace(unit, skip_cost=unit.skip_cost + _DROPPED * change * len(unit.services))
        if not unit.weight and tasks[unit.services[0]].id in teams
        else unit
        for unit in problem.units
    )
    return replace(problem, tasks=tuple(tasks), fees=fees, units=units)


def minute_rate(problem: Problem) -> float:
    """The cost of a tick on the road: a typical worker's travel, and the dearest one's pay."""
    travel = statistics.median([duty.travel_rate for duty in problem.duties] or [1])
    pay = (
        max(duty.pay_rate, duty.wait_rate)
        + (duty.distance_rate * _STEPS_A_MINUTE + duty.day_cost / _MINUTES_A_DAY)
        / problem.ticks_per_minute
        for duty in problem.duties
    )
    return max(1, travel + max(pay, default=0))
