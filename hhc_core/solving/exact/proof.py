"""How the `auto` method proves a plan best, or bounds how much better a plan could be.

Column generation gives a lower bound first. A MIP over every route that a better plan could use
then tries to close the gap. On a small day, the paper's ILP is the last resort.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from hhc_core.solving.exact.highs import only_to_prove
from hhc_core.solving.exact.ilp.floating_pauses import HOME
from hhc_core.solving.exact.ilp.paper import PaperModel
from hhc_core.solving.exact.pricing.pricer import Listing
from hhc_core.solving.exact.prover import Formulation, Prover, whole
from hhc_core.solving.exact.routes.generation import Generation
from hhc_core.solving.exact.routes.master import ProofGoal
from hhc_core.solving.exact.routes.route_model import (
    RouteColumn,
    RouteModel,
    column,
    linked_services,
)
from hhc_core.solving.options import PaperSwitches
from hhc_core.solving.problem import Pair, Problem
from hhc_core.solving.problem.narrowing import below_cost, within_reach

_COLUMNS = (6000, 18_000, 54_000, 160_000)
_MOST_SERVICES_FOR_THE_ILP = 60


def prove(prover: Prover) -> None:
    """Bounds the weight that any plan must leave out, and then the cost."""
    problem = within_reach(prover.problem)
    prover.prove_missing(problem.hopeless_weight)
    if prover.must_miss < prover.best.missing and prover.must_miss == problem.hopeless_weight:
        _answer(
            prover, problem, ProofGoal(prover.must_miss, prover.must_miss + 1, counts_cost=False)
        )
    if prover.must_miss < (missing := prover.best.missing):
        _answer(prover, problem, ProofGoal(missing - 1, missing, counts_cost=False))
    asked = None
    while (best := prover.best).missing != asked and prover.remaining > 0:
        asked = best.missing
        _answer(
            prover, below_cost(problem, best.cost), ProofGoal(asked, best.cost, counts_cost=True)
        )


def _answer(prover: Prover, problem: Problem, goal: ProofGoal) -> None:
    """Raises the lower bound for one goal, until it meets the best plan or nothing more helps."""
    proven = 0.0

    def limit() -> float:
        """The score to beat. The search runs at the same time, and may lower it."""
        best = prover.best
        if not goal.counts_cost:
            return min(goal.limit, best.missing)
        return min(goal.limit, best.cost) if best.missing <= goal.missing else goal.limit

    def is_over() -> bool:
        return proven >= limit() or prover.remaining <= 0

    def on_bound(bound: float) -> None:
        nonlocal proven
        proven = max(proven, whole(min(bound, limit())))
        if goal.counts_cost:
            prover.prove_cost(goal.missing, int(proven))
        else:
            prover.prove_missing(int(proven))

    serves_all = goal.missing == problem.hopeless_weight

    def minimise(model: Formulation, ceiling: float) -> None:
        on_bound(prover.minimise(model, goal.missing, ceiling, counts_cost=goal.counts_cost))

    is_small = len(problem.services) <= _MOST_SERVICES_FOR_THE_ILP
    arcs = None
    if problem.has_choices and not any(duty.is_out or duty.worked for duty in problem.duties):
        generation, timed = Generation(problem, goal, prover.best), _timed_services(problem)
        generation.run(on_bound, is_over)
        # Given the routes of all plans below a ceiling, the MIP finds one or proves the ceiling.
        for most in _COLUMNS[: 2 if is_small else None]:
            if is_over() or not (listed := generation.cheapest_routes(limit(), most)):
                break
            ceiling, paths = listed
            if ceiling > proven:
                columns = _columns(problem, generation.kinds, paths, timed)
                routes = RouteModel(
                    problem, generation.kinds, columns, timed, serves_all=serves_all
                )
                only_to_prove(routes.model)
                minimise(routes, ceiling)
            if ceiling >= limit():
                # Routes only estimate a working day. The ILP needs no other arcs to settle it.
                arcs = None if problem.early_is_best else _arcs(generation.kinds, paths)
                break
    if is_small and not is_over():
        switches = PaperSwitches(symmetry=False)
        minimise(PaperModel(problem, switches, serves_all=serves_all, only=arcs), limit())


def _arcs(kinds: list[list[int]], found: list[Listing]) -> dict[int, set[Pair]]:
    used = ({arc for route in own for arc in pairwise((HOME, *route, HOME))} for own in found)
    return {worker: arcs for workers, arcs in zip(kinds, used, strict=True) for worker in workers}


def _timed_services(problem: Problem) -> set[int]:
    """The services that need a start variable in the route model.

    They are those that are linked in time to another, have several windows or a preferred start, or
    may start late. For any other service, one start within its window is as good as another.
    """
    tasks = problem.tasks
    uneven = {
        s
        for s, task in enumerate(tasks[: len(problem.services)])
        if len(task.windows) > 1 or task.lateness(task.closes) or task.preferred_rate
    }
    return linked_services(problem) | uneven


def _columns(
    problem: Problem, kinds: list[list[int]], found: list[Listing], timed: set[int]
) -> Iterator[RouteColumn]:
    for kind, ((worker, *_), paths) in enumerate(zip(kinds, found, strict=True)):
        duty = problem.duties[worker]
        drives = problem.drives[duty.table].tolist()
        rivals: dict[object, list[RouteColumn]] = {}
        for tasks, surcharge in paths.items():
            sites = [duty.origin, *(problem.tasks[task].site for task in tasks), duty.destination]
            made = column(
                problem, kind, worker, tasks, [drives[a][b] for a, b in pairwise(sites)], timed
            )
            if made:
                made = replace(made, cost=made.cost + surcharge) if surcharge else made
                alike = rivals.setdefault(
                    (frozenset(tasks), tuple(stop.task for stop in made.timed)), []
                )
                if not any(_is_as_good(rival, made) for rival in alike):
                    alike.append(made)
                    yield made


def _is_as_good(one: RouteColumn, other: RouteColumn) -> bool:
    """Whether `one` can replace `other` in any plan: it costs no more, and is no less flexible.

    Both must have the same tasks, with the timed ones in the same order.
    """
    pairs = list(zip(one.timed, other.timed, strict=True))
    return (
        one.cost <= other.cost
        and all(a.earliest <= b.earliest and a.latest >= b.latest for a, b in pairs)
        and all(c.offset - a.offset <= d.offset - b.offset for (a, b), (c, d) in pairwise(pairs))
    )
