"""Completion bounds: the least that it can cost to finish a route from a given stop and time.

They are quick to compute because they allow a stop to be visited twice. Labelling uses them to drop
partial routes that cannot become cheap enough.
"""

from hhc_core.solving.exact.pricing.state import FORBIDDING, Graph
from hhc_core.solving.numba_tools.compiler import inlined, kernel


@kernel
def fill_completion(graph: Graph) -> None:
    """Fills the table of bounds, going backwards through the day in steps called buckets.

    A bucket is no longer than the shortest stop, so each entry depends only on later buckets.
    """
    terms = graph.terms[0]
    first = graph.nodes[terms.home].opens
    for bucket in range(terms.buckets - 1, -1, -1):
        time = first + bucket * terms.bucket
        for node in range(terms.home):
            facts = graph.nodes[node]
            if time > facts.closes or time + terms.bucket <= facts.opens:
                continue
            free, best = max(time, facts.opens) + facts.duration, FORBIDDING
            if free + graph.drives[node, terms.home] <= graph.nodes[terms.home].closes:
                best = graph.prices[node, terms.home]
            for other in range(terms.home):
                start = max(free + graph.drives[node, other], graph.nodes[other].opens)
                if start <= graph.nodes[other].closes:
                    price = graph.prices[node, other] + _least_waiting(graph, node, other)
                    best = min(best, price + onward_price(graph, other, start))
            graph.completion[node, bucket] = best + facts.late_rate * max(0, time - facts.due)


@inlined
def _least_waiting(graph: Graph, node: int, other: int) -> int:
    """The cost of the waiting on an arc that no start avoids, and no pause can fill."""
    terms, first, second = graph.terms[0], graph.nodes[node], graph.nodes[other]
    if not (terms.wait_rate and first.is_care and second.is_care):
        return 0
    ready = first.closes + first.duration + graph.drives[node, other]
    return int(
        terms.wait_rate * max(0, second.opens - ready - terms.free_waiting - terms.pause_duration)
    )


@inlined
def onward_price(graph: Graph, node: int, start: int) -> float:
    """A lower bound on the price from starting `node` at `start` to home, with its lateness."""
    terms = graph.terms[0]
    if terms.buckets == 0:
        return -FORBIDDING
    return float(graph.completion[node, (start - graph.nodes[terms.home].opens) // terms.bucket])
