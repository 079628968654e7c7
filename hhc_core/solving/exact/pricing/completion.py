"""A lower limit on the price from each node home, by routes that may visit a node twice."""

from hhc_core.solving.exact.pricing.state import FORBIDDING, Graph
from hhc_core.solving.numba_tools.compiler import inlined, kernel


@kernel
def fill_completion(graph: Graph) -> None:
    """A bucket is no longer than any stop, so each depends only on later ones."""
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
                    best = min(best, graph.prices[node, other] + onward_price(graph, other, start))
            graph.completion[node, bucket] = best + facts.late_rate * max(0, time - facts.due)


@inlined
def onward_price(graph: Graph, node: int, start: int) -> float:
    """It includes the node's own lateness."""
    terms = graph.terms[0]
    if terms.buckets == 0:
        return -FORBIDDING
    return float(graph.completion[node, (start - graph.nodes[terms.home].opens) // terms.bucket])
