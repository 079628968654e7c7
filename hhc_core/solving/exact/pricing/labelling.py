"""A labelling algorithm, which grows routes from home one stop at a time, earliest first.

A label is a partial route: its last stop, the start there, its price so far and the stops that it
can no longer visit. A label is dominated, and can be dropped, if another at the same stop is at
least as good in every respect.

Where waiting costs, a route may begin late to avoid it. A label therefore stands for a range of
starts at one price, from `time` to `unhurried`. Each tick beyond that range is one of waiting.
"""

from hhc_core.solving.exact.pricing.completion import fill_completion, onward_price
from hhc_core.solving.exact.pricing.heap import pop, push
from hhc_core.solving.exact.pricing.state import EVERY, HASTY, NEVER, NONE, Graph, Labels
from hhc_core.solving.numba_tools.bare import bare
from hhc_core.solving.numba_tools.compiler import entry, inlined, kernel
from hhc_core.solving.numba_tools.records import Array

BITS = 63  # Of each word of a set, so that none is negative.


@entry
def find_routes(graph: Graph, work: Labels, mode: int, limit: float, capacity: int) -> bool:
    """Lists routes priced below `limit` in `work.found`. Returns False if labels ran out.

    In the mode EVERY it lists all such routes. With EXACT it lists some, and the cheapest is among
    them. HASTY is the quickest, but may miss the cheapest.
    """
    graph, work = bare(graph), bare(work)
    terms, tally = graph.terms[0], work.tally[0]
    fill_completion(graph)
    for node in range(terms.home + 1):
        work.kept[node] = NONE
    for word in range(terms.words):
        work.barred[word] = 0
    root = work.labels[0]
    root.node, root.parent, root.time = terms.home, NONE, graph.nodes[terms.home].opens
    root.owed, root.has_rested, root.cost = terms.owed_at_first, terms.pause_duration == 0, 0.0
    root.unhurried, root.waited = NEVER, 0
    tally.labels, tally.waiting, tally.found, tally.limit = 1, 0, 0, limit
    push(work, 0)
    while tally.waiting:
        if tally.labels + 2 * terms.home > capacity:
            return False
        index = pop(work)
        label = work.labels[index]
        if mode != EVERY:
            if _is_dominated(graph, work, index, mode):
                continue
            label.next_kept, work.kept[label.node] = work.kept[label.node], index
        if index:
            _go_home(graph, work, index, mode, limit)
        _extend(graph, work, index, mode)
    return True


@inlined
def _extend(graph: Graph, work: Labels, index: int, mode: int) -> None:
    terms, label = graph.terms[0], work.labels[index]
    free = label.time + graph.nodes[label.node].duration
    for node in range(terms.home):
        if _is_barred(graph, work, index, node):
            continue
        drive, facts = graph.drives[label.node, node], graph.nodes[node]
        plain = max(free + drive, facts.opens)
        rested = NEVER if label.has_rested else max(_with_pause(terms, free, drive), facts.opens)
        if rested <= facts.closes:
            _add(graph, work, index, node, rested, 1, mode)
        can_rest = label.has_rested or plain + facts.duration <= terms.pause_closes
        may_gain = plain < rested or terms.wait_rate > 0  # The pause may fill a later wait.
        if plain <= facts.closes and may_gain and can_rest:
            _add(graph, work, index, node, plain, label.has_rested, mode)


@inlined
def _with_pause(terms: Array, free: int, drive: int) -> int:
    if free + drive <= terms.pause_closes:
        return int(
            min(max(free, terms.pause_opens) + drive, max(free + drive, terms.pause_opens))
            + terms.pause_duration
        )
    if free <= terms.pause_closes:
        return int(max(free, terms.pause_opens) + terms.pause_duration + drive)
    return NEVER


@inlined
def _add(
    graph: Graph, work: Labels, parent: int, node: int, start: int, has_rested: int, mode: int
) -> None:
    cost = work.labels[parent].cost + graph.prices[work.labels[parent].node, node]
    if cost + onward_price(graph, node, start) < work.tally[0].limit:
        label, facts = work.labels[work.tally[0].labels], graph.nodes[node]
        label.node, label.parent, label.time, label.has_rested = node, parent, start, has_rested
        label.cost = cost + facts.late_rate * max(0, start - facts.due)
        _admit(graph, work, cost + onward_price(graph, node, start), mode)


@inlined
def _wait(graph: Graph, work: Labels, index: int) -> int:
    """Gives a new label its range of starts. Returns the ticks of waiting that its step adds."""
    terms, label = graph.terms[0], work.labels[index]
    before, facts = work.labels[label.parent], graph.nodes[label.node]
    arrives = NEVER
    if facts.is_care and graph.nodes[before.node].is_care:
        leaves = before.unhurried + graph.nodes[before.node].duration
        if label.has_rested > before.has_rested:
            leaves = min(leaves, terms.pause_closes + terms.free_waiting) + terms.pause_duration
        arrives = leaves + graph.drives[before.node, label.node]
    closes = facts.closes
    if not label.has_rested:
        closes = min(closes, terms.pause_closes - facts.duration)
    label.unhurried = min(max(arrives, label.time), closes + terms.free_waiting)
    return int(max(0, label.time - arrives))


@kernel
def _admit(graph: Graph, work: Labels, least_price: float, mode: int) -> None:
    """Completes the newest label, and keeps it if it may lead to a route that is wanted."""
    terms, tally = graph.terms[0], work.tally[0]
    index = tally.labels
    label = work.labels[index]
    node, parent = label.node, label.parent
    waits = _wait(graph, work, index) if terms.wait_rate else 0
    label.waited = work.labels[parent].waited + waits
    label.cost += terms.wait_rate * waits
    least_price += terms.wait_rate * waits
    if least_price >= tally.limit:
        return
    for word in range(terms.words):
        barred = work.barred[parent * terms.words + word] | graph.bars[node, word]
        for bit in range(min(BITS, terms.home - word * BITS)):
            barred |= int(label.time > graph.last_starts[node, word * BITS + bit]) << bit
        work.barred[index * terms.words + word] = barred
    facts, owed = graph.nodes[node], work.labels[parent].owed
    label.owed = owed ^ facts.clears if owed & facts.clears else owed | facts.owes
    for bit in range(terms.obligations if label.owed else 0):
        if (label.owed >> bit) & 1 and _is_barred(graph, work, index, graph.obligations[bit].node):
            label.owed ^= 1 << bit
            label.cost += graph.obligations[bit].penalty
            least_price += graph.obligations[bit].penalty
            if graph.obligations[bit].penalty > 1e17:
                return
    if least_price < tally.limit and (mode == EVERY or not _is_dominated(graph, work, index, mode)):
        tally.labels += 1
        push(work, index)


@inlined
def _is_barred(graph: Graph, work: Labels, label: int, node: int) -> bool:
    return bool((work.barred[label * graph.terms[0].words + node // BITS] >> (node % BITS)) & 1)


@inlined
def _is_dominated(graph: Graph, work: Labels, index: int, mode: int) -> bool:
    """Whether a label that was already extended from the same stop makes this one useless.

    Times need no comparing: labels are extended in order of time, so no such rival is later.
    """
    terms, label = graph.terms[0], work.labels[index]
    words = terms.words
    other = work.kept[label.node]
    while other != NONE:
        rival = work.labels[other]
        if (
            rival.cost <= label.cost
            and rival.owed == label.owed
            and rival.has_rested >= label.has_rested
            and (
                terms.wait_rate == 0
                or rival.cost + _extra_waiting(terms, rival, label) <= label.cost
            )
        ):
            extra = 0
            for word in range(0 if mode == HASTY else words):
                extra |= work.barred[other * words + word] & ~work.barred[index * words + word]
            if extra == 0:
                return True
        other = rival.next_kept
    return False


@inlined
def _extra_waiting(terms: Array, rival: Array, label: Array) -> int:
    """The most that it can cost the rival to keep the label's times from here on."""
    ticks = max(0, label.unhurried - rival.unhurried)
    return int(
        terms.wait_rate * (ticks + terms.pause_duration * (rival.has_rested - label.has_rested))
    )


@inlined
def _go_home(graph: Graph, work: Labels, index: int, mode: int, limit: float) -> None:
    terms, tally, label = graph.terms[0], work.tally[0], work.labels[index]
    free, drive = (
        label.time + graph.nodes[label.node].duration,
        graph.drives[label.node, terms.home],
    )
    back = free + drive if label.has_rested else _with_pause(terms, free, drive)
    if back > graph.nodes[terms.home].closes:
        return
    cost = (
        label.cost
        + graph.prices[label.node, terms.home]
        + terms.overtime_rate * max(0, back - terms.ends)
    )
    for bit in range(terms.obligations if label.owed else 0):
        if (label.owed >> bit) & 1:
            cost += graph.obligations[bit].penalty
    if cost < tally.limit:
        work.found[tally.found].label, work.found[tally.found].cost = index, cost
        tally.found += 1
        if mode != EVERY:  # Only the better routes are of interest now.
            tally.limit = min(tally.limit, (cost + limit) / 2)
