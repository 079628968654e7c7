"""The labels that wait to be extended, the earliest first and then the cheapest."""

from hhc_core.solving.exact.pricing.state import Labels
from hhc_core.solving.numba_tools.compiler import inlined


@inlined
def _precedes(work: Labels, one: int, other: int) -> bool:
    first, second = work.labels[one], work.labels[other]
    return bool(
        first.time < second.time or (first.time == second.time and first.cost < second.cost)
    )


@inlined
def push(work: Labels, label: int) -> None:
    place = work.tally[0].waiting
    work.tally[0].waiting += 1
    while place > 0 and _precedes(work, label, work.heap[(place - 1) // 2]):
        work.heap[place] = work.heap[(place - 1) // 2]
        place = (place - 1) // 2
    work.heap[place] = label


@inlined
def pop(work: Labels) -> int:
    heap, size = work.heap, work.tally[0].waiting - 1
    work.tally[0].waiting = size
    top, last, place = heap[0], heap[size], 0
    while 2 * place + 1 < size:
        child = 2 * place + 1
        if child + 1 < size and _precedes(work, heap[child + 1], heap[child]):
            child += 1
        if not _precedes(work, heap[child], last):
            break
        heap[place], place = heap[child], child
    heap[place] = last
    return int(top)
