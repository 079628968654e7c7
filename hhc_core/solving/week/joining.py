"""Numbers the tasks, duties and sites of a week's dates as one."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hhc_core.solving.problem import FORBIDDEN, NOBODY, NOWHERE, Duty, Problem, Task
from hhc_core.solving.problem.week import Part

_UNKNOWN = -1


@dataclass(frozen=True)
class DateProblem:
    date: int
    problem: Problem
    sites: Sequence[str]  # The ids of its true sites.


def parts_of(dates: Sequence[DateProblem]) -> tuple[Part, ...]:
    """All services come before all pauses."""
    parts, service, duty = [], 0, 0
    pause = sum(len(each.problem.services) for each in dates)
    for each in dates:
        services, duties = len(each.problem.services), len(each.problem.duties)
        pauses = len(each.problem.tasks) - services
        tasks = [*range(service, service + services), *range(pause, pause + pauses)]
        parts.append(Part(each.date, each.problem, tasks, range(duty, duty + duties)))
        service, pause, duty = service + services, pause + pauses, duty + duties
    return tuple(parts)


def joined(
    dates: Sequence[DateProblem], parts: Sequence[Part], persons: Mapping[str, int]
) -> dict[str, Any]:
    """The fields of a Problem that holds all the parts, except for its units."""
    sites = _Sites(dates)
    tasks: dict[int, Task] = {}
    duties: list[Duty] = []
    fees = np.full((sum(len(part.tasks) for part in parts), len(persons)), FORBIDDEN, np.int64)
    for each, part in zip(dates, parts, strict=True):
        site, tables = sites.numbers(each), sites.add_tables(each)
        for number, task in zip(part.tasks, part.problem.tasks, strict=True):
            owner = NOBODY if task.owner == NOBODY else part.duties[task.owner]
            tasks[number] = replace(task, site=site[task.site], owner=owner)
        duties += [_renumbered(duty, part, site, tables) for duty in part.problem.duties]
        columns = [persons[duty.id] for duty in part.problem.duties]
        fees[np.ix_(part.tasks, columns)] = part.problem.fees
    pairs = {
        name: frozenset(
            (part.tasks[one], part.tasks[other])
            for part in parts
            for one, other in getattr(part.problem, name)
        )
        for name in ("exclusive", "same_worker", "different_worker")
    }
    lags = {
        (part.tasks[first], part.tasks[second]): least
        for part in parts
        for (first, second), least in part.problem.lags.items()
    }
    return {
        "tasks": tuple(tasks[number] for number in range(len(tasks))),
        "duties": tuple(duties),
        "fees": fees,
        "lags": lags,
        **pairs,
        **sites.fields(),
    }


def _renumbered(duty: Duty, part: Part, site: Mapping[int, int], tables: Sequence[int]) -> Duty:
    return replace(
        duty,
        origin=site[duty.origin],
        destination=site[duty.destination],
        table=tables[duty.table],
        pauses=tuple(part.tasks[pause] for pause in duty.pauses),
        optional_pauses=tuple(part.tasks[pause] for pause in duty.optional_pauses),
        break_task=None if duty.break_task is None else part.tasks[duty.break_task],
    )


class _Sites:
    """Dates share a travel table wherever theirs agree, which they do unless traffic differs."""

    def __init__(self, dates: Sequence[DateProblem]) -> None:
        keys = dict.fromkeys(key for each in dates for key in self._keys(each))
        self._number = {key: number for number, key in enumerate(keys)}
        self._layers = 1 + any(each.problem.distances is not None for each in dates)
        self._tables: list[NDArray[np.int32]] = []  # Each has the drives, and then the distances.

    @staticmethod
    def _keys(each: DateProblem) -> list[tuple[Hashable, bool]]:
        """A site's id, and whether it is the copy that a free commute leads to."""
        sites = range(each.problem.drives.shape[1])
        return [(each.sites[each.problem.true_site(s)], s >= len(each.sites)) for s in sites]

    def numbers(self, each: DateProblem) -> dict[int, int]:
        return {NOWHERE: NOWHERE} | dict(enumerate(self._number[key] for key in self._keys(each)))

    def add_tables(self, each: DateProblem) -> list[int]:
        """Returns their numbers in the week."""
        problem, rows = each.problem, [self._number[key] for key in self._keys(each)]
        numbers = []
        for index, drives in enumerate(problem.drives):
            own = np.full((self._layers, len(self._number), len(self._number)), _UNKNOWN, np.int32)
            own[0][np.ix_(rows, rows)] = drives
            if problem.distances is not None:
                true_rows = rows[: len(each.sites)]
                own[1][np.ix_(true_rows, true_rows)] = problem.distances[index]
            numbers.append(self._merged(own))
        return numbers

    def _merged(self, own: NDArray[np.int32]) -> int:
        for number, table in enumerate(self._tables):
            if ((table == own) | (np.minimum(table, own) == _UNKNOWN)).all():
                np.maximum(table, own, out=table)
                return number
        self._tables.append(own)
        return len(self._tables) - 1

    def fields(self) -> dict[str, Any]:
        size = len(self._number)
        tables = np.array(self._tables, np.int32).reshape(
            len(self._tables), self._layers, size, size
        )
        tables[tables == _UNKNOWN] = tables.max(initial=0)  # No route joins such sites.
        return {
            "drives": tables[:, 0],
            "distances": tables[:, 1] if self._layers > 1 else None,
            "true_sites": tuple(self._number[site, False] for site, _ in self._number),
        }
