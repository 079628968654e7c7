"""The two families of cuts in section 4.2 of the paper.

A cut is a constraint that every plan already satisfies, but that tightens the linear relaxation.
`visits[k][i]` is 1 where worker k does service i.
"""

from collections.abc import Iterator
from itertools import combinations

import mip

from hhc_core.solving.problem import Problem
from hhc_core.solving.problem.reach import Reach

Visits = list[dict[int, mip.LinExpr]]


def window_cuts(problem: Problem, visits: Visits) -> Iterator[mip.LinExpr]:
    """Two services that fit in neither order need two workers. Travel is by shortest paths."""
    reach, tasks = Reach(problem), problem.tasks

    def fits_before(i: int, j: int, table: int) -> bool:
        drive = int(reach.quickest(tasks[i].site, inward=False)[table, tasks[j].site])
        return tasks[i].opens + tasks[i].duration + drive <= tasks[j].closes

    for duty, y in zip(problem.duties, visits, strict=True):
        for i, j in combinations(y, 2):
            if not (fits_before(i, j, duty.table) or fits_before(j, i, duty.table)):
                yield y[i] + y[j] <= 1


def team_cuts(problem: Problem, visits: Visits) -> Iterator[mip.LinExpr]:
    """Synchronised services that always overlap need a worker each.

    Services with a long delay between them get no cut, since one worker might do both.
    """
    for unit in problem.units:
        for clique in _cliques(problem, unit.services):
            for y in visits:
                if len(members := [y[i] for i in clique if i in y]) > 1:
                    yield mip.xsum(members) <= 1


def _cliques(problem: Problem, services: tuple[int, ...]) -> list[frozenset[int]]:
    """For each service, a maximal set that contains it and in which no two can share a worker."""

    def starts_before_end(i: int, j: int) -> bool:
        return (j, i) in problem.lags and -problem.lags[j, i] < problem.tasks[i].duration

    def need_two(i: int, j: int) -> bool:
        overlap = starts_before_end(i, j) and starts_before_end(j, i)
        return overlap or (min(i, j), max(i, j)) in problem.different_worker

    cliques = []
    for seed in services:
        clique = [seed]
        for other in services:
            if other != seed and all(need_two(other, member) for member in clique):
                clique.append(other)
        cliques.append(frozenset(clique))
    return list(dict.fromkeys(cliques))
