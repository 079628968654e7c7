"""`--method paper`, which solves the ILP as published, with every care required.

Only if that has no solution does it find the least weight that must be left out, and then the
cheapest plan that leaves out no more.
"""

import math

from hhc_core.solving.exact.ilp.paper import PaperModel
from hhc_core.solving.exact.prover import Prover, whole
from hhc_core.solving.options import PaperSwitches
from hhc_core.solving.problem.narrowing import below_cost, within_reach


def solve_paper_ilp(prover: Prover, switches: PaperSwitches) -> None:
    problem = within_reach(prover.problem)
    prover.prove_missing(problem.hopeless_weight)

    def has_plans(missing: int) -> bool:
        limit = prover.best.cost if prover.best.missing <= missing else math.inf
        source = problem if limit == math.inf else below_cost(problem, int(limit))
        model = PaperModel(source, switches, serves_all=missing == problem.hopeless_weight)
        if (bound := prover.minimise(model, missing, limit, counts_cost=True)) < math.inf:
            prover.prove_cost(missing, whole(bound))
        return bound < math.inf

    if has_plans(prover.must_miss):
        return
    prover.prove_missing(prover.must_miss + 1)
    model, missing = PaperModel(problem, switches, serves_all=False), prover.best.missing
    prover.prove_missing(whole(prover.minimise(model, missing, missing, counts_cost=False)))
    if prover.remaining > 0:
        has_plans(prover.best.missing)
