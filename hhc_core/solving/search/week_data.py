"""The kernels' arrays for the ties between dates. A day has one date, and no ties."""

from typing import Any

import numpy as np

from hhc_core.model.text.clock import DAY_MINUTES
from hhc_core.solving.numba_tools.records import Array, table
from hhc_core.solving.problem import UNLIMITED, Problem
from hhc_core.solving.problem.week import WEEKDAYS, WeekProblem
from hhc_core.solving.search.kernels.state import NEVER, NONE, PERSON, SERIES

_USUAL_ADDITION = 45  # Minutes.
_MANY_VISITS = 24  # More cost nothing. A familiar face begins with so many.
# What full pressure adds, in costs of a face. Each further visit costs a share of the one before.
_FIRST_VISIT, _SECOND_VISIT, _FURTHER_VISITS = 0.6, 1, 0.7


def tie_dates(
    problem: Problem, nodes: Array, duties: Array, units: Array, rules: Array
) -> dict[str, Any]:
    """Fills in the week's fields of these arrays, and returns those that are the week's alone."""
    nodes.series = nodes.faces = nodes.spread = units.series = NONE
    rules.usual_addition = problem.ticks(_USUAL_ADDITION)
    if isinstance(problem, WeekProblem):
        return _duties_tied(problem, duties, rules) | _tasks_tied(problem, nodes, units, rules)
    count = len(duties)
    duties.person, rules.dates = np.arange(count), 1
    return {
        "persons": table(PERSON, [{"max_work": UNLIMITED, "max_days": 1}] * count),
        "duty_on": np.arange(count, dtype=np.int64).reshape(count, 1),
        "series": table(SERIES, []),
        "task_on": np.zeros((0, 1), np.int64),
        "face_fees": np.zeros(1, np.int64),
        "counters": np.zeros(count, np.int64),
    }


def _duties_tied(problem: WeekProblem, duties: Array, rules: Array) -> dict[str, Any]:
    for name in ("person", "date", "pays_waiting", "rest_before"):
        duties[name] = [getattr(dated, name) for dated in problem.dated_duties]
    duty_on = np.full((len(problem.persons), WEEKDAYS), NONE, np.int64)
    duty_on[duties.person, duties.date] = np.arange(len(duties))
    persons = table(PERSON, [vars(person) for person in problem.persons])
    rules.is_week, rules.dates, rules.day_length = 1, WEEKDAYS, problem.ticks(DAY_MINUTES)
    rules.idle_cost += (persons.pay_rate * persons.contract.clip(min=0)).sum()
    return {"persons": persons, "duty_on": duty_on}


def _tasks_tied(problem: WeekProblem, nodes: Array, units: Array, rules: Array) -> dict[str, Any]:
    for part in problem.parts:
        nodes.date[part.tasks] = part.date
    persons, rows = len(problem.persons), []
    first_faces = persons + len(problem.series)
    task_on = np.full((len(problem.series), WEEKDAYS), NONE, np.int64)
    spreads = np.zeros(len(problem.series), np.int64)
    series_of, faces, spread, unit = nodes.series, nodes.faces, nodes.spread, nodes.unit
    for number, series in enumerate(problem.series):
        tasks, (first, last) = list(series.tasks.values()), series.kept_starts or (NEVER, -NEVER)
        task_on[number, list(series.tasks)], series_of[tasks] = tasks, number
        if problem.face_cost and series.patient is not None:
            faces[tasks] = first_faces + persons * series.patient
        if problem.regularity_rate and series.leads:
            spread[tasks], spreads[number] = persons + number, max(0, last - first)
        if series.times is not None:
            units.series[unit[tasks]] = number
        rows.append(
            {"kept_first": first, "kept_last": last}
            | {"times": series.times or 0, "days_apart": series.days_apart}
        )
    rules.face_cost, rules.regularity_rate = problem.face_cost, problem.regularity_rate
    rules.idle_cost += problem.regularity_rate * spreads.sum()
    counters = [np.zeros(persons, np.int64), spreads, _MANY_VISITS * problem.familiar.ravel()]
    return {
        "series": table(SERIES, rows),
        "task_on": task_on,
        "face_fees": face_fees(problem.face_cost, 0),
        "counters": np.concatenate(counters),
    }


def face_fees(face_cost: int, pressure: float) -> Array:
    """What a person's first, second and later visits to a patient cost. At no pressure, the truth.

    In truth only the first costs, so that moving any but a face's last visit shows no gain. Under
    pressure each costs a little less than the one before, which draws visits to the usual faces.
    """
    fees = pressure * _SECOND_VISIT * _FURTHER_VISITS ** (np.arange(_MANY_VISITS + 1) - 1.0)
    fees[0], fees[-1] = 1 + pressure * _FIRST_VISIT, 0
    return np.rint(face_cost * fees).astype(np.int64)
